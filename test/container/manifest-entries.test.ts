// What a manifest has written down, as the program reads it when it runs.
import Container from "../../src";
import { thrown } from "../support/errors";
import { Holder, refusal, warm } from "../support/wiring";

let warn: jest.SpyInstance;
beforeEach(() => (warn = jest.spyOn(console, "warn").mockImplementation(() => {})));
afterEach(() => jest.restoreAllMocks());

class Pool {}

function manifest(entry: object, module: object = { default: Holder }): any {
  const modules = { "pool.js": { default: Pool }, "user.js": module };
  const entries = { "pool.js": { key: "Pool", wiring: {} }, "user.js": { key: "User", ...entry } };
  return new Container({ modules, entries, format: 1 } as any);
}

describe("wiring that came from types", () => {
  test("gives lists and classes", () => {
    const di = manifest({ wiring: { dependencies: [{ list: ["@Pool", "@Pool"] }, { classOf: "@Pool" }] } });
    const [all, Class] = warm(() => di.create("User")).args;

    expect([all, Class]).toStrictEqual([[new Pool(), new Pool()], Pool]);
  });

  test("refuses a call that leaves out a required argument, wherever that stands", () => {
    const dependencies = [{ argument: true }, "@Pool", { argument: true, required: "name: string" }];
    const di = manifest({ wiring: { dependencies } });

    expect(warm(() => di.create("User", 1, "Ada")).args).toEqual([1, new Pool(), "Ada"]);
    expect(refusal(() => di.create("User", 1))).toContain(
      "NOT_FOUND: Nothing fills `name: string`, and no caller gives it.",
    );
  });

  test("says why a class is never built, which is no problem until it is asked for", () => {
    const wiring = { dependencies: [{ refused: "This class is abstract." }] };
    const di = manifest({ wiring, passedOver: true });

    expect([di.check(), manifest({ wiring }).check().length]).toEqual([[], 1]);
    expect(thrown(() => di.create("User")).message).toContain("This class is abstract.");
  });
});

describe("a file that has been edited since", () => {
  const heard = (entry: object, module: object) => {
    manifest(entry, { default: Holder, ...module }).create("User");
    return warn.mock.calls.map(([text]) => /differs from it in its (.*)\. Run/.exec(text)![1]);
  };
  class Two {
    constructor(_one, _two) {}
  }

  test.each([
    [{ wiring: { tags: ["a", "b"] } }, { wiring: { tags: ["a", "c"] } }, "tags"],
    [{ wiring: { tags: ["a"] } }, { wiring: { tags: ["a", "b"] } }, "tags"],
    [
      { wiring: { tags: [], dependencies: [1] } },
      { wiring: { dependencies: [2], tags: ["a"] } },
      "dependencies, tags",
    ],
    [{ wiring: { dependencies: [{ value: {} }] } }, { dependencies: [{ value: 1 }] }, "dependencies"],
    [{ wiring: { dependencies: [1] }, arity: 1 }, { default: Two }, "parameters"],
  ])("is warned of: %j against %j", (entry, module, fields) => {
    expect(heard(entry, module).map((text) => text.split(", ").sort().join(", "))).toEqual([fields]);
  });

  test.each([
    [{ wiring: { tags: ["a"] } }, { wiring: { tags: ["a"] } }],
    [{ wiring: { tags: ["a"] }, overrides: ["tags"] }, { wiring: { tags: ["b"] } }],
    [{ wiring: { tags: ["a"] }, beside: true }, { wiring: { tags: ["b"] } }],
    [{ wiring: { dependencies: [1, 2] }, arity: 2 }, { default: Two }],
    [
      { wiring: { kind: "value", tags: ["a"] } },
      { default: Object.assign(class {}, { wiring: { tags: ["b"] } }) },
    ],
    [{ wiring: { kind: "alias", tags: ["a"] } }, { default: 1, wiring: { tags: ["b"] } }],
    [{ wiring: { kind: "value" } }, { default: null }],
  ])("is not assumed for %j against %j", (entry, module) => {
    expect(heard(entry, module)).toEqual([]);
  });
});

describe("a reference that only the module's own bind can spell", () => {
  const TOKEN = Symbol();
  const wiring = { dependencies: [{ bound: "port" }] };
  const module = { default: Holder, wiring: { bind: { port: TOKEN } } };

  test.each([module, async () => module])("is read from there: %p", async (given) => {
    const di = manifest({ wiring }, given).register(TOKEN, { value: 80 });

    expect(di.check()).toEqual([]);
    expect((await di.createAsync("User")).args).toEqual([80]);
  });

  test("is refused once the module no longer has it, and in a request", () => {
    expect(thrown(() => manifest({ wiring })).code).toBe("INVALID");
    expect(thrown(() => manifest({}).inject([{ bound: "port" }])).code).toBe("INVALID");
  });
});

test("an abstract class stands for its implementation, and one that is only data for itself", () => {
  class Replica extends Pool {}
  const open = (entry: object): any =>
    new Container({
      modules: { "pool.js": { default: Pool }, "replica.js": { default: Replica } },
      entries: { "pool.js": { key: "Pool", ...entry }, "replica.js": { key: "Replica" } },
    } as any);
  const built = (wiring: object) => open({ passedOver: true, wiring }).create(Pool).constructor;

  expect(built({ dependencies: [{ refused: "It is abstract." }] })).toBe(Replica);
  expect([{ dependencies: [1] }, { dependencies: [] }, { infer: "names" }].map(built)).toEqual([
    Pool,
    Pool,
    Pool,
  ]);
});

test("a class beside a module's usual component does not get the wiring that the module exports", () => {
  const di = manifest({ export: "Holder", beside: true }, { default: Pool, Holder, dependencies: [1] });

  expect(di.create("User")).toStrictEqual(new Holder());
});

test("a cradle's property that nothing answers to is undefined in a list too", () => {
  const di = manifest({ wiring: { dependencies: [{ list: [{ cradle: "cache", optional: true }] }] } });

  expect(di.create("User").args).toEqual([[undefined]]);
});
