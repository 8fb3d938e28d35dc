// Ways to declare, export and configure that change what a name means.
import { join } from "node:path";
import Container from "../../src/index";
import { thrown } from "../support/errors";
import { library } from "../support/library";
import { classOf, importMailer, importPool, mail, open, pool, user } from "./open";

const { "mail/outbox.ts": _, ...oneMailer } = mail;
const { "mail/smtp.ts": __, ...noMailer } = oneMailer;
const head = `${importPool} ${importMailer}`;
const json = JSON.stringify;
const refusalOf = (di, key = "User") => thrown(() => di.create(key)).message;
const paths = (to: string) => ({ paths: { "@/*": [to] } });

test.each<[string, string, Record<string, string>]>([
  [
    "the folder itself",
    `import(".").Post`,
    { "index.d.ts": `export type { Mailer as Post } from "./mail/mailer";` },
  ],
  [
    "a folder beside a file of its name",
    `import("./mail/").Post`,
    { "mail.d.ts": "export {};", "mail/index.d.ts": `export type { Mailer as Post } from "./mailer";` },
  ],
  [
    "the folder above",
    `import("./mail/deep/up").Post`,
    {
      "mail.d.ts": "export {};",
      "mail/index.d.ts": `export type { Mailer as Post } from "./mailer";`,
      "mail/deep/up.d.ts": `export * from "..";`,
    },
  ],
  [
    "a .d.mts file",
    `import("./a.mjs").Post`,
    { "a.d.mts": `${importMailer} export type Post = Mailer;`, "a.d.ts": "export {};" },
  ],
  [
    "an ambient namespace",
    `import("./a").all.Post`,
    {
      "a.ts": `${importMailer} export declare namespace all { namespace inner { type Post = Mailer } type Post = inner.Post }`,
    },
  ],
  [
    "the nearer of two barrels",
    `import("./a").Post`,
    {
      "a.d.ts": `export * from "./b";`,
      "b.d.ts": `export * from "./c"; export type { Mailer as Post } from "./mail/mailer";`,
      "c.d.ts": "export interface Post {}",
    },
  ],
  [
    "a module that is one class or type",
    `import("./a")`,
    { "a.d.ts": `${importMailer} type Post = Mailer; export = Post;` },
  ],
  [
    "a type argument's default",
    `import("./a").Same`,
    { "a.d.ts": `${importMailer} export type Same<T = Mailer> = T;` },
  ],
  [
    "`paths` in a referenced config",
    `import("@/mailer").Mailer`,
    {
      "tsconfig.json": json({
        references: [{ path: "./tsconfig.node.json" }, { path: "./tsconfig.app.json" }, { path: "./mail" }],
      }),
      "tsconfig.node.json": json({ include: ["scripts"], compilerOptions: paths("./scripts/*") }),
      "tsconfig.app.json": json({ include: ["*.ts"], compilerOptions: paths("./mail/*") }),
    },
  ],
  [
    "`customConditions`",
    `import("#mailer").Mailer`,
    {
      "tsconfig.json": json({ compilerOptions: { customConditions: ["source"] } }),
      "package.json": json({ imports: { "#mailer": { source: "./mail/mailer.ts", default: "./gone.js" } } }),
    },
  ],
  [
    "the code of `imports` whose types are not built yet",
    `import("#mailer").Mailer`,
    {
      "package.json": json({ imports: { "#mailer": { types: "./gone.d.ts", default: "./mail/mailer.js" } } }),
    },
  ],
])("a type is followed through %s", (_how, type, files) => {
  const di = open({ ...oneMailer, ...files, ...user(`public it: ${type}`) });

  expect(classOf(di.create("User").it)).toBe("Smtp");
});

test("compiled code follows the `paths` of the config that wrote it", () => {
  const root = library({
    "tsconfig.json": "{}",
    "tsconfig.app.json": json({ compilerOptions: { outDir: "other", ...paths("./nowhere/*") } }),
    "tsconfig.build.json": json({ compilerOptions: { outDir: "dist", rootDir: "src", ...paths("./src/*") } }),
    "dist/pool.js": "exports.Pool = class Pool {};",
    "dist/pool.d.ts": "export declare class Pool {}",
    "dist/user.js": "exports.User = class User { constructor(it) { this.it = it } };",
    "dist/user.d.ts": `import { Pool } from "@/pool"; export declare class User { constructor(it: Pool) }`,
  });
  const di = new Container(join(root, "dist"), { defaults: { infer: "types" } });

  expect(classOf(di.create("User").it)).toBe("Pool");
});

describe("an installed package", () => {
  const files = {
    "node_modules/kit/package.json": json({ name: "kit", types: "lib/pool.d.ts" }),
    "node_modules/kit/lib/pool.js": "exports.Pool = class Pool {};",
    "node_modules/kit/lib/pool.d.ts": "export declare class Pool { query(): void }",
    "app/user.ts": `import type { Pool } from "kit"; export class User { constructor(public it?: Pool) {} }`,
  };
  const openWith = (folders: string[], more = {}) => {
    const root = library({ ...files, ...more });
    return new Container(
      folders.map((folder) => join(root, folder)),
      { defaults: { infer: "types" } },
    );
  };

  test("is read if it holds a library", () => {
    expect(classOf(openWith(["app", "node_modules/kit/lib"]).create("User").it)).toBe("Pool");
  });

  test("is otherwise not read, so a fault in it does no harm", () => {
    const di = openWith(["app"], { "node_modules/kit/lib/pool.d.ts": "export class {{" });

    expect(di.create("User").it).toBeUndefined();
  });
});

test.each([
  ["it: { [K in keyof Pool]: 1 }", "it is a mapped type"],
  [`it: Pool["query"]`, "it is an indexed type"],
  ["it: Loop", "it is defined in terms of itself"],
  [`it: import("./a").default`, '"default" is not exported where it is looked for'],
  [`it: import("./b").Value.Inner`, '"Inner" is not exported where it is looked for'],
  [`it: import("./b").Value`, "Value is a value and not a type"],
])("`%s` is refused: %s", (parameter, why) => {
  const barrel = {
    "a.d.ts": `export * from "./b";`,
    "b.d.ts": "export default interface B {} export const Value: 1;",
  };

  expect(
    refusalOf(open({ ...pool, ...barrel, ...user(parameter, `${importPool} type Loop = Loop;`) })),
  ).toContain(why);
});

test("a constant does not hide a type of its name, and a barrel passes on one package's exports", () => {
  const di = open({
    "barrel.d.ts": `export * from "node:net";`,
    "made.ts": `import type { Socket } from "node:net"; export function made(): Socket { return "made" as any }`,
    ...user(
      "public it: Socket, public when: Date",
      `import type { Socket } from "./barrel"; const Date = 1;`,
    ),
  });

  expect(di.create("User", "now")).toEqual({ it: "made", when: "now" });
});

test("a class may extend one that it reaches through a namespace", () => {
  const di = open({
    ...pool,
    "base.ts": `${importPool} export abstract class Base { constructor(public pool: Pool) {} }`,
    "user.ts": `import * as all from "./base"; export class User extends all.Base {}`,
  });

  expect(classOf(di.create("User").pool)).toBe("Pool");
});

test("a constructor's one signature counts, and not its body's", () => {
  const text = `${importPool} export class User { constructor(pool: Pool); constructor(public pool: any) {} }`;

  expect(classOf(open({ ...pool, "user.ts": text }).create("User").pool)).toBe("Pool");
});

test("an interface that is declared twice has what both extend", () => {
  const text = `${importMailer} interface Both extends Mailer {} interface Both { size?: 1 }
    export class Post implements Both { send() {} }`;

  expect(
    classOf(
      open({ ...noMailer, "post.ts": text, ...user("public it: Mailer", importMailer) }).create("User").it,
    ),
  ).toBe("Post");
});

test("a factory's variable gives the types that its parameters lack", () => {
  const text = `${head} export const post: (a: Pool, b: Mailer) => unknown = (a: Pool, b) => [a, b];`;

  expect(classOf(open({ ...pool, ...oneMailer, "post.ts": text }).create("Post"))).toEqual(["Pool", "Smtp"]);
});

test("a function that is the result of an expression is refused, if it takes anything", () => {
  const text = "const make = () => (pool: unknown) => pool; export const post = make();";

  expect(refusalOf(open({ "post.ts": text }), "Post")).toContain(
    "is the result of an expression, and has no signature of its own",
  );
});

test.each([
  ["type Get = () => Pool", (got) => got()],
  ["type Get = Pool[]", (got) => got[0]],
])("an alias asks for what it stands for: %s", (alias, read) => {
  const di = open({ ...pool, ...user("public it: Get", `${importPool} ${alias};`) });

  expect(classOf(read(di.create("User").it))).toBe("Pool");
});

test("an alias of a list that nothing provides is NOT_FOUND, whatever the caller gives", () => {
  const di = open({ ...noMailer, ...user("it: All", `${importMailer} type All = Mailer[];`) });

  expect(thrown(() => di.create("User", [])).code).toBe("NOT_FOUND");
});

test("a function that takes something is a callback, and no lazy reference", () => {
  const di = open({ ...pool, ...user("public it: (name: string) => Pool", importPool) });

  expect(di.create("User", "mine").it).toBe("mine");
});

test("a union that nothing provides may be left out", () => {
  const di = open({ ...noMailer, ...user("public it?: Mailer | Date", importMailer) });

  expect(di.create("User").it).toBeUndefined();
});

test.each([
  ["public a: string, public b?: Mailer", { a: 1, b: 2 }],
  ["public b: Mailer | undefined, public a: string", { a: 1, b: undefined }],
  ["public a: string, public b: Mailer | null", { a: 1, b: null }],
  ["public a: string, public b?: Mailer, ...more: number[]", { a: 1, b: undefined }],
])(
  "a service that nothing provides is the caller's only if no argument would shift: (%s)",
  (parameters, made) => {
    expect({ ...open({ ...noMailer, ...user(parameters, importMailer) }).create("User", 1, 2) }).toEqual(
      made,
    );
  },
);

describe("a destructured parameter", () => {
  const taking = (parameter: string, wiring = {}) =>
    open({
      ...pool,
      ...noMailer,
      "user.ts": `${head} export const wiring = ${json(wiring)};
        export class User { got; constructor(${parameter}) { this.got = arguments[0] } }`,
    });

  test.each([
    "{ pool, size = 2 }: { pool: Pool; size: number }",
    "{ pool, size }: { pool?: Pool; size?: number } = {}",
  ])("is filled where the fields that lack may be left out: %s", (parameter) => {
    expect(classOf(taking(parameter).create("User").got.pool)).toBe("Pool");
  });

  test("is refused if the field that lacks has no default of its own", () => {
    expect(refusalOf(taking("{ pool = null, mailer }: { pool: Pool; mailer: Mailer }"))).toContain(
      "Nothing fills `mailer: Mailer`",
    );
  });

  test("is the caller's if `bind` says so of its field, and the error then asks for no provider", () => {
    const di = taking("{ pool }: { pool: Pool }", { bind: { pool: { argument: true } } });

    expect(di.create("User", { pool: "mine" }).got).toEqual({ pool: "mine" });
    expect(refusalOf(di)).not.toContain("No component provides");
  });

  test("is refused where filling it would lose a field of its default", () => {
    const di = taking("{ pool, size }: { pool?: Pool; size?: number } = { size: 2 }");

    expect(refusalOf(di)).toContain("Nothing fills `size: number`");
  });
});

test.each([
  [{ name: "User" }, 0],
  [{ infer: "types" }, 0],
  [{ tags: ["row"] }, 1],
])("a shared class of data with the wiring %p has %i problems", (wiring, count) => {
  const text = `export const wiring = ${json(wiring)}; export class User { constructor(name: string, size?: number) {} }`;

  expect(open({ "user.ts": text }, { defaults: { lifetime: "singleton" } }).check()).toHaveLength(count);
});

test("a value object with an overloaded constructor is passed over, and a service with one is not", () => {
  const overloaded = (type: string) =>
    open({
      ...pool,
      "user.ts": `${importPool} export class User { constructor(a: string); constructor(a: ${type}); constructor(a: any) {} }`,
    });

  expect([overloaded("number").check().length, overloaded("Pool").check().length]).toEqual([0, 1]);
});

test("a key means the container's, and not a namesake in the asker's own library", () => {
  const root = library({
    "a/pool.ts": pool["db/pool.ts"],
    "b/pool.ts": "export class Pool { swim() {} }",
    "b/user.ts": `import type { Pool } from "../a/pool"; export class User { constructor(public it: Pool) {} }`,
  });
  const di = new Container([join(root, "a"), { dir: join(root, "b"), as: "b" }], {
    defaults: { infer: "types" },
  });

  expect("query" in di.create("b/User").it).toBe(true);
});

test("a fake in the place of a subclass with its base's name does not reach the users of the base", () => {
  const di = open({
    "log/logger.ts": "export class Logger { log() {} }",
    "billing/logger.ts": `import { Logger as Base } from "../log/logger"; export class Logger extends Base {}`,
    ...user(
      "public base: Logger, public own: Own",
      `import type { Logger } from "./log/logger"; import type { Logger as Own } from "./billing/logger";`,
    ),
  });
  di.override("billing/Logger", { value: "fake" });
  const { base, own } = di.create("User");

  expect([classOf(base), own]).toEqual(["Logger", "fake"]);
});
