import Container from "../../src";
import { thrown } from "../support/errors";

function open() {
  const built: string[] = [];
  const di = new Container([], { defaults: { lifetime: "singleton" } })
    .register("oven", async () => (built.push("oven"), { heat: 200 }))
    .register("kitchen", {
      factory: async (oven: { heat: number }) => (built.push("kitchen"), { oven }),
      dependencies: ["@oven"],
    });
  return { di, built };
}

test("factories are typed, lazy and asynchronous", async () => {
  const { di, built } = open();
  expect(built).toEqual([]);

  // @ts-expect-error The heat is known to be a number.
  const heat: string = (await di.createAsync("oven")).heat;

  expect([heat, built]).toEqual([200, ["oven"]]);
});

test("adding a key twice fails at compile time and at run time", () => {
  // @ts-expect-error The key is taken.
  expect(thrown(() => open().di.register("oven", { value: 1 })).code).toBe("CONFLICT");
});

test("an upsert replaces or adds", async () => {
  const di = open().di as unknown as Container;
  const upsert = (key: string, value: unknown) =>
    di.has(key) ? di.override(key, { value }) : di.register(key, { value });
  upsert("oven", { heat: 90 });
  upsert("sink", "steel");

  expect(await di.injectAsync(["@kitchen", "@sink"])).toEqual([{ oven: { heat: 90 } }, "steel"]);
});

test("a set is got at once", async () => {
  const { oven, kitchen } = await open().di.injectAsync({ oven: "@oven", kitchen: "@kitchen" });

  expect(kitchen.oven).toBe(oven);
});

test("a subscriber hears of changes until it stops", async () => {
  const { di } = open();
  const listener = jest.fn();
  await di.createAsync("kitchen");
  const stop = di.watch(["kitchen"], listener);

  di.override("oven", { value: { heat: 90 } });
  stop();
  di.override("oven", { value: { heat: 50 } });

  expect(listener.mock.calls).toEqual([["kitchen"]]);
});

test("there are events for what is requested, created and removed", async () => {
  const { di } = open();
  const log: string[] = [];
  for (const event of ["requested", "created", "removed"] as const) {
    di.on(event, ({ key }) => void log.push(`${event} ${String(key)}`));
  }

  await di.createAsync("kitchen");
  di.remove("kitchen");

  expect(log).toEqual(["requested kitchen", "created oven", "created kitchen", "removed kitchen"]);
});
