import { join } from "node:path";
import Container from "../../src/index";
import { thrown } from "../support/errors";
import { library } from "../support/library";
import { classOf, importMailer, importPool, mail, open, pool, user } from "./open";

const { "mail/outbox.ts": _, ...oneMailer } = mail;

test.each<[string, string, string, Record<string, string>?]>([
  ["a renamed import", `import { type Mailer as M } from "./mail/mailer.js";`, "M"],
  ["a namespace import", `import type * as all from "./mail/mailer";`, "all.Mailer"],
  ["an import type", "", `import("./mail/mailer").Mailer`],
  ["an alias of an alias", `${importMailer} type A = Mailer; type B = A;`, "B"],
  [
    "a barrel",
    `import type { Post } from "./mail";`,
    "Post",
    { "mail/index.ts": `export type { Mailer as Post } from "./mailer";` },
  ],
  [
    "barrels in a circle",
    `import type { Mailer } from "./a";`,
    "Mailer",
    { "a.ts": `export * from "./b";`, "b.ts": `export * from "./a"; export * from "./mail/mailer";` },
  ],
  [
    "`paths` in a config that is extended",
    `import type { Mailer } from "@mail/mailer";`,
    "Mailer",
    {
      "tsconfig.json": `{ "extends": "./base.json", /* a comment */ }`,
      "base.json": `{ "compilerOptions": { "paths": { "@mail/*": ["./mail/*"] } } }`,
    },
  ],
  [
    "`imports` in package.json",
    `import type { Mailer } from "#mail/mailer";`,
    "Mailer",
    { "package.json": `{ "imports": { "#mail/*": "./mail/*.js" } }` },
  ],
])("a type is followed through %s", (_how, head, type, more = {}) => {
  const di = open({ ...oneMailer, ...more, ...user(`public mailer: ${type}`, head) });

  expect(classOf(di.create("User").mailer)).toBe("Smtp");
});

test("two types that share a name stay apart", () => {
  const di = open({
    ...pool,
    "swim/pool.ts": `export class Pool { depth = 2 }`,
    ...user(
      "public a: Deep, public b: Pool",
      `${importPool} import type { Pool as Deep } from "./swim/pool";`,
    ),
  });
  const { a, b } = di.create("User");

  expect([a.depth, b.depth]).toEqual([2, undefined]);
});

test("another container's decorators change nothing", () => {
  const dir = library({
    ...pool,
    "user.ts": `${importPool} @injectable() export class User { constructor(@inject("db") public pool: Pool) {} }`,
  });
  class User {
    constructor(public pool: unknown) {}
  }
  // What runs is given by hand, since this project does not compile decorators on parameters.
  const load = (file: string) => (file.endsWith("user.ts") ? { User } : require(file));
  const di = new Container(dir, { defaults: { infer: "types" }, import: load });

  expect(classOf(di.create("User").pool)).toBe("Pool");
});

describe("it never guesses:", () => {
  test.each([
    ["a conditional type", "string extends number ? never : Pool"],
    ["a mapped type", "{ [K in keyof Pool]: Pool[K] }"],
    ["an indexed type", `{ pool: Pool }["pool"]`],
    ["ReturnType", "ReturnType<() => Pool>"],
    ["Pick", `Pick<Pool, "query">`],
    ["an intersection", "Pool & { more(): void }"],
    ["a promise", "Promise<Pool>"],
    ["an import that is not there", `import("./gone").Pool`],
    ["a package that is not there", `import("@app/db").Pool`],
    ["a circle of aliases", "Round"],
  ])("%s is an error that names the file, the line, the parameter and the bind", (_what, type) => {
    const files = {
      ...pool,
      ...user(`public db?: ${type}`, `${importPool} type Round = About; type About = Round;`),
    };
    const error = thrown(() => open(files).create("User"));

    expect(error.code).toBe("INVALID");
    expect(error.message).toMatch(/`db: .*user\.ts:2.*bind: \{ db: /s);
    expect(classOf(open(files, { defaults: { bind: { db: "@db/Pool" } } }).create("User").db)).toBe("Pool");
  });

  test.each([
    [
      "an overloaded constructor",
      `export class User { constructor(a: Pool); constructor(a: string); constructor(public a: any) {} }`,
    ],
    [
      "a constructor inherited from an expression",
      `const mix = () => class { constructor(public a: any) {} }; export class User extends mix() {}`,
    ],
  ])("%s is an error that names dependencies and bind", (_what, text) => {
    const files = { ...pool, "user.ts": importPool + text };

    expect(thrown(() => open(files).create("User")).message).toMatch(/`dependencies`.*`bind`/);
    expect(classOf(open(files, { defaults: { bind: { a: "@db/Pool" } } }).create("User").a)).toBe("Pool");
  });

  test.each([
    `const logged = (make: any) => (...args: any[]) => make(...args); export default logged((pool: Pool) => pool);`,
    `export class User { constructor(pool: Pool); constructor(name: string); constructor(...args: any[]) {} }`,
  ])("a signature that hides its parameters is not taken for one that has none: %s", (text) => {
    expect(
      open({ ...pool, "user.ts": importPool + text })
        .check()
        .map(({ code }) => code),
    ).toEqual(["INVALID"]);
  });

  test("an object of services that is not destructured says to destructure it", () => {
    const di = open({ ...pool, ...user("needs: { pool: Pool }", importPool) });

    expect(thrown(() => di.create("User")).message).toContain("Destructure it");
  });

  test("a list is refused where a class may belong to it by an import that cannot be resolved", () => {
    const di = open({
      ...oneMailer,
      "ses.ts": `import type { Mailer } from "@/mail/mailer"; export class Ses implements Mailer { send() {} }`,
      ...user("public all: Mailer[]", importMailer),
    });

    expect(thrown(() => di.create("User")).message).toContain(`"Ses" may provide it`);
  });

  test("JavaScript without types says what to turn on, unless it takes nothing", () => {
    const di = open({
      "a.js": "module.exports = class A { constructor(b) {} }",
      "b.js": "module.exports = class B {}",
    });

    expect(thrown(() => di.create("A")).message).toMatch(/`declaration`.*wirefold compile/);
    expect(classOf(di.create("B"))).toBe("B");
  });
});

describe("under lazy", () => {
  const noted = (files: Record<string, string>) =>
    Object.fromEntries(Object.entries(files).map(([path, text]) => [path, `${text}\nran.push("${path}");`]));
  let ran: string[];
  beforeEach(() => Object.assign(globalThis, { ran: (ran = []) }));

  test("it runs only the files that it needs", () => {
    const di = open(
      noted({
        ...mail,
        ...pool,
        "mail/other.ts": "export class Other {}",
        ...user("public all: Mailer[]", importMailer),
      }),
      { lazy: true },
    );

    expect(classOf(di.create("User").all)).toEqual(["Outbox", "Smtp"]);
    expect(ran.sort()).toEqual(["mail/outbox.ts", "mail/smtp.ts", "user.ts"]);
  });

  test("a second provider is still AMBIGUOUS", () => {
    const di = open(noted({ ...mail, ...user("mailer: Mailer", importMailer) }), { lazy: true });

    expect(thrown(() => di.create("User")).code).toBe("AMBIGUOUS");
  });

  test("a provider that fails to load is reported, and not left out", () => {
    const broken = { ...mail, "mail/outbox.ts": `${mail["mail/outbox.ts"]} throw new Error("broken");` };
    const di = open({ ...broken, ...user("all: Mailer[]", importMailer) }, { lazy: true });

    expect(thrown(() => di.create("User")).code).toBe("LOAD_FAILED");
  });

  test("files that have to be imported are waited for", async () => {
    const dir = library({ ...mail, ...user("public all: Mailer[]", importMailer) });
    const di = await Container.load(join(dir), {
      lazy: true,
      defaults: { infer: "types" },
      import: async (file) => require(file),
    });

    expect(classOf((await di.createAsync("User")).all)).toEqual(["Outbox", "Smtp"]);
  });
});

test("a file that fails spoils only the types that it may provide", () => {
  const dir = library({
    ...pool,
    "broken.ts": `import "./gone"; export class Broken {}`,
    ...user("public pool: Pool, public cache?: Map<string, string>", importPool),
  });
  const di = new Container(dir, { defaults: { infer: "types" }, lazy: true });

  expect(thrown(() => di.create("Broken")).code).toBe("LOAD_FAILED");
  expect(classOf(di.create("User").pool)).toBe("Pool");
});
