import Container from "../../src/index";
import { thrown } from "../support/errors";
import { library } from "../support/library";
import { classOf, importMailer, importPool, mail, open, pool, user } from "./open";

const singletons = { defaults: { singleton: true } };
const mailer = { "mail/mailer.ts": mail["mail/mailer.ts"] };

describe("a type with a service inside it is not data:", () => {
  test.each([
    ["a field", "deps: { pool: Pool }"],
    ["an interface", "deps: Needs"],
    ["a field of a field", "deps: { db: Needs }"],
    ["a field of a destructured field", "{ db }: { db: Needs }"],
    ["a list in a field", "deps: { pools: Pool[] }"],
    ["a read-only object", "deps: Readonly<Needs>"],
    ["a union", "deps: Pool | string"],
    ["an interface that nothing implements", "deps: { mailer: Mailer }"],
  ])("%s", async (_, parameters) => {
    const head = `${importPool} ${importMailer} interface Needs { pool: Pool }`;
    const di = open({ ...pool, ...mailer, ...user(parameters, head) }, singletons);

    expect(di.check().map(({ code, chain }) => [code, chain])).toEqual([["NOT_FOUND", ["User"]]]);
    await expect(di.start()).rejects.toThrow(/Nothing fills.*user\.ts:\d/);
  });

  test("a package's type that a definition stands for, and the error says to destructure", () => {
    const di = open(user("deps: { server: Server }", `import type { Server } from "node:http";`), {
      ...singletons,
      components: { Server: { value: {} } },
    });

    expect(di.check()[0].message).toContain("Destructure it");
  });

  test("but entities that hold each other and a package's values still are", () => {
    const files = {
      "order.ts": `import type { User } from "./user"; import type { URL } from "node:url";
        export class Order { constructor(props: { user: User; link: URL }) {} pay() {} }`,
      ...user(
        "props: { orders: Order[]; tree: Tree<1> }",
        `import type { Order } from "./order"; interface Tree<T> { next: Tree<T[]> }`,
      ),
    };

    expect(open(files, singletons).check()).toEqual([]);
  });
});

describe("a property with another container's decorator", () => {
  // What runs is given by hand, since this project does not compile such decorators.
  const checked = (source: string, defaults = {}) =>
    new Container(library({ "user.ts": source }), {
      defaults: { infer: "types", ...defaults },
      import: () => ({ User: class User {} }),
    }).check({ strict: true });
  const injected = `export class User {\n @inject("db") pool!: Pool }`;

  test.each([
    injected,
    `export class User {\n @di.InjectRepository(Row) private readonly pool: Pool }`,
    `class Base {\n @Inject() pool!: Pool } export class User extends Base {}`,
  ])("is a warning: %j", (source) => {
    expect(checked(source).map(({ code, message }) => [code, message])).toEqual([
      ["WARNING", expect.stringMatching(/"pool" \(.*user\.ts:2\).*stays undefined/)],
    ]);
  });

  test("is none where an init may set it, where it is allowed, or where it is a column", () => {
    expect(checked(injected, { init: () => {} })).toEqual([]);
    expect(checked(injected, { allow: ["unfilled"] })).toEqual([]);
    expect(checked(`export class User { @Column() id!: string }`)).toEqual([]);
  });
});

describe("a branded primitive is a primitive:", () => {
  const brands = `${importPool} type Brand<T, B> = T & { brand: B }; type Id = Brand<string, "Id">; type Port = Brand<number, "Port">;`;

  test("the caller's arguments keep their places", () => {
    const di = open({
      ...pool,
      ...user("pool: Pool, public ids: Id[], public id?: Id, public name?: string", brands),
    });

    expect(di.create("User", ["a"], "b", "Ada")).toEqual({ ids: ["a"], id: "b", name: "Ada" });
  });

  test("a parameter of another sort is refused", () => {
    const di = open({ ...pool, ...user("port: Port", brands) }, { parameters: { port: "80" } });

    expect(() => di.create("User")).toThrow("Number(value)");
  });
});

describe("an indexed type that comes to primitives", () => {
  const head = `${importPool} const LIST = ["a", "b"] as const; const MAP = { A: "a" } as const; interface Row { id: string }`;

  test.each(["(typeof LIST)[number]", "(typeof MAP)[keyof typeof MAP]", `Row["id"]`])(
    "is one: %s",
    (type) => {
      const files = { ...pool, ...user(`pool: Pool, public role: ${type}`, head) };

      expect(open(files).create("User", "a").role).toBe("a");
      expect(open(files, { parameters: { role: 1 } }).check()[0].message).toContain("does not fit");
      expect(open({ ...pool, ...user(`role: ${type}`, head) }, singletons).check()).toEqual([]);
    },
  );

  test("is refused where it is defined by itself", () => {
    const di = open(user(`id: Row["id"]`, `interface Row { id: Row["id"] }`));

    expect(() => di.create("User", "a")).toThrow("cannot be followed");
  });
});

describe("type arguments", () => {
  const types = `export interface Store<T> { get(): T } export interface Row { id: 1 } export interface Tables { rows: Row }
    export class Cat { constructor(public lives = 9) {} } export class Car { wheels = 4 } export class Kitten extends Cat {}
    export type StoreOf<T extends Tables> = Store<T["rows"]>; export type RowStore = Store<Tables["rows"]>;
    export interface Others { rows: Row & { other: 1 } }`;
  const head = `import type { Store, Row, Tables, Cat, Car, Kitten, StoreOf, RowStore, Others } from "./types";`;
  const given = (provider: string, parameter: string) =>
    open({
      "types.ts": types,
      "disk.ts": `${head} export class Disk${provider} { get(): any {} }`,
      ...user(`public store${parameter}`, head),
    }).create("User").store;

  test.each([
    [` implements Store<Tables["rows"]>`, "?: Store<Row>"],
    [` implements Store<Row>`, `: Store<Tables["rows"]>[] = []`],
    [` implements StoreOf<Tables>`, "?: StoreOf<Others>"],
  ])("that cannot be read are refused where they may match:%s for store%s", (provider, parameter) => {
    expect(() => given(provider, parameter)).toThrow(/"Disk" may provide it.*bind: \{ store:/);
  });

  test("that cannot be read match through one alias", () => {
    expect(classOf(given(" implements RowStore", ": RowStore"))).toBe("Disk");
  });

  test("have to have the members of a provider's constraint", () => {
    const provider = "<T extends Cat> implements Store<T>";

    expect(classOf(given(provider, "?: Store<Kitten>"))).toBe("Disk");
    expect(given(provider, "?: Store<Car>")).toBeUndefined();
  });
});

test.each([
  ["a variable", "const Base = Stamped(Store);"],
  ["a variable with the name of a global", "const Map = Stamped(Store);"],
  ["a destructured variable", "const { Base } = { Base: Store };"],
])("a constructor that is inherited through %s is refused, and does not get undefined", (_, declaration) => {
  const di = open({
    ...pool,
    "user.ts": `${importPool} class Store { constructor(public pool: Pool) {} }
      const Stamped = (base: any): any => class extends base {}; ${declaration}
      export class User extends ${/Base|Map/.exec(declaration)} {}`,
  });

  expect(() => di.create("User")).toThrow(/user\.ts:3\) inherits its constructor.*`dependencies`/);
});

test.each([false, true])(
  "a generic class behind a mixin provides its interfaces, and is refused where its argument counts, lazy: %p",
  (lazy) => {
    const files = {
      ...mailer,
      "base.ts": `${importMailer} export abstract class Base<T> implements Mailer { last?: T; send() {} }`,
      "disk.ts": `import { Base } from "./base"; const Stamped = (base: any): any => class extends base {};
      export class Disk extends Stamped(Base<string>) {}`,
    };
    const got = (parameter: string) =>
      open(
        { ...files, ...user(parameter, `${importMailer} import type { Base } from "./base";`) },
        { lazy },
      ).create("User").got;

    expect(classOf(got("public got: Mailer[] = []"))).toEqual(["Disk"]);
    expect(() => got("public got?: Base<string>")).toThrow(`"Disk" may provide it`);
  },
);

test("a package's class under its other export is refused, and not left undefined", () => {
  const di = open({
    "bus.ts": `import EventEmitter from "node:events"; export const bus: EventEmitter = new EventEmitter();`,
    ...user("events?: EventEmitter", `import type { EventEmitter } from "node:events";`),
  });

  expect(() => di.create("User")).toThrow("Import it the same way");
});

describe("a value", () => {
  test.each([
    "= Object.freeze({ send() {} } satisfies Mailer)",
    "= Object.freeze<Mailer>({ send() {} })",
    ": Readonly<Mailer> = { send() {} }",
  ])("that is read-only provides its type: %s", (rest) => {
    const files = { ...mailer, "quiet.ts": `${importMailer} export const quiet ${rest};` };
    const di = open({ ...files, ...user("public all: Mailer[] = []", importMailer) });

    expect(di.create("User").all).toEqual([di.create("quiet")]);
  });

  test.each([false, true])("that is a function is not left out of a list in silence, lazy: %p", (lazy) => {
    const head = `import type { Handler } from "./handler";`;
    const files = (more = "") => ({
      "handler.ts": `export type Handler = (path: string) => string;`,
      "echo.ts": `${head} export const echo: Handler = (path) => path; ${more}`,
      ...user("public all: Handler[] = []", head),
    });

    expect(() => open(files(), { lazy }).create("User")).toThrow(`kind: "value"`);
    expect(open(files(`export const wiring = { kind: "value" };`), { lazy }).create("User").all[0]("/")).toBe(
      "/",
    );
  });
});

test("the defaults that a declaration file leaves out still count", () => {
  const compiled = (parameter: string, declared: string) =>
    open({
      "pool.js": `exports.Pool = class Pool {}`,
      "pool.d.ts": `export declare class Pool {}`,
      "user.js": `exports.User = class User { constructor(${parameter}) { this.size = size; } }`,
      "user.d.ts": `import type { Pool } from "./pool"; export declare class User { constructor({ pool, size }${declared}); }`,
    }).create("User");

  expect(compiled("{ pool, size = 2 }", ": { pool: Pool; size: number }").size).toBe(2);
  expect(
    thrown(() => compiled("{ pool, size } = { size: 3 }", "?: { pool?: Pool; size?: number }")).message,
  ).toContain("Nothing fills `size: number`");
});

test("a package's class that has another name when it runs still names the definition that is written under it", () => {
  const dir = library({
    "node_modules/db/index.js": `exports.Pool = class BoundPool {};`,
    "lib/user.ts": `import type { Pool } from "db"; export class User { constructor(public pool: Pool, public now?: Clock) {} }
      export interface Clock { now(): void }`,
    "main.ts": `import * as db from "db"; import type { Clock } from "./lib/user";
      export function wire(di: any) { di.register(db.Pool, { factory: () => "pool" }); }
      export const unused = { other: { factory: (): Clock => ({ now() {} }) } };`,
  });
  const di = new Container(`${dir}/lib`, { defaults: { infer: "types" } });
  require(`${dir}/main.ts`).wire(di);

  expect(di.create("User")).toEqual({ pool: "pool", now: undefined });
});

test("`typeof` an overridden class needs no import(), which `create` could not wait for", async () => {
  class Pool {}
  class User {
    constructor(public Class: unknown) {}
  }
  const di = await Container.load(library({ ...pool, ...user("public Class: typeof Pool", importPool) }), {
    defaults: { infer: "types" },
    import: async (file: string) => (file.endsWith("user.ts") ? { User } : { Pool }),
  });
  const fork = di.fork([[Pool, { value: "fake" }]]);

  expect(fork.create("User").Class).toBe(Pool);
});
