// What a container that lives on lets go of.
import { AsyncResource } from "node:async_hooks";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { settled } from "../support/clock";
import { container, idle, journal, scoped } from "../support/journal";

setFlagsFromString("--expose-gc");
const collectGarbage = runInNewContext("gc");

test("a container keeps nothing of a scope that is disposed, or that has nothing to dispose", async () => {
  const pooled = { release() {} };
  const di = container(
    {
      Unit: scoped(journal().part("Unit", "@user")),
      Connection: { factory: () => pooled, dispose: "release", lifetime: "scoped" },
      Token: { factory: async (_) => "token", dependencies: ["@user"], lifetime: "scoped" },
    },
    { scopeValues: ["user"] },
  );
  const parent = di.scope();
  const kept: unknown[] = [];
  const used = async (scope, key) => (await settled(scope.createAsync(key)), scope);
  const uses = {
    disposed: async (user) => (await used(di.scope({ user }), "Unit")).dispose(),
    "lent a connection": async (user) => (await used(di.scope({ user }), "Connection")).dispose(),
    "waited for a build": (user) => used(di.scope({ user }), "Token"),
    "nested, and disposed": async (user) => (await used(parent.scope({ user }), "Unit")).dispose(),
    "around one that is disposed": async (user) =>
      (await used(di.scope({ user }).scope({ user: "other" }), "Unit")).dispose(),
    "ran around another": (user) =>
      di.scope({ user }).run(() => di.scope().run(() => kept.push(new AsyncResource("timer")))),
  };
  const references = new Map<string, WeakRef<object>>();
  for (const [name, use] of Object.entries(uses)) {
    references.set(name, new WeakRef({}));
    await settled(Promise.resolve(use(references.get(name)!.deref())).then(() => {}));
  }
  await idle();
  collectGarbage();

  expect([...references.keys()].filter((name) => references.get(name)!.deref())).toEqual([]);
  await settled(di.dispose());
});

test.each<[string, (di, kept: new () => unknown) => unknown]>([
  ["the listener of a watch that was stopped", (di, Kept) => di.watch("Db", () => new Kept())()],
  ["a class that was invoked while a listener heard", (di, Kept) => di.on("created", () => {}).invoke(Kept)],
])("a container keeps nothing of %s", async (_, use) => {
  const di = container({ Db: journal().part("Db") });
  const reference = new WeakRef(class Kept {});
  use(di, reference.deref()!);
  await idle();
  collectGarbage();

  expect([reference.deref(), di.has("Db")]).toEqual([undefined, true]);
});

test("a container keeps nothing of an invoked class that asked its cradle what is there", async () => {
  const di = container({}, { defaults: { infer: "cradle" } }).on("created", () => {});
  const reference = new WeakRef(
    class Kept {
      hasDb: boolean;
      constructor(cradle) {
        this.hasDb = "Db" in cradle;
      }
    },
  );
  expect(di.invoke(reference.deref()).hasDb).toBe(false);
  await idle();
  collectGarbage();

  expect([reference.deref(), di.has("Db")]).toEqual([undefined, false]);
});

test("a singleton that waited for a transient does not keep it alive", async () => {
  let reference!: WeakRef<object>;
  const di = container({
    Schema: async () => (reference = new WeakRef({})).deref(),
    Db: { factory: (_) => ({}), dependencies: ["@Schema"], singleton: true },
  });
  await settled(di.createAsync("Db"));
  await idle();
  collectGarbage();

  expect([reference.deref(), di.create("Db")]).toEqual([undefined, {}]);
});
