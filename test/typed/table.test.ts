import { thrown } from "../support/errors";
import { classOf, importMailer, importPool, mail, open, pool, user } from "./open";

const { "mail/outbox.ts": _, ...oneMailer } = mail;
const noMailer = { "mail/mailer.ts": mail["mail/mailer.ts"] };

describe("a parameter receives", () => {
  test("the component of exactly its class, even where a subclass provides that too", () => {
    const di = open({
      ...pool,
      "db/replica.ts": `import { Pool } from "./pool"; export class Replica extends Pool {}`,
      ...user("public pool: Pool", importPool),
    });

    expect(classOf(di.create("User").pool)).toBe("Pool");
  });

  test("the one component that provides its interface", () => {
    const di = open({ ...oneMailer, ...user("public mailer: Mailer", importMailer) });

    expect(classOf(di.create("User").mailer)).toBe("Smtp");
  });

  test.each(["Mailer[]", "readonly Mailer[]", "Array<Mailer>", "ReadonlyArray<Mailer>"])(
    "as %s every provider, in the order of keys()",
    (type) => {
      const di = open({ ...mail, ...user(`public all: ${type}`, importMailer) });

      expect(classOf(di.create("User").all)).toEqual(["Outbox", "Smtp"]);
    },
  );

  test("as a rest parameter every provider", () => {
    const di = open({
      ...mail,
      "user.ts": `${importMailer} export class User { all; constructor(...all: Mailer[]) { this.all = all; } }`,
    });

    expect(classOf(di.create("User").all)).toEqual(["Outbox", "Smtp"]);
  });

  test("the default of a list that nothing provides, which is otherwise NOT_FOUND", () => {
    const lenient = open({ ...noMailer, ...user("public all: Mailer[] = []", importMailer) });
    const strict = open({ ...noMailer, ...user("public all: Mailer[]", importMailer) });

    expect(lenient.create("User").all).toEqual([]);
    expect(strict.check().map(({ code }) => code)).toEqual(["NOT_FOUND"]);
  });

  test.each(["mailer?: Mailer", "mailer: Mailer | undefined", "mailer: Mailer = undefined as any"])(
    "as `%s` the provider, or undefined",
    (parameter) => {
      const files = user(`public ${parameter}`, importMailer);

      expect(classOf(open({ ...oneMailer, ...files }).create("User").mailer)).toBe("Smtp");
      expect(open({ ...noMailer, ...files }).create("User").mailer).toBeUndefined();
    },
  );

  test("as a function without parameters a lazy reference, which may close a cycle", () => {
    const di = open({
      "egg.ts": `import type { Hen } from "./hen"; export class Egg { constructor(public hen: () => Hen) {} hatch() {} }`,
      "hen.ts": `import type { Egg } from "./egg"; export class Hen { constructor(public egg: Egg) {} lay() {} }`,
    });

    expect(classOf(di.create("Hen").egg.hen())).toBe("Hen");
  });

  test("as a constructor type the injected constructor", () => {
    const di = open({
      ...pool,
      "receipt.ts": `${importPool} export class Receipt { constructor(public pool: Pool, public total: number) {} }`,
      ...user("public Receipt: new (total: number) => Receipt", `import type { Receipt } from "./receipt";`),
    });
    const { Receipt } = di.create("User");

    expect(di.check()).toEqual([]);
    expect(new Receipt(5)).toMatchObject({ total: 5, pool: { query: expect.any(Function) } });
    expect(thrown(() => new Receipt()).message).toContain("total: number");
  });

  test("as `typeof` the class itself, with nothing injected", () => {
    const di = open({
      "order.ts": `export class Order { static table = "orders"; constructor(public id: string) {} }`,
      ...user("public Order: typeof Order", `import type { Order } from "./order";`),
    });
    const { Order } = di.create("User");

    expect(Order).toBe(di.create("Order", "1").constructor);
    expect(di.check()).toEqual([]);
  });

  test("as `typeof` a class that is no component too", () => {
    const di = open({
      "entities.ts": `export class Order { static table = "orders"; }`,
      ...user("public Order: typeof Order", `import type { Order } from "./entities";`),
    });

    expect(di.create("User").Order.table).toBe("orders");
  });

  test("where it is destructured, each field by the same rules", () => {
    const di = open(
      {
        ...pool,
        ...mail,
        "user.ts": `${importPool} ${importMailer}
          interface Base { pool: Pool }
          interface Needs extends Base { mailers: Mailer[]; size?: number; retries: number }
          export class User {
            got;
            constructor({ pool, mailers, size = 2, retries }: Needs) { this.got = { pool, mailers, size, retries }; }
          }`,
      },
      { parameters: { retries: 3 } },
    );
    const { got } = di.create("User");

    expect([classOf(got.pool), classOf(got.mailers), got.size, got.retries]).toEqual([
      "Pool",
      ["Outbox", "Smtp"],
      2,
      3,
    ]);
  });
});

describe("a component provides", () => {
  const asker = user("public mailer: Mailer", importMailer);

  test("what it extends or implements at any depth", () => {
    const di = open({
      ...noMailer,
      "base.ts": `${importMailer} interface Bulk extends Mailer {} export abstract class Base implements Bulk { send() {} }`,
      "ses.ts": `import { Base } from "./base"; export class Ses extends Base {}`,
      ...asker,
    });

    expect(classOf(di.create("User").mailer)).toBe("Ses");
  });

  test("a base that a mixin hides", () => {
    const di = open({
      "store.ts": `export abstract class Store { get() {} }`,
      "disk.ts": `import { Store } from "./store";
        const stamped = (Base: any) => class extends Base {};
        export class Disk extends stamped(Store) { constructor() { super(); } }`,
      ...user("public stores: Store[]", `import type { Store } from "./store";`),
    });

    expect(classOf(di.create("User").stores)).toEqual(["Disk"]);
  });

  test("the declared result of its factory, awaited", async () => {
    const di = open({
      ...noMailer,
      ...pool,
      "connect.ts": `${importMailer} ${importPool}
        export default async function connect(pool: Pool): Promise<Mailer> { return { pool, send() {} } as Mailer; }`,
      ...asker,
    });

    expect(classOf((await di.createAsync("User")).mailer.pool)).toBe("Pool");
  });

  test.each([
    `const quiet: Mailer = { send: () => "quiet" }; export default quiet;`,
    `export const quiet: Mailer = { send: () => "quiet" };`,
    `export default { send: () => "quiet" } satisfies Mailer;`,
  ])("the type of its value: %s", (text) => {
    const di = open({ ...noMailer, "quiet.ts": importMailer + text, ...asker });

    expect(di.create("User").mailer.send()).toBe("quiet");
  });

  test("no class of Node or of the language that it extends", () => {
    const head = `import { EventEmitter } from "node:events";`;
    const di = open({
      "bus.ts": `${head} export class Bus extends EventEmitter {}`,
      "cache.ts": `export class Cache extends Map<string, string> {}`,
      ...user("public events?: EventEmitter, public map?: Map<string, string>", head),
    });

    expect({ ...di.create("User") }).toEqual({ events: undefined, map: undefined });
  });

  test("nothing to itself, so that one provider can gather the others", () => {
    const di = open({
      ...mail,
      "all.ts": `${importMailer} export class All implements Mailer { constructor(public all: Mailer[]) {} send() {} }`,
    });

    expect(classOf(di.create("All").all)).toEqual(["Outbox", "Smtp"]);
  });

  test("nothing a second time through an alias", () => {
    const di = open({ ...oneMailer, ...asker }, { components: { post: { alias: "mail/Smtp" } } });

    expect(classOf(di.create("User").mailer)).toBe("Smtp");
  });
});

describe("type arguments", () => {
  const stores = {
    "types.ts": `export interface Entity { id: string } export interface Person extends Entity {} export interface Order extends Entity {}
      export interface Store<T extends Entity> { get(): T }`,
    "people.ts": `import type { Store, Person } from "./types"; export class People implements Store<Person> { get(): any {} }`,
    "orders.ts": `import type { Store, Order } from "./types";
      abstract class Table<Row extends Order> implements Store<Row> { get(): any {} }
      export class Orders extends Table<Order> {}`,
  };
  const head = `import type { Entity, Store, Person, Order } from "./types";`;

  test("tell providers apart, also through a generic base", () => {
    const di = open({ ...stores, ...user("public a: Store<Order>, public b: Store<Person>", head) });

    expect(classOf(Object.values(di.create("User")))).toEqual(["Orders", "People"]);
  });

  test.each(["any", "unknown", "Entity"])("%s matches every one", (argument) => {
    const di = open({ ...stores, ...user(`public all: Store<${argument}>[]`, head) });

    expect(classOf(di.create("User").all)).toEqual(["Orders", "People"]);
  });

  test("are put into an inherited constructor", () => {
    const di = open({
      ...stores,
      "service.ts": `${head} export abstract class Service<T extends Entity> { constructor(public store: Store<T>) {} }`,
      "billing.ts": `${head} import { Service } from "./service"; export class Billing extends Service<Order> {}`,
    });

    expect(classOf(di.create("Billing").store)).toBe("Orders");
  });
});
