// What an error names, in situations that other suites only see the code of.
import Container from "../../src";
import { rejection, thrown } from "../support/errors";
import { container, journal } from "../support/journal";
import { library } from "../support/library";
import { Holder, needs, shared } from "../support/wiring";

test("an error of the container's is called WiringError", () => {
  expect(String(thrown(() => container({}).create("Pool")))).toMatch(/^WiringError: /);
});

test("a key that an included container has is a conflict, which names the file of each", () => {
  const inner = new Container(library({ "pool.js": "exports.default = class Pool {};" }));
  const di = container({}).include(inner);

  expect(thrown(() => di.register("Pool", Holder)).message).toMatch(
    /in an included container \(.*pool\.js\) and in this one\. Keep them apart/,
  );
});

test("a symbol that two containers have cannot be kept apart by a name", () => {
  const key = Symbol("Pool");

  expect(thrown(() => container({ [key]: Holder }).include(container({ [key]: Holder }))).message).toContain(
    ". Remove one, or",
  );
});

test("a class that no component holds is compared only with a key of its own name", () => {
  class Pool {}
  const adviceIn = (key: string) => thrown(() => container({ [key]: Holder }).create(Pool)).message;

  expect(adviceIn("db/Pool")).toContain('"db/Pool"');
  expect(adviceIn("db/Cache")).not.toContain("Cache");
});

test("a time limit names the file of what is stuck", async () => {
  const stuck = "exports.singleton = true; exports.default = function db() { return new Promise(() => {}) };";
  const error = await rejection(new Container(library({ "db.js": stuck })).start({ timeout: 1 }));

  expect(error.file).toMatch(/db\.js$/);
  expect(error.message).toMatch(/ \(.*db\.js\)/);
});

test("a time limit that a listener passes has no chain and no file", async () => {
  const di = container({}).on("ready", () => journal().wait("for ever"));
  const { code, chain, file } = await rejection(di.start({ timeout: 1 }));

  expect([code, chain, file]).toEqual(["TIMEOUT", [], undefined]);
});

test("an init that awaits dispose() is told which call that was", async () => {
  const di = container({ Db: { ...shared(), init: async () => void (await di.dispose()) } });

  expect((await rejection(di.createAsync("Db"))).message).toContain("dispose()");
});

test("every entry of `allow` has to be known", () => {
  expect(thrown(() => container({ Pool: { ...needs(), allow: ["unfilled", "anything"] } })).code).toBe(
    "INVALID",
  );
});

test("register(Class, …) over a definition of the class's name is a conflict", () => {
  class Clock {}

  expect(thrown(() => container({ Clock }).register(Clock, Holder)).code).toBe("CONFLICT");
});

test.each(["Audit", "Zone"])(
  "behind a lazy reference, the unknown name %s is taken for a misspelt class",
  (name) => {
    expect(thrown(() => container({ Page: needs({ lazy: `@${name}` }) }).create("Page")).code).toBe(
      "NOT_FOUND",
    );
  },
);

test("an injected constructor of an error class leaves a stack alone that is no text", () => {
  class Odd extends Error {
    override stack = 1 as any;
  }
  const [Injected] = container({ Odd, Page: needs("Odd") }).create("Page").args;

  expect(new Injected().stack).toBe(1);
});

test("a singleton's cradle reports a name as missing once the scope that had it has ended", () => {
  const di = container({
    Pool: shared(),
    Page: { factory: (cradle) => cradle.user, infer: "cradle", singleton: true },
  });
  di.scope({ user: 1 }).run(() => di.create("Pool"));

  expect(thrown(() => di.create("Page")).code).toBe("NOT_FOUND");
});

test("a key that the container has before it includes another is a conflict, which says which is which", () => {
  expect(() => container({ Pool: Holder }).include(container({ Pool: Holder }))).toThrow(
    '"Pool" is declared twice: in this container and in the one that it includes.',
  );
});

test("a time limit that is no number is told what it should be", async () => {
  await expect(container({}).start({ timeout: "5s" })).rejects.toThrow(
    'The option "timeout" must be a number of milliseconds, 0 or more (got string).',
  );
});

test("a time limit names ten of those who wait, with no word of more", async () => {
  const users = Object.fromEntries([..."abcdefghij"].map((key) => [key, shared("@Db")]));
  const di = container({ Db: { factory: () => new Promise(() => {}), singleton: true }, ...users });

  expect((await rejection(di.start({ timeout: 1 }))).message).toMatch(/awaited by ("\w", ){9}"\w"$/);
});

test.each([
  ["user", "It is a scope value: give it to scope()."],
  ["#route", "It is a tag: use inject() or injectAsync()."],
  ["$port", "It is a parameter: use inject() or parameters."],
])("override(%j) is told what that name is", (name, advice) => {
  expect(() => container({}, { scopeValues: ["user"] }).override(name, Holder)).toThrow(
    `Nothing is called "${name}". ${advice}`,
  );
});

test("a missing name that was inferred is said to be a parameter's", () => {
  expect(() => container({ Page: { factory: (store) => store, infer: "names" } }).create("Page")).toThrow(
    "The name is a parameter's. Rename that, add a component, or declare `dependencies`.",
  );
});

test("an error has its chain where the runtime gives it no stack", () => {
  const { stackTraceLimit } = Error;
  const di = container({ Page: needs("@Db"), Db: { class: Holder, init: "open" } });
  Error.stackTraceLimit = undefined as never;
  try {
    expect(thrown(() => di.create("Page"))).toMatchObject({ code: "INVALID", chain: ["Page", "Db"] });
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
});
