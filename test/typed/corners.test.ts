// Less usual ways to write a parameter, a provider or a definition.
import { join } from "node:path";
import Container from "../../src/index";
import { thrown } from "../support/errors";
import { library } from "../support/library";
import { classOf, importMailer, importPool, mail, open, pool, user } from "./open";

const { "mail/outbox.ts": _, ...oneMailer } = mail;
const { "mail/smtp.ts": __, ...noMailer } = oneMailer;
const head = `${importPool} ${importMailer}`;
const refusalOf = (di, key = "User") => thrown(() => di.create(key)).message;
const destructuring = (pattern: string, type: string, more = "") => ({
  "user.ts": `${head} ${more} export class User { got; constructor(${pattern}: ${type}) { this.got = arguments[0] } }`,
});

describe("a parameter", () => {
  test("that is a list of lazy references gets one for each provider", () => {
    const di = open({ ...mail, ...user("public all: (() => Mailer)[]", head) });

    expect(classOf(di.create("User").all.map((get) => get()))).toEqual(["Outbox", "Smtp"]);
  });

  test.each([undefined, null])("`() => Mailer | %s` gives that where nothing provides one", (nothing) => {
    const di = open({ ...noMailer, ...user(`public get: () => Mailer | ${nothing}`, head) });

    expect(di.create("User").get()).toBe(nothing);
  });

  test("that is lazy, and named like a scope value, reads the running scope", () => {
    const di = open(
      { ...noMailer, ...user("public mailer: () => Mailer, public backup: () => Mailer | undefined", head) },
      { scopeValues: ["mailer", "backup"], defaults: { lifetime: "singleton" } },
    );
    const { mailer, backup } = di.create("User");

    expect(di.scope({ mailer: "a", backup: "b" }).run(() => [mailer(), backup()])).toEqual(["a", "b"]);
    expect([thrown(mailer).code, backup()]).toEqual(["NO_SCOPE", undefined]);
  });

  test.each([
    ["it?: Pool | Mailer", "it allows for several types"],
    ["it: typeof port", "only a compiler can work out the type of port"],
    ["it: new () => (Pool extends Mailer ? Pool : Mailer)", "conditional"],
    ["it: PromiseLike<Pool>", "a promise is never injected"],
    ["it: Pool & Mailer", "it is an intersection"],
    ["it: InstanceType<any>", "only a compiler can work out InstanceType<…>"],
    ["it: Awaited<Pool>", "only a compiler can work out Awaited<…>"],
    ["it: Parameters<any>", "only a compiler can work out Parameters<…>"],
    ["it: ConstructorParameters<any>", "only a compiler can work out ConstructorParameters<…>"],
    [`it: import("./a").Loop`, "its imports go round in a circle"],
    [`it: import("./both").Client`, 'more than one "export *" may pass on "Client"'],
  ])("`%s` is refused: %s", (parameter, why) => {
    const di = open({
      ...pool,
      ...noMailer,
      "a.d.ts": `export { Loop } from "./b";`,
      "b.d.ts": `export { Loop } from "./a";`,
      "both.d.ts": `export * from "node:http"; export * from "node:net";`,
      ...user(parameter, `${head} const port = 80;`),
    });

    expect(refusalOf(di)).toContain(why);
  });

  test.each([
    ["is abstract", "export abstract class Pool { abstract query(): void }"],
    ["has a private or protected constructor", "export class Pool { private constructor() {} query() {} }"],
    ["extends Error", "export class Pool extends Error { query() {} }"],
  ])("whose class %s is told so", (why, text) => {
    const di = open({ "db/pool.ts": text, ...user("pool: Pool", importPool) });

    expect(refusalOf(di)).toContain(`no caller gives it. "db/Pool" ${why}. Set the parameter "pool"; or`);
  });

  test("of an entity that needs another entity is left to the caller", () => {
    const di = open({
      "db/pool.ts": "export class Pool { constructor(size: number) {} }",
      ...user("pool: Pool", importPool),
    });

    expect(refusalOf(di)).toContain('"db/Pool" is data, whose own parameters nothing fills.');
  });
});

describe("a destructured parameter", () => {
  test("with a rest element gets every field of its type", () => {
    const di = open({
      ...pool,
      ...oneMailer,
      ...destructuring("{ pool, ...more }", "{ pool: Pool; m: Mailer }"),
    });

    expect(classOf(Object.values(di.create("User").got))).toEqual(["Pool", "Smtp"]);
  });

  test("of type any gets parameters by name", () => {
    const di = open(destructuring("{ size, depth = 1 }", "any"), { parameters: { size: 2 } });

    expect(di.create("User").got).toEqual({ size: 2 });
  });

  test.each([
    [`import("node:http").AgentOptions`, "its fields cannot be read"],
    ["ReturnType<any>", "only a compiler can work out ReturnType<…>"],
  ])("of type %s is refused: %s", (type, why) => {
    expect(refusalOf(open(destructuring("{ size }", type)))).toContain(why);
  });

  test("names the field that nothing fills, which no caller could", () => {
    const files = destructuring("{ pool, mailer }", "{ pool: Pool; mailer: Mailer }");

    expect(refusalOf(open({ ...pool, ...noMailer, ...files }))).toMatch(
      /^Nothing fills `mailer: Mailer` \(.*user\.ts:1\)\. No component provides that type\. Add a class .*; or set the parameter "mailer"; .*or use bind: \{ mailer: "@key" \}\./,
    );
  });

  test("that nothing fills is the caller's, and the error names its first required field", () => {
    const di = open({
      ...noMailer,
      ...destructuring("{ size, mailer }", "{ size?: number; mailer: Mailer }"),
    });

    expect(di.create("User", { mailer: "mine" }).got).toEqual({ mailer: "mine" });
    expect(refusalOf(di)).toMatch(/^Nothing fills `mailer: Mailer` .*, and no caller gives it\./);
  });
});

describe("bind", () => {
  const bound = (parameters: string, bind: object) =>
    open({
      ...mail,
      "user.ts": `${head} export const wiring = { bind: ${JSON.stringify(bind)} };
        export class User { got; constructor(${parameters}) { this.got = [...arguments] } }`,
    });

  test.each([
    ["mailer: Mailer", "mailor", 'Did you mean "mailer"?'],
    ["mailer: Mailer, [first]: string[], size: number", "transport", "Use mailer, size."],
    ["", "transport", "Remove it."],
  ])("on (%s) refuses the name %s: %s", (parameters, name, advice) => {
    expect(refusalOf(bound(parameters, { [name]: "@mail/Smtp" }))).toContain(
      `"bind" names "${name}", but there is no such parameter. ${advice}`,
    );
  });

  test("cannot fill a rest parameter, but can leave it to the caller", () => {
    expect(refusalOf(bound("...all: Mailer[]", { all: "@mail/Smtp" }))).toContain(
      '"bind" cannot fill the rest parameter `all: Mailer[]`',
    );
    expect(bound("...all: Mailer[]", { all: { argument: true } }).create("User", "mine").got).toEqual([
      "mine",
    ]);
  });
});

describe("a provider", () => {
  const provided = (text: string, parameter = "public it: Mailer") =>
    open({ ...pool, ...noMailer, "post.ts": `${head} ${text}`, ...user(parameter, head) });

  test.each([
    [
      "another name for a function",
      "function make(pool: Pool): Mailer { return pool as any } const alias = make; export default alias;",
    ],
    [
      "a function whose variable has the types",
      "type Make = (pool: Pool) => Mailer; export const post: Make = (pool) => pool as any;",
    ],
    [
      "a function with one signature above its body",
      "export function post(pool: Pool): Mailer; export function post(pool: any): any { return pool }",
    ],
  ])("may be %s", (_how, text) => {
    expect(classOf(provided(text).create("User").it)).toBe("Pool");
  });

  test("that is an overloaded function is refused", () => {
    const text =
      "export function post(a: Pool): 1; export function post(a: string): 2; export function post(a: any): any {}";

    expect(refusalOf(provided(text), "Post")).toMatch(/^post \(.*post\.ts:1\) is overloaded/);
  });

  test("that may give nothing serves only a parameter that allows for that", () => {
    const text = `export function post(): Mailer | undefined { return "made" as any }`;

    expect(provided(text, "public it?: Mailer").create("User").it).toBe("made");
    expect(refusalOf(provided(text))).toContain("No component provides that type.");
  });

  test("that gives one of two types provides neither", () => {
    const text = `export function post(): Mailer | Pool | undefined { return "made" as any }`;

    expect(provided(text, "public it?: Mailer").create("User").it).toBeUndefined();
  });

  test.each(["any[]", "any", "ConstructorParameters<typeof Base>"])(
    "whose constructor only forwards `...args: %s` takes what its base takes",
    (type) => {
      const di = provided(`class Base { constructor(public pool: Pool) {} }
        export class Post extends Base { constructor(...args: ${type}) { super(...(args as [any])) } }`);

      expect(classOf(di.create("Post").pool)).toBe("Pool");
    },
  );

  test("whose rest parameter has a type of its own gets a list of that, whatever its base takes", () => {
    const di = provided(`class Base { constructor(public got: unknown) {} }
      export class Post extends Base { constructor(...pools: Pool[]) { super(pools) } }`);

    expect(classOf(di.create("Post").got)).toEqual(["Pool"]);
  });
});

test.each([
  [`import type all = require("./mail/mailer");`, "all.Mailer"],
  [`import type * as all from "./mail/mailer"; import type { Short } from "./short";`, "Short"],
  [`import type { outer } from "./short";`, "outer.inner.Deep"],
])("a type is followed through `%s` as %s", (imports, type) => {
  const short = `import * as all from "./mail/mailer"; export import Short = all.Mailer;
    export namespace outer.inner { type Deep = all.Mailer }`;
  const di = open({ ...oneMailer, "short.d.ts": short, ...user(`public it: ${type}`, imports) });

  expect(classOf(di.create("User").it)).toBe("Smtp");
});

test("`typeof` still gives the class once an instance has been put in its place", () => {
  const di = open({ ...pool, ...user("public Class: typeof Pool, public pool: Pool", importPool) });
  di.override("db/Pool", { value: "fake" });
  const { Class, pool: instance } = di.create("User");

  expect([Class.name, instance]).toEqual(["Pool", "fake"]);
});

test("an override that is an alias of another provider is not a second one", () => {
  const di = open({ ...mail, ...user("public one: Mailer, public all: Mailer[]", head) });
  di.override("mail/Smtp", { alias: "mail/Outbox" });
  const { one, all } = di.create("User");

  expect(classOf([one, all])).toEqual(["Outbox", ["Outbox"]]);
});

describe("under lazy", () => {
  const lazily = (files, options = {}) =>
    open({ ...noMailer, ...user("public all: Mailer[]", head), ...files }, { lazy: true, ...options });
  const base = { "base.ts": `${importMailer} export abstract class Base implements Mailer { send() {} }` };
  const mixed = `import { Base } from "./base"; const mixin = (it: any) => class extends it {};
    export class Mixed extends mixin(Base) {}`;

  test("a class that extends a mixin is run to see what it provides", () => {
    const di = lazily({ ...base, "mixed.ts": mixed });

    expect(classOf(di.create("User").all)).toEqual(["Mixed"]);
  });

  test("JavaScript without types that fails to run keeps a list from being short in silence", () => {
    const di = lazily({ ...oneMailer, "plain.js": `throw new Error("broken")` });

    expect(thrown(() => di.create("User"))).toMatchObject({
      code: "LOAD_FAILED",
      cause: { message: "broken" },
    });
  });

  test("so does a file that cannot be parsed", () => {
    const di = lazily({ ...oneMailer, "other.ts": "export class {{" });

    expect(refusalOf(di)).toContain("The types of this file cannot be read");
  });

  test(`with exports: "classes", every class of a file is found, and no other file runs`, () => {
    const di = lazily(
      {
        "several.ts": `${importMailer} export class A implements Mailer { send() {} } export class B extends A {}`,
        "other.ts": `${importMailer} export const helper: Mailer = JSON.parse("not run");`,
      },
      { exports: "classes" },
    );

    expect(classOf(di.create("User").all)).toEqual(["A", "B"]);
  });

  test("a definition that would serve two types is AMBIGUOUS, though one of them has not been needed yet", () => {
    const other = "interface Mailer { post(): void } export class Other { constructor(mailer: Mailer) {} }";
    const di = lazily(
      { ...user("mailer: Mailer", head), "other.ts": other },
      { components: { Mailer: { value: {} } } },
    );

    expect(refusalOf(di)).toMatch(/would serve two different types: .*user\.ts.* and .*other\.ts/);
  });
});

describe("where a type allows for nothing", () => {
  test.each([
    ["Mailer | null", null],
    ["Mailer | null | undefined", undefined],
  ])("a %s that nothing provides is %p", (type, nothing) => {
    expect(open({ ...noMailer, ...user(`public it: ${type}`, head) }).create("User").it).toBe(nothing);
  });

  test("an optional field gets undefined, and one that may be null gets null", () => {
    const type = "{ pool: Pool; a?: Mailer | null; b: Mailer | null }";
    const di = open({ ...pool, ...noMailer, ...destructuring("{ pool, a, b }", type) });

    expect(di.create("User").got).toStrictEqual({ pool: expect.anything(), a: undefined, b: null });
  });
});

test("an error shows a type that is written over several lines on one, and says how to choose", () => {
  const di = open({ ...mail, ...user("it: Mailer   |\n   undefined", head) });

  expect(refusalOf(di)).toMatch(
    /^`it: Mailer \| undefined` .* for this parameter alone with bind: \{ it: "@mail\/Outbox" \}\./,
  );
});

test("a callback that returns a promise is the caller's, but a list of promises is refused", () => {
  const taking = (type: string) => open({ ...pool, ...user(`public it: ${type}`, head) });

  expect(taking("() => Promise<Pool>").create("User", "mine").it).toBe("mine");
  expect(refusalOf(taking("Promise<Pool>[]"))).toContain("a promise is never injected");
});

test("the class itself comes before one that only extends it, for `typeof` too", () => {
  const di = open({
    ...pool,
    "db/big.ts": `import { Pool } from "./pool"; export class Big extends Pool {}`,
    ...user("public Class: typeof Pool, public pool: Pool", head),
  });
  const { Class, pool: instance } = di.create("User");

  expect([Class.name, classOf(instance)]).toEqual(["Pool", "Pool"]);
});

test("a factory whose result is an alias of an intersection provides each part", () => {
  const both = `${head} type Both = Mailer & { size: 1 }; export function both(): Both { return "both" as any }`;

  expect(open({ ...noMailer, "both.ts": both, ...user("public it: Mailer", head) }).create("User").it).toBe(
    "both",
  );
});

test.each(["<Smtp>{}", "new Smtp()", "{} as Smtp"])(
  "a value `%s` provides the type that it shows",
  (written) => {
    const value = `import { Smtp } from "../outside/smtp"; export default ${written};`;
    const root = library({
      "outside/smtp.ts": "export class Smtp { send() {} }",
      "lib/value.ts": value,
      "lib/user.ts": `import type { Smtp } from "../outside/smtp"; export class User { constructor(public it: Smtp) {} }`,
    });
    const di = new Container(join(root, "lib"), { defaults: { infer: "types" } });

    expect(di.create("User").it).toBe(di.create("value"));
  },
);

test("data turns into a service once a parameter fills it", () => {
  const di = open({
    "config.ts": "export class Config { constructor(public url: string) {} }",
    ...user("public config: Config", `import type { Config } from "./config";`),
  });

  expect(refusalOf(di)).toContain("is data");

  di.parameters.set("url", "here");

  expect(di.create("User").config.url).toBe("here");
});

test("a parameter that is named like a scope value is no second type for a definition to serve", () => {
  const other = "interface Mailer { post(): void } export class Other { constructor(sender: Mailer) {} }";
  const di = open(
    { ...noMailer, ...user("public it: Mailer", head), "other.ts": other },
    { components: { Mailer: { value: "defined" } }, scopeValues: ["sender"] },
  );

  expect(di.create("User").it).toBe("defined");
});

describe("an alias passes the caller's arguments on to a class that requires them", () => {
  const aliased = (more = {}) =>
    open(
      { ...pool, ...user("pool: Pool, public name: string", head) },
      { components: { Person: { alias: "User" }, ...more } },
    );

  test("and refuses too few, however often it is asked", () => {
    const di = aliased();
    const names = Array.from({ length: 120 }, () => di.create("Person", "Ada").name);

    expect([di.check(), new Set(names)]).toEqual([[], new Set(["Ada"])]);
    expect(refusalOf(di, "Person")).toContain("Nothing fills `name: string`");
    expect(refusalOf(di, "User")).toContain("Nothing fills `name: string`");
  });

  test("but has none where it is injected", () => {
    const di = aliased({ Team: { factory: (person) => person, dependencies: ["@Person"] } });

    expect(di.check().map(({ chain }) => chain)).toEqual([expect.arrayContaining(["Team", "User"])]);
  });
});

test("a hot class gets the caller's arguments in the gaps between its dependencies", () => {
  const di = open({ ...pool, ...user("public a: string, public pool: Pool, public b: string", head) });
  const made = Array.from({ length: 120 }, () => di.create("User", "first", "second")).at(-1);

  expect([made.a, classOf(made.pool), made.b]).toEqual(["first", "Pool", "second"]);
  expect(thrown(() => di.create("User", "first")).message).toContain("Nothing fills `b: string`");
});
