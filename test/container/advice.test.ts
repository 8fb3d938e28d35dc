// Errors that must name their cause and its fix.
import Container from "../../src";
import { thrown } from "../support/errors";

test.each([
  [{ lifetime: "SINGLETON" }, '(got "SINGLETON"). Did you mean "singleton"?'],
  [{ lifetime: "scope" }, '(got "scope"). Did you mean "scoped"?'],
  [{ kind: "Class" }, '(got "Class"). Did you mean "class"?'],
  [{ infer: "name" }, '(got "name"). Did you mean "names"?'],
])("%j is told the choice that it nearly spells", (wiring, advice) => {
  expect(() => new Container().register("A", { class: class {}, ...wiring } as never)).toThrow(advice);
});

test("an option is too, but a string that is like no choice is not printed", () => {
  expect(() => new Container([], { onConflict: "Replace" } as never)).toThrow('Did you mean "replace"?');
  expect(thrown(() => new Container([], { naming: "s3cret/file" } as never)).message).not.toContain("s3cret");
});

test.each([
  ["on", "a string"],
  [null, "null"],
  [new Map(), "an instance of a class"],
])("a parameter inside %p names both parameters, and what the outer one is", (log, what) => {
  const message = `The parameter "app.log" is ${what}, so "app.log.level" cannot be set inside it. Make "app.log" a plain object`;

  expect(() =>
    new Container([], { parameters: { app: { log } } }).parameters.set("app.log.level", 1),
  ).toThrow(message);
  expect(() => new Container([], { parameters: { app: { log }, "app.log.level": 1 } })).toThrow(message);
});

test("a parameter's name that matches several components is to be settled with bind", () => {
  const di = new Container([], { defaults: { infer: "names" } }).register({
    "disk/Store": { value: 1 },
    "cloud/Store": { value: 2 },
    Report: (store) => store,
  });

  expect(thrown(() => di.create("Report"))).toMatchObject({
    code: "AMBIGUOUS",
    message: expect.stringContaining('as in bind: { store: "@disk/Store" }.'),
  });
});

test.each([
  "register",
  "create",
  "createAsync",
  "inject",
  "has",
  "scope",
  "fork",
  "start",
  "dispose",
  "check",
  "on",
])("%s, taken off its container or called through a proxy, is to be called on the container", (name) => {
  const di = new Container();
  const advice = { code: "INVALID", message: expect.stringContaining("di.create.bind(di)") };

  for (const receiver of [undefined, {}, new Proxy(di, {})]) {
    expect(thrown(() => di[name].call(receiver, "A", class {}))).toMatchObject(advice);
  }
});

test.each(["create", "inject", "run", "dispose"])(
  "%s, taken off its scope, is to be called on the scope",
  (name) => {
    const method = new Container().scope()[name];

    expect(() => method("A")).toThrow("scope.create.bind(scope)");
  },
);

test("two included containers that have the same key are to be mounted apart", () => {
  const part = () => new Container().register("main", { value: 1 });

  expect(() => new Container().include(part()).include(part())).toThrow(
    '"main" is declared twice: in one included container and in another. Keep them apart with include(other, { as: "name" })',
  );
});
