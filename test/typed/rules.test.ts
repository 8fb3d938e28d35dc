import { rejection, thrown } from "../support/errors";
import { classOf, importMailer, importPool, mail, open, pool, user } from "./open";

const asker = user("public mailer: Mailer", importMailer);

describe("the first rule that has an answer counts:", () => {
  const files = { ...pool, ...user("public db: Pool", importPool) };
  const parameters = { db: "parameter" };
  const components = { Pool: { value: "definition" } };

  test("bind", () => {
    const di = open(files, {
      parameters,
      components,
      scopeValues: ["db"],
      defaults: { bind: { db: { value: "bind" } } },
    });

    expect(di.scope({ db: "scope" }).create("User").db).toBe("bind");
  });

  test("a declared scope value of its name", () => {
    const di = open(files, { parameters, components, scopeValues: ["db"] });

    expect(di.scope({ db: "scope" }).create("User").db).toBe("scope");
  });

  test("a definition whose key ends in the type's name", () => {
    expect(open(files, { parameters, components }).create("User").db).toBe("definition");
  });

  test("the table", () => {
    expect(classOf(open(files, { parameters }).create("User").db)).toBe("Pool");
  });

  test("a parameter of its name", () => {
    expect(open(files, { parameters, ignore: "db/**" }).create("User").db).toBe("parameter");
  });
});

describe("several providers", () => {
  test("are AMBIGUOUS, and the error shows the line that chooses", () => {
    const error = thrown(() => open({ ...mail, ...asker }).create("User"));

    expect(error.code).toBe("AMBIGUOUS");
    expect(error.message).toContain(`components: { Mailer: { alias: "mail/Outbox" } }`);
    expect(error.message).toMatch(/mailer: Mailer.*user\.ts:2/);
  });

  test("are settled by that line, under any imported name and in every row but lists", () => {
    const parameters = "public one: Post, public later: () => Post, public all: Post[], public maybe?: Post";
    const di = open(
      { ...mail, ...user(parameters, `import type { Mailer as Post } from "./mail/mailer";`) },
      { components: { Mailer: { alias: "mail/Smtp" } } },
    );
    const { one, later, all, maybe } = di.create("User");

    expect(classOf([one, later(), maybe, all])).toEqual(["Smtp", "Smtp", "Smtp", ["Outbox", "Smtp"]]);
  });
});

test("a definition that would serve two types of one name is AMBIGUOUS", () => {
  const di = open(
    {
      "a.ts": `interface Log { a(): void } export class A { constructor(log: Log) {} }`,
      "b.ts": `interface Log { b(): void } export class B { constructor(log: Log) {} }`,
    },
    { components: { Log: { value: {} } } },
  );

  expect(di.check().map(({ code }) => code)).toEqual(["AMBIGUOUS", "AMBIGUOUS"]);
});

test("a package's type is served by a definition of its name, or by a factory that declares it", () => {
  const di = open(
    {
      "package.json": `{ "dependencies": { "pg": "8", "ioredis": "5" } }`,
      "connect.ts": `import type * as pg from "pg"; export default (): pg.Pool => "pool" as any;`,
      ...user(
        "public db: Db, public redis: Redis",
        `import type { Pool as Db } from "pg"; import type Redis from "ioredis";`,
      ),
    },
    { components: { Redis: { value: "redis" } } },
  );

  expect({ ...di.create("User") }).toEqual({ db: "pool", redis: "redis" });
});

test("declared dependencies still win", () => {
  const di = open({
    ...mail,
    ...user("public mailer: Mailer", `${importMailer} export const dependencies = ["@mail/Smtp"];`),
  });

  expect(classOf(di.create("User").mailer)).toBe("Smtp");
});

describe("what is left to the caller", () => {
  const files = {
    ...pool,
    ...user("public name: string, public pool: Pool, public age: number, public note?: string", importPool),
  };

  test("is filled from left to right", () => {
    expect(open(files).create("User", "Ada", 36, "hi")).toMatchObject({ name: "Ada", age: 36, note: "hi" });
  });

  test("skips an optional service that nothing provides, unless that comes after the caller's own", () => {
    const head = "interface Cache { get(): void }";
    const di = open(user("public a: Cache | undefined, public name: string, public b?: Cache", head));

    expect(di.create("User", "Ada", "mine")).toEqual({ a: undefined, name: "Ada", b: "mine" });
  });

  test("may be left out if its type allows for undefined, but not if it only allows for null", () => {
    const taking = (type: string) => open(user(`public name: string | ${type}`));

    expect(taking("undefined").create("User").name).toBeUndefined();
    expect(thrown(() => taking("null").create("User")).code).toBe("NOT_FOUND");
  });

  test("is not a destructured parameter that can do without all of its fields", () => {
    const head = "interface Cache { get(): void }";
    const di = open({
      ...pool,
      ...user("pool: Pool, { cache }: { cache?: Cache }, public name?: string", importPool + head),
    });

    expect(di.create("User", "Ada").name).toBe("Ada");
  });

  test("is an error where create is given too few arguments, however hot the key is", async () => {
    const di = open(
      { ...pool, ...user("public pool: Pool, public name: string", importPool) },
      { components: { Person: { alias: "User" } } },
    );

    for (let round = 0; round < 300; round++) {
      for (const key of ["User", "Person"]) {
        expect(di.create(key, "Ada").name).toBe("Ada");
        expect(thrown(() => di.create(key)).code).toBe("NOT_FOUND");
      }
    }
    expect((await rejection(di.createAsync("User"))).message).toContain("name: string");
    expect(di.check()).toEqual([]);
  });

  test.each(["singleton", "scoped"])("is a problem in a %s component", (lifetime) => {
    const di = open(files, { components: { User: { lifetime } } });

    expect(di.check().map(({ message }) => message)).toEqual([
      expect.stringContaining("name: string"),
      expect.stringContaining("age: number"),
    ]);
  });

  test.each(["User", "() => User", "User[]"])(
    "is a problem in a component that is injected as %s",
    (type) => {
      const di = open({
        ...files,
        "page.ts": `import type { User } from "./user"; export class Page { constructor(user: ${type}) {} }`,
      });

      expect(di.check()[0]).toMatchObject({ code: "NOT_FOUND", chain: ["Page", "User"] });
      expect(thrown(() => di.create("Page")).code).toBe("NOT_FOUND");
    },
  );

  test("may come from singleton()", () => {
    const di = open(files, { components: { User: { singleton: true, start: false } } });

    expect(di.check()).toEqual([]);
    expect(thrown(() => di.create("User")).code).toBe("NOT_FOUND");
    expect(di.singleton("User", "Ada", 36).name).toBe("Ada");
    expect(di.create("User").age).toBe(36);
  });

  test("stays undefined where `allow` says that this is meant", () => {
    const di = open(files, { components: { User: { singleton: true, allow: ["unfilled"] } } });

    expect(di.check()).toEqual([]);
    expect(di.create("User").name).toBeUndefined();
  });

  test("may be chosen with bind", () => {
    const di = open(files, { components: { User: { bind: { pool: { argument: true } } } } });

    expect(di.create("User", "Ada", "mine", 36).pool).toBe("mine");
  });
});

describe("a parameter's value", () => {
  test("that is not of the declared sort is a problem, which says how to convert it and keeps the value secret", () => {
    const [problem] = open(user("public port: number"), { parameters: { port: "8080" } }).check();

    expect(problem.code).toBe("INVALID");
    expect(problem.message).toContain("Number(");
    expect(problem.message).not.toContain("8080");
  });

  test("is checked through bind too, and again when it changes", () => {
    const di = open(user("public port: number"), {
      parameters: { http: { port: 80 } },
      defaults: { bind: { port: "$http.port" } },
    });

    expect(di.create("User").port).toBe(80);
    di.parameters.set("http.port", "80");
    expect(thrown(() => di.create("User")).code).toBe("INVALID");
  });
});

describe("beside services", () => {
  const domain = {
    "money.ts": `export class Money { constructor(public cents: number, public unit: "EUR" | "USD") {} add() {} }`,
    "order.ts": `import type { Money } from "./money";
      interface Line { sku: string }
      export class Order { constructor(public id: string, public total: Money, public lines: Line[], public at: Date) {} }`,
    "base.ts": `export abstract class Base { constructor(unknown: Set<() => void>) {} }`,
    "id.ts": `export class Id { private constructor(make: () => void) {} }`,
    "refusal.ts": `export class Refusal extends Error { constructor(make: () => void) { super(); } }`,
  };
  const defaults = { singleton: true };

  test("check and start() pass over data, and over classes that are never built", async () => {
    const di = open({ ...domain, ...pool }, { defaults });
    const created: unknown[] = [];
    di.on("created", ({ key }) => created.push(key));

    expect(di.check()).toEqual([]);
    await di.start();
    expect(created).toEqual(["db/Pool"]);
  });

  test("data can still be created with arguments, and the others say why not", () => {
    const di = open(domain);

    expect(di.create("Order", "1", "total", [], "now").total).toBe("total");
    expect(["Base", "Id", "Refusal"].map((key) => thrown(() => di.create(key)).message)).toEqual([
      expect.stringContaining("is abstract"),
      expect.stringContaining("private or protected"),
      expect.stringContaining("extends Error"),
    ]);
  });

  test("data is reported where a service needs it", () => {
    const di = open(
      {
        ...domain,
        ...pool,
        ...user("pool: Pool, price: Money", `${importPool} import type { Money } from "./money";`),
      },
      { defaults },
    );

    expect(di.check()[0]).toMatchObject({
      code: "NOT_FOUND",
      message: expect.stringContaining("cents: number"),
    });
  });

  test("a class that parameters fill is a service, and so is one that takes it", async () => {
    const di = open(
      {
        "config.ts": `export class Config { constructor(public url: string) {} }`,
        "db.ts": `import type { Config } from "./config"; export class Db { constructor(public config: Config) {} }`,
      },
      { defaults, parameters: { url: "pg://" } },
    );
    const created: unknown[] = [];
    di.on("created", ({ key }) => created.push(key));

    await di.start();
    expect(created).toEqual(["Config", "Db"]);
  });

  test("data that is made from its own type is not given its subclass", () => {
    const di = open({
      "page.ts": `export class Page { count: number; constructor(props: Page) { this.count = props.count; } }`,
      "user-page.ts": `import { Page } from "./page"; export class UserPage extends Page {}`,
    });

    expect(di.check()).toEqual([]);
    expect([di.create("Page", { count: 1 }).count, di.create("UserPage", { count: 2 }).count]).toEqual([
      1, 2,
    ]);
  });

  test("data stays data where a parameter happens to be named like one of its fields", () => {
    const text = `export class Joined { name; constructor({ id, name }: { id: string; name: string }) { this.name = name; } }`;
    const di = open({ "joined.ts": text }, { parameters: { name: "shop" } });

    expect(di.check()).toEqual([]);
    expect(di.create("Joined", { id: "1", name: "Ada" }).name).toBe("Ada");
  });

  test("a service gets an entity from the container, and an entity gets one from its caller", () => {
    const head = `${importPool} import type { Money } from "./money";`;
    const order = `${head} export class Order { constructor(public total: Money) {} }`;
    const di = open({
      ...pool,
      "money.ts": domain["money.ts"],
      "order.ts": order,
      ...user("pool: Pool, price: Money", head),
    });

    expect(di.create("Order", "mine").total).toBe("mine");
    expect(thrown(() => di.create("User", "mine")).chain).toEqual(["User", "Money"]);
  });

  test.each([
    "name: string, deps?: { mailer: Mailer }",
    "props: { price: Price }",
    "props: { mailer?: Mailer }",
  ])("(%s) is data, whatever its optional parts and its entities hold", (parameters) => {
    const head = `interface Mailer { send(): void } class Price { mailer!: Mailer; constructor(cents: number) {} }`;

    expect(open(user(parameters, head), { defaults }).check()).toEqual([]);
  });

  test("a chain of data is passed over until a parameter or a definition fills its far end", () => {
    const link = (name: string, next: string) => ({
      [`${name}.ts`]: `import type Next from "./${next}"; export default class { constructor(public next: Next) {} }`,
    });
    const di = open({
      ...link("a", "b"),
      ...link("b", "c"),
      "c.ts": "export default class { constructor(public url: string) {} }",
    });
    const [byParameter, byDefinition] = [di.fork(), di.fork()];
    for (const one of [byParameter, byDefinition]) expect(one.create("A", "mine").next).toBe("mine");

    byParameter.parameters.set("url", "set");
    byDefinition.override("C", { value: { url: "defined" } });

    expect([byParameter, byDefinition].map((one) => one.create("A").next.next.url)).toEqual([
      "set",
      "defined",
    ]);
  });

  test("data whose constructor is overloaded is passed over, and so is data that takes it", () => {
    const money =
      "export class Money { constructor(cents: number); constructor(text: string); constructor(it: any) {} }";
    const di = open(
      { "money.ts": money, ...user("public price: Money", `import type { Money } from "./money";`) },
      { defaults },
    );

    expect([di.check(), di.singleton("User", "mine").price]).toEqual([[], "mine"]);
  });

  test.each([`{ name: "User" }`, `{ infer: "types" }`, "{ lifetime: undefined }"])(
    "%s is no wiring of its own",
    (wiring) => {
      expect(open(user("url: string", `export const wiring = ${wiring};`), { defaults }).check()).toEqual([]);
    },
  );

  test("`allow` in the defaults does not make a service of data", async () => {
    const di = open({ "money.ts": domain["money.ts"] }, { defaults: { ...defaults, allow: ["unfilled"] } });
    const created = jest.fn();
    di.on("created", created);
    await di.start();

    expect(created).not.toHaveBeenCalled();
  });

  test("a class that a definition gives, or that has wiring in `components`, is checked", () => {
    class Config {
      constructor(public address: string) {}
    }
    const di = open(user("url: string"), { defaults, components: { Config, User: { tags: ["a"] } } });

    expect(di.check().map(({ chain }) => chain)).toEqual([["User"], ["Config"]]);
  });

  test("a class with wiring of its own is checked", () => {
    const di = open(user("url: string", "export const singleton = true;"));

    expect(di.check().map(({ code }) => code)).toEqual(["NOT_FOUND"]);
  });
});
