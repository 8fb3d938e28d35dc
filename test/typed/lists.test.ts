// Lists and rest parameters: who is in them, and when they are refused rather than left short.
import { thrown } from "../support/errors";
import { classOf, importMailer, importPool, mail, open, pool } from "./open";

const head = `${importPool} ${importMailer} import type { Gone } from "./gone";
  type Maybe = Mailer | undefined; type Mailers = Mailer[];`;
const taking = (parameters: string, files = {}, options = {}) =>
  open(
    {
      ...pool,
      ...mail,
      ...files,
      "user.ts": `${head} export class User { got; constructor(${parameters}) { this.got = [...arguments] } }`,
    },
    options,
  );

test("a list of lazy references follows an alias, as a list of instances does", () => {
  const [lazy, plain] = taking("lazy: (() => Maybe)[] = [], plain: Maybe[] = []").create("User").got;

  expect(classOf([lazy.map((get) => get()), plain])).toEqual([
    ["Outbox", "Smtp"],
    ["Outbox", "Smtp"],
  ]);
});

test("a list of classes has each provider's own, also after an override, and none for a factory", () => {
  const di = taking("all: (typeof Pool)[]", {
    "big.ts": `import { Pool } from "./db/pool"; export class Big extends Pool {}`,
    "make.ts": `${importPool} export function make(): Pool { return {} as any }`,
  });
  const names = () => di.create("User").got[0].map(({ name }) => name);

  expect(names()).toEqual(["Big", "Pool"]);
  di.override("Big", { value: {} });
  expect(names()).toEqual(["Big", "Pool"]);
});

describe("a rest parameter", () => {
  test.each([
    ["(Pool | Mailer)[]", "it allows for several types"],
    ["Gone[]", 'the import "./gone" cannot be resolved'],
  ])("of type %s is refused, and not left empty: %s", (type, why) => {
    expect(thrown(() => taking(`...all: ${type}`).create("User")).message).toContain(why);
  });

  test.each(["string[]", "any[]", "Parameters<any>", "[string]"])("of type %s is the caller's", (type) => {
    expect(taking(`...all: ${type}`).create("User", "mine").got).toEqual(["mine"]);
  });

  test("gets each provider after the parameters before it", () => {
    const di = taking("pool: Pool, ...all: Mailer[]");

    expect(classOf(di.create("User").got)).toEqual(["Pool", "Outbox", "Smtp"]);
  });

  test("gets the providers, though a definition has the name of its list", () => {
    const di = taking("...all: Mailers", {}, { components: { Mailers: { value: [] } } });

    expect(classOf(di.create("User").got)).toEqual(["Outbox", "Smtp"]);
  });
});

test("a list of lazy references that nothing provides keeps its default", () => {
  expect(taking("all: (() => Date)[] = []").create("User").got).toEqual([]);
});

test("a list of lists is not guessed at", () => {
  expect(thrown(() => taking("all: Mailer[][]").create("User")).code).toBe("NOT_FOUND");
});

test("a factory that may give nothing serves only the lists and lazy references that allow for that", () => {
  const files = {
    "cache.d.ts": "export interface Cache { get(): void }",
    "make.ts": `export const make = (): import("./cache").Cache | null => "made" as any;`,
  };
  const cache = `import("./cache").Cache`;
  const parameters = `a: (${cache} | null)[], b: () => ${cache} | null, c: ${cache}[] = [], d?: () => ${cache}`;
  const [a, b, ...others] = taking(parameters, files).create("User").got;

  expect([a, b(), others]).toEqual([["made"], "made", []]);
  expect(thrown(() => taking(`it?: ${cache} | Date`, files).create("User")).message).toContain(
    "several types",
  );
});

describe("a near miss", () => {
  const store = { "store.d.ts": "export interface Store<T> { get(): T } export interface Rows { a: 1 }" };
  const types = `${head} import type { Rows, Store } from "./store";`;
  const vague = `Store<keyof Rows extends "a" ? 1 : 2>`;
  const gathering = (parameter: string, heading = "") => ({
    "user.ts": `${types} export class User ${heading} { constructor(public all: ${parameter} = []) {} get(): any {} }`,
  });
  const gathered = (files) => open({ ...mail, ...pool, ...store, ...files }).create("User").all;

  test.each([
    ["Store<1>[]", `implements ${vague}`, []],
    ["Mailer[]", `implements Elsewhere`, ["Outbox", "Smtp"]],
  ])("is none for the component that asks: %s in a class that %s", (type, heading, classes) => {
    const files = gathering(type, heading);
    files["user.ts"] = `import type { Mailer as Elsewhere } from "@/mailer"; ${files["user.ts"]}`;

    expect(classOf(gathered(files))).toEqual(classes);
  });

  test("is none for a factory that gathers what it may be itself", () => {
    const all = `import { Pool } from "./db/pool"; export const all = (pools: Pool[]) => (pools.length ? { pools } : new Pool());`;

    expect(classOf(open({ ...pool, "all.ts": all }).create("All").pools)).toEqual(["Pool"]);
  });

  test("is none for a component that also provides the type outright", () => {
    const both = `${types} import type { Mailer as Elsewhere } from "@/mailer";
      export class Both implements Mailer, Elsewhere, Store<1>, ${vague} { send() {} get(): any {} }`;
    const di = open({
      ...mail,
      ...store,
      "both.ts": both,
      "user.ts": `${types} export class User { constructor(public a: Mailer[], public b: Store<1>[]) {} }`,
    });

    expect(classOf(Object.values(di.create("User")))).toEqual([["Both", "Outbox", "Smtp"], ["Both"]]);
  });

  test("is none for a factory without a type that can only give another argument", () => {
    const files = (argument: string) => ({
      "disk.d.ts": `${types} export declare class Disk<T> implements Store<T> { get(): T }`,
      "made.ts": `import type { Disk } from "./disk"; declare const disk: Disk<${argument}>; export default () => Date.now() ? 1 : disk;`,
      ...gathering("Store<1>[]"),
    });

    expect(gathered(files("2"))).toEqual([]);
    expect(() => gathered(files(`1 extends 1 ? 1 : 2`))).toThrow("declares no type");
  });

  test.each([
    ["acme.Client", "Whole", true],
    ["acme.v1.Client", "acme.Client", true],
    ["acme.v1.Client", "acme.v2.Client", false],
    ["other.Client", "acme.Client", false],
  ])("between a package's %s and %s: %p", (provided, wanted, isNear) => {
    const imports = `import type * as acme from "acme"; import type * as other from "other"; import type Client from "acme"; type Whole = Client;`;
    const di = open({
      "package.json": JSON.stringify({ dependencies: { acme: "1", other: "1" } }),
      "made.ts": `${imports} interface Own extends ${provided}, acme.Server {} export default (): Own => 1 as any;`,
      "user.ts": `${imports} export class User { constructor(all: ${wanted}[] = []) {} }`,
    });

    expect(di.check().map(({ message }) => message)).toEqual(
      isNear ? [expect.stringContaining("under another export. Import it the same way in both files.")] : [],
    );
  });

  test("is one for a package's type whose name only starts like that of options", () => {
    const made = `import * as http from "node:http"; export default () => http.createServer();`;

    expect(() => gathered({ "made.ts": made, ...gathering(`import("node:http").ConfigLoader[]`) })).toThrow(
      "declares no type",
    );
  });
});

describe("a value whose declaration file names no type", () => {
  const declared = (name: string, type: string) => ({
    [`${name}.js`]: `exports.${name} = {};`,
    [`${name}.d.ts`]: `export declare const ${name}: ${type};`,
  });

  test("is refused where it is frozen, too, and the first in the order of keys() is named", () => {
    const di = taking("all: Mailer[]", {
      ...declared("b", "{ send(): void }"),
      ...declared("a", "Readonly<{ send(): void }>"),
    });

    expect(thrown(() => di.create("User")).message).toContain('the value "A" has the members of');
  });

  test("is no lookalike of a type without required members, nor where it is written in a source", () => {
    const files = {
      ...declared("a", "{ size: number }"),
      "b.ts": "export const b: { send(): void } = { send() {} };",
      "types.d.ts":
        "export interface Marker { size?: number } export interface Wide { size: number; depth: number }",
    };
    const di = taking(
      `all: Mailer[], a: import("./types").Marker[] = [], b: import("./types").Wide[] = []`,
      files,
    );

    expect(classOf(di.create("User").got[0])).toEqual(["Outbox", "Smtp"]);
  });
});

describe("a component that only may provide a type", () => {
  const ses = { "ses.ts": mail["mail/smtp.ts"].replace("./", "@/").replace("Smtp", "Ses") };

  test("spoils no list of another type", () => {
    expect(classOf(taking("all: Pool[]", ses).create("User").got)).toEqual([["Pool"]]);
  });

  test("is the one that the error names, if it is the first", () => {
    const di = taking("all: Mailer[]", { ...ses, "tin.ts": ses["ses.ts"].replace("Ses", "Tin") });
    thrown(() => di.create("User"));
    di.register("Ses", { tags: ["later"] });

    expect(thrown(() => di.create("User")).message).toContain('"Ses" may provide it');
  });

  test("leaves no doubt on what overrides it", () => {
    const di = taking("all: Mailer[]", ses).fork({ Ses: { value: "fake" } });

    expect(classOf(di.create("User").got)).toEqual([["Outbox", "Smtp"]]);
  });
});

describe("a value from a declaration file", () => {
  const quiet = (type: string) => ({
    "quiet.js": "exports.quiet = {}",
    "quiet.d.ts": `import type { Mailer } from "./mail/mailer"; export declare const quiet: ${type}`,
  });

  test.each([
    ["Mailer", ["Outbox", "Smtp", "Object"]],
    ["Set<{ send(): void }>", ["Outbox", "Smtp"]],
  ])("is what its annotation %s says", (type, names) => {
    expect(classOf(taking("all: Mailer[]", quiet(type)).create("User").got)).toEqual([names]);
  });

  test("is not suspected of being a constructor, or of a type that needs no member", () => {
    const di = open({
      ...quiet("{ send(): void; undefined: 1 }"),
      "mail/mailer.ts": mail["mail/mailer.ts"],
      "user.ts": `${importMailer} interface Any { send?(): void }
        export class User { constructor(public Make?: new () => Mailer, public all: Any[] = []) {} }`,
    });

    expect(di.create("User")).toEqual({ Make: undefined, all: [] });
  });
});

test("a class that is handed over as a value is in no list of its bases", () => {
  const leaf = { "leaf.js": `module.exports = class Leaf extends require("./db/pool").Pool {}` };
  const di = taking("all: Pool[]", leaf, { components: { Leaf: { kind: "value" } } });

  expect(classOf(di.create("User").got)).toEqual([["Pool"]]);
});

test("an alias that replaces a provider is in the list, unless it leads to another member's instance", () => {
  const di = taking("all: Mailer[]");
  const listed = (alias) => classOf(di.fork({ "mail/Outbox": { alias } }).create("User").got[0]);

  expect([listed("mail/Smtp"), listed({ value: "fake" })]).toEqual([["Smtp"], ["String", "Smtp"]]);
});

test("a type of one name from another package is no near miss", () => {
  const di = open({
    "node_modules/a/index.js": "",
    "node_modules/b/index.js": "",
    "both.ts": `import type * as a from "a"; import type * as b from "b";
      export class Both implements a.one.Client, b.Client {}`,
    "user.ts": `import type * as a from "a"; export class User { constructor(public all: a.two.Client[] = []) {} }`,
  });

  expect(di.create("User").all).toEqual([]);
});

test("a base that is written as a function counts as one", () => {
  const di = open({
    "base.js": "module.exports = function Base() {}",
    "leaf.js": `module.exports = class Leaf extends require("./base") {}`,
    "user.ts": `import type Base from "./base"; export class User { constructor(public all: Base[] = []) {} }`,
  });

  expect(classOf(di.create("User").all)).toContain("Leaf");
});

test.each(["Mailer[] | false", "string | (() => Mailer)"])(
  "an optional `%s` is refused, and not left empty",
  (type) => {
    expect(thrown(() => taking(`all?: ${type}`).create("User")).message).toContain(
      "it allows for several types",
    );
  },
);

test("a class that may have lost an interface does not spoil its own list of it", () => {
  const di = taking("", {
    "relay.js": "exports.Relay = class Relay { constructor(all) { this.all = all } }",
    "relay.d.ts": `${importMailer} declare const Mixed: new () => { send(): void };
      export declare class Relay extends Mixed { constructor(all: Mailer[]) }`,
  });

  expect(classOf(di.create("Relay").all)).toEqual(["Outbox", "Smtp"]);
});
