// Which types may stand for a service, and which are plainly the caller's.
import { thrown } from "../support/errors";
import { classOf, importMailer, importPool, mail, open, pool, user } from "./open";

const head = `${importPool} ${importMailer} import type { Gone } from "./gone"; import type { Absent } from "absent";
  type Shape = { area(): number }; type Both = { a: 1 } & { b: 1 }; type Id = string & { brand: 1 };
  type Loop = Loop | undefined; type Nest = Nest[] | string; type Factory = () => Factory;`;
const files = { ...pool, "mail/mailer.ts": mail["mail/mailer.ts"] };
const taking = (parameters: string, options = {}) => open({ ...files, ...user(parameters, head) }, options);
const refusalOf = (di) => thrown(() => di.create("User")).message;

test("an optional alias of an object type is a service that is absent, and takes no argument", () => {
  const di = taking(
    "public a?: Shape, public b?: Both, public name?: string, public id?: string & { brand: 1 }",
  );

  expect(di.create("User", "Ada", "id")).toEqual({ a: undefined, b: undefined, name: "Ada", id: "id" });
});

test("a type that contains itself is the caller's", () => {
  const di = taking("public a: Loop, public b: Nest, public c: Factory", { parameters: { b: "text" } });

  expect(di.create("User", 1, 2)).toEqual({ a: 1, b: "text", c: 2 });
});

test.each(["Pool | Gone", "() => Gone"])("%s is refused for the part that cannot be followed", (type) => {
  expect(refusalOf(taking(`it?: ${type}`))).toContain('the import "./gone" cannot be resolved');
});

test("only the first argument of a mapped type is what it stands for", () => {
  const di = taking(`public it: Exclude<string, Pool> = "kept"`);

  expect(di.create("User").it).toBe("kept");
});

test("a definition may stand for a type that cannot be followed", () => {
  const components = { Absent: { value: 1 }, Awaited: { value: 2 } };

  expect(taking("public a: Absent, public b: Awaited<Pool>", { components }).create("User")).toEqual({
    a: 1,
    b: 2,
  });
});

test("an optional parameter of a type variable is refused only where a component meets its constraint", () => {
  const generic = (variable: string) =>
    open({ ...files, "user.ts": `${head} export class User<${variable}> { constructor(public it?: T) {} }` });

  expect(refusalOf(generic("T extends Pool"))).toContain("it allows for several types");
  expect(["T", "T extends Mailer"].map((variable) => generic(variable).create("User", 1).it)).toEqual([1, 1]);
});

test("a definition would serve a second type behind a lazy reference, but not in a list", () => {
  const checked = (type: string) =>
    open(
      {
        ...files,
        ...user("it: Mailer", head),
        "other.ts": `interface Mailer { post(): void } export class Other { constructor(it?: ${type}) {} }`,
      },
      { components: { Mailer: { value: 1 } } },
    )
      .check()
      .map(({ chain }) => chain);

  expect([checked("() => Mailer"), checked("Mailer[]")]).toEqual([[["Other"], ["User"]], []]);
});

test("a scope value that is a list is handed over as it is", () => {
  const di = taking("public all: Mailer[]", { scopeValues: ["all"] });

  expect(di.scope({ all: [1] }).create("User").all).toEqual([1]);
});

test("an interface with methods is no place for services, whatever its fields are", () => {
  const di = open({ ...files, ...user("it: Cache", `${head} interface Cache { pool: Pool; get(): void }`) });

  expect(refusalOf(di)).toContain("No component provides that type. Add a class");
});

test("a class provides a global interface, and a factory nothing by a result that is only itself", () => {
  const di = open({
    ...files,
    "feed.ts": "export class Feed implements Iterable<string> { *[Symbol.iterator]() {} }",
    "none.ts": `${head} export const none = (): Loop => undefined;`,
    ...user("public it: Iterable<string>", head),
  });

  expect(classOf(di.create("User").it)).toBe("Feed");
});

test("constants that only name each other provide nothing", () => {
  const di = open({
    ...files,
    "b.ts": "var b = other; var other = b; b = 1 as any; export default b;",
    ...user("public pool: Pool, public all: Mailer[] = []", head),
  });

  expect(di.create("User").all).toEqual([]);
});

test("warnings pass over a component whose types cannot be read, or that is no class", () => {
  const di = open({
    "a.js": "exports.A = class A {}",
    "a.d.ts": "export declare class {{",
    "b.js": "exports.B = class B {}",
    "c.ts": "export const c = () => 1;",
  });

  expect(di.check({ strict: true }).map(({ code, chain }) => [code, chain])).toEqual([
    ["LOAD_FAILED", ["A"]],
  ]);
});

test("an error class without types is there for `typeof` alone", () => {
  const di = open({
    "refusal.js": "module.exports = class Refusal extends Error {}",
    ...user(
      "public all: Refusal[] = [], public Class: typeof Refusal",
      `import type Refusal from "./refusal";`,
    ),
  });

  expect([di.create("User").all, di.create("User").Class.name]).toEqual([[], "Refusal"]);
});

test("a branded primitive that is written out is no intersection of services", () => {
  const di = taking("public ids: (Shape & string)[]");

  expect(di.create("User", ["a"]).ids).toEqual(["a"]);
});

test("a service inside one parameter is enough to make a service of a class", () => {
  const di = taking("name: string, deps: { pool: Pool }", { defaults: { lifetime: "singleton" } });

  expect(di.check().map(({ code }) => code)).toEqual(["NOT_FOUND", "NOT_FOUND"]);
});

test("a parameter that is bound to `undefined` takes no argument", () => {
  const components = { User: { bind: { a: { value: undefined } } } };

  expect(taking("public a?: Mailer, public b?: string", { components }).create("User", "b")).toEqual({
    a: undefined,
    b: "b",
  });
});

test("an optional parameter that the caller leaves out is not passed", () => {
  const counting = `${head} export class User { count; constructor(pool: Pool, a?: string) { this.count = arguments.length } }`;

  expect(open({ ...files, "user.ts": counting }).create("User").count).toBe(1);
});

test("an object of services is injected as a whole where a factory provides it", () => {
  const di = open({
    ...files,
    "needs.ts": `${importPool} export interface Needs { pool: Pool } export const needs = (pool: Pool): Needs => ({ pool });`,
    ...user("public it?: Needs", `import type { Needs } from "./needs";`),
  });

  expect(classOf(di.create("User").it.pool)).toBe("Pool");
});

test.each([
  ["an optional service inside it", user("name: string, options?: { mailer: Mailer }", head)],
  ["wiring that is left undefined", user("name: string", "export const wiring = { tags: undefined };")],
])("an entity stays data with %s", (_, entity) => {
  expect(open({ ...files, ...entity }, { defaults: { lifetime: "singleton" } }).check()).toEqual([]);
});

test("a primitive that is branded with a service's class is the caller's", () => {
  expect(taking("public id?: string & Pool").create("User", "id").id).toBe("id");
});

test("a construct signature without a result asks for nothing", () => {
  expect(taking("public it?: { new (); size?: number }").create("User").it).toBeUndefined();
});

test("`typeof` a class that is not exported keeps its default beside a definition of its name", () => {
  const di = open(user("public Class: typeof Own = Own", "class Own {}"), {
    components: { Own: { value: 1 } },
  });

  expect(di.create("User").Class.name).toBe("Own");
});

test("an optional field that nothing provides is `undefined` under the default `{}`", () => {
  const needs = "{ pool?: Pool; mailer?: Mailer }";
  const written = taking(`{ pool, mailer }: ${needs} = {}, public got = [pool, mailer]`);
  const compiled = open({
    ...files,
    "user.js":
      "exports.User = class User { constructor({ pool, ...rest } = {}) { this.got = [pool, rest.mailer] } }",
    "user.d.ts": `${head} export declare class User { constructor({ pool, ...rest }?: ${needs}) }`,
  });

  expect(classOf([written, compiled].map((di) => di.create("User").got))).toEqual([
    ["Pool", undefined],
    ["Pool", undefined],
  ]);
});

test("a last parameter that is bound to `undefined` is not left to the caller", () => {
  const components = { User: { bind: { it: { value: undefined } } } };

  expect(taking("public it?: Mailer", { components }).create("User", "given").it).toBeUndefined();
});

test("the hint that a key is a type passes over components whose types are missing or broken", () => {
  const di = open({
    ...mail,
    "plain.js": "exports.Plain = class Plain {}",
    "broken.js": "exports.Broken = class Broken {}",
    "broken.d.ts": "export declare class {{",
  });
  const { message } = thrown(() => di.create("Mailer"));

  expect(message.match(/Smtp|Outbox|Plain|Broken/g)).toEqual(expect.arrayContaining(["Outbox", "Smtp"]));
  expect(message).not.toMatch(/Plain|Broken|broken/);
});
