// Types are read from the file that calls `register`, which need not be the one that opened the container.
import Container from "../../src/index";
import { library } from "../support/library";
import { classOf, pool } from "./open";

function setUp(calls: string, options: object) {
  const root = library({
    "lib/db/pool.ts": pool["db/pool.ts"],
    "plugin.ts": `import { Pool } from "./lib/db/pool"; import type { EventEmitter } from "node:events";
      export default (di: any) => ${calls};`,
  });
  return require(`${root}/plugin.ts`).default(new Container(`${root}/lib`, options));
}

test("a definition that asks for types has them read", () => {
  const di = setUp(`di.register("user", { factory: (it: Pool) => it, infer: "types" })`, {});

  expect(classOf(di.create("user"))).toBe("Pool");
});

test.each([{ defaults: { infer: "types" } }, { groups: { typed: { match: "db", infer: "types" } } }])(
  "under %j, a definition that infers nothing still provides its type",
  (options) => {
    const di = setUp(
      `di.register("spare", { factory: (): Pool => new Pool(), infer: false })
         .register("all", { factory: (pools: Pool[]) => pools, infer: "types" })`,
      options,
    );

    expect(classOf(di.create("all"))).toEqual(["Pool", "Pool"]);
  },
);

test("an alias has no parameters to wire by type", () => {
  const di = setUp(`di.register("db", { alias: "db/Pool", infer: "types" })`, {});

  expect(classOf(di.create("db"))).toBe("Pool");
});

test.each(["node:events", "npm:node:events"])("a class from the package %s provides its type", (module) => {
  const di = setUp(
    `di.register("bus", { module: "${module}", export: "EventEmitter", kind: "class", dependencies: [] })
       .register("user", (events: EventEmitter) => events)`,
    { defaults: { infer: "types" } },
  );

  expect(classOf(di.create("user"))).toBe("EventEmitter");
});
