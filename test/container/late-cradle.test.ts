// A destructured cradle is planned ahead, but a program may count on its being read only when the holder is built.
import Container from "../../src";
import { thrown } from "../support/errors";

const open = (components): Container => new Container([], { defaults: { infer: "cradle" }, components });

describe("a name that is registered while the holder waits", () => {
  const withSetup = (factory): Container => {
    const di = open({
      setup: {
        async factory() {
          await Promise.resolve();
          di.register("late", { value: "registered" });
        },
        singleton: true,
      },
      app: { factory, singleton: true, requires: ["setup"] },
    });
    return di;
  };

  test.each([({ late }) => late, ({ late = "default" }) => late])("reaches %s", async (factory) => {
    expect(await withSetup(factory).createAsync("app")).toBe("registered");
  });

  test("lets a start go on", async () => {
    const warned = jest.spyOn(process, "emitWarning").mockImplementation();
    const di = withSetup(({ late }) => late);
    await di.start();
    warned.mockRestore();

    expect(di.create("app")).toBe("registered");
  });
});

test("a name that never comes has the same error at every call", () => {
  const di = open({ app: ({ part }) => part, part: ({ nothing }) => nothing });
  const chains = Array.from({ length: 150 }, () => thrown(() => di.create("app")).chain.join());

  expect(new Set(chains)).toEqual(new Set(["app,part,nothing"]));
});

test("a name that never comes does not hide a missing scope", () => {
  const built = jest.fn();
  const di = open({
    first: { factory: built, singleton: true, dependencies: [] },
    unit: { factory: () => 1, lifetime: "scoped" },
    app: ({ first, nothing, unit }) => [first, nothing, unit],
  });

  expect(thrown(() => di.create("app")).code).toBe("NO_SCOPE");
  expect(built).not.toHaveBeenCalled();
});

test("create builds nothing for an injected constructor that is not called yet", async () => {
  const di = open({
    db: { factory: async () => "open", singleton: true },
    job: ({ db }) => db,
    queue: { factory: (make) => make, dependencies: ["job"] },
  });
  const makeJob = di.create("queue");
  await di.start();

  expect(makeJob()).toBe("open");
});

test("a name that comes and goes again while its holder is built is NOT_FOUND in the holder's file", () => {
  const modules = {
    "setup.js": { default: () => di.register("late", { value: 1 }).remove("late") },
    "app.js": { default: ({ setup, late }) => [setup, late] },
  };
  const di: Container = new Container({ modules }, { naming: "file", defaults: { infer: "cradle" } });

  expect(thrown(() => di.create("app"))).toMatchObject({ code: "NOT_FOUND", file: "app.js" });
});
