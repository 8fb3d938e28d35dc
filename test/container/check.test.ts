import Container from "../../src";
import BrowserContainer from "../../src/browser";
import { Holder, needs, problems, shared } from "../support/wiring";
import { library } from "../support/library";
import { thrown } from "../support/errors";

function found(di) {
  return di.check().map(({ code, chain, file }) => [code, chain.join(" "), file].filter(Boolean).join(": "));
}

test("a sound container has no problems, and nothing is built", () => {
  const make = jest.fn();
  const di = new Container([], { scopeValues: ["user"], parameters: { n: 1 } }).register({
    One: { factory: make, singleton: true, dependencies: ["One", "$n", "@No?", { lazy: "@Scoped" }] },
    Scoped: { factory: make, lifetime: "scoped", dependencies: ["@One", "@user"] },
  });

  expect([di.check(), di.graph().problems, make.mock.calls]).toEqual([[], [], []]);
});

test("every problem is reported at once, each with its file", () => {
  const file = (...dependencies) => ({ default: Holder, dependencies });
  const di = new Container({
    modules: {
      "ambiguous.js": file("@xy"),
      "captive.js": { ...file("@Scoped"), singleton: true },
      "egg.js": file("@Hen"),
      "hen.js": file("@Egg"),
      "missing.js": file("@No", "$unset", { lazy: "@Never" }),
      "scoped.js": { ...file(), wiring: { lifetime: "scoped" } },
      "user.js": file("@Missing", "@Egg", "@Captive"),
    },
  }).register({ "x-y": Holder, x_y: Holder });

  expect(found(di).sort()).toEqual([
    "AMBIGUOUS: Ambiguous xy: ambiguous.js",
    "CAPTIVE: Captive Scoped: captive.js",
    "CYCLE: Egg Hen Egg: egg.js",
    "NOT_FOUND: Missing $unset: missing.js",
    "NOT_FOUND: Missing Never: missing.js",
    "NOT_FOUND: Missing No: missing.js",
  ]);
  expect(di.check()[0]).toBeInstanceOf(Container.WiringError);
});

test("one slip made twice in a component is one problem, and in two components two", () => {
  const di = new Container().register({ A: needs("@No", "No"), B: needs("@No") });

  expect(found(di)).toEqual(["NOT_FOUND: A No", "NOT_FOUND: B No"]);
});

test("it knows only the scope values that are declared", () => {
  const di = new Container([], { scopeValues: ["user"] }).register("Handler", needs("@user", "@tenant"));
  di.scope({ user: 1, tenant: 2 }).create("Handler");

  expect(problems(di)).toEqual([
    'NOT_FOUND: Nothing is called "tenant". Add it; or name it in scopeValues if scopes supply it; or write "npm:tenant" for a package. To pass the text itself, write { value: "tenant" }.\n  Handler → tenant',
  ]);
});

test("a singleton behind a cycle with a captive one is not blamed", () => {
  const di = new Container([], { scopeValues: ["user"] }).register({
    Middle: needs("Captive"),
    Captive: shared("@user", "@Middle"),
    Outer: shared("@Middle"),
  });

  expect(found(di)).toEqual(["CAPTIVE: Captive user"]);
});

test("it follows changes, and looks behind singletons that are built", () => {
  const di = new Container().register("Service", shared({ lazy: "#t" }, { lazy: "@No?" }));
  di.create("Service");
  di.register("Member", { ...needs("$n"), tags: ["t"] });

  expect(found(di)).toEqual(["NOT_FOUND: Member $n"]);
  di.parameters.set("n", 1);
  expect(found(di)).toEqual([]);
});

test("it reports an infer function that fails", () => {
  const di = new Container().register({
    A: { class: Holder, infer: () => "Pool" },
    B: {
      class: Holder,
      infer() {
        throw new Error("no");
      },
    },
  });

  expect(problems(di)).toEqual([
    "INVALID: The result of infer must be an array or an object (got string).\n  A",
    'LOAD_FAILED: Could not load "the wiring": no\n  B',
  ]);
});

test("it works in a browser", () => {
  expect(new BrowserContainer().register("A", needs("@Gone")).check()).toMatchObject([{ code: "NOT_FOUND" }]);
});

test("a module that fails to load is reported once, however many components it holds", () => {
  const dir = library({ "a.js": "throw new Error('broken')", "b.js": "throw new Error('broken')" });
  const from = (file) => ({ module: `${dir}/${file}` });
  const di = new Container([], { lazy: true }).register({
    A: from("a.js"),
    Again: from("a.js"),
    B: from("b.js"),
  });

  expect(di.check().map(({ file }) => file)).toEqual([`${dir}/a.js`, `${dir}/b.js`]);
});

test("it goes on behind a file that failed, to what lies beside that", () => {
  const dir = library({
    "db/broken.js": "throw new Error('broken')",
    "db/unit.js": "module.exports = class Unit { static wiring = { lifetime: 'scoped' } }",
  });
  const di = new Container(dir, { lazy: true }).register("App", shared("@db"));

  expect(di.check().map(({ code }) => code)).toEqual(["LOAD_FAILED", "CAPTIVE"]);
});

test("it knows the scope values that an included container declares", () => {
  const inner = new Container([], { scopeValues: ["user"] }).register("Page", needs("@user"));

  expect(new Container().include(inner).check()).toEqual([]);
});

test("it looks behind a built singleton, which a request does not", () => {
  const di = new Container().register("App", shared({ lazy: "@Page?" }));
  const app = di.create("App");
  di.register("Page", needs("@Gone"));

  expect(di.create("App")).toBe(app);
  expect(di.check()).toMatchObject([{ chain: ["Page", "Gone"] }]);
});

test("a file that failed inside a namespace stops a request before anything is built", () => {
  const built = jest.fn();
  const dir = library({ "db/broken.js": "throw new Error('broken')", "db/url.js": "module.exports = 1" });
  const di = new Container(dir, { lazy: true }).register({
    First: () => built(),
    App: needs("@First", "@db"),
  });

  expect(thrown(() => di.create("App")).code).toBe("LOAD_FAILED");
  expect(built).not.toHaveBeenCalled();
});
