// How a definition in code is found in the file that gives it.
import { join } from "node:path";
import Container from "../../src/index";
import { thrown } from "../support/errors";
import { library } from "../support/library";
import { classOf, pool } from "./open";

const refusalOf = (di, key: string) => thrown(() => di.create(key)).message;

/** Runs `body` in a file beside the library, with `di` open. */
function program(body: string, files = {}, defaults: object = { infer: "types" }) {
  const root = library({
    "lib/db/pool.ts": pool["db/pool.ts"],
    "lib/clock.ts": "export class Clock { now() {} }",
    "main.ts": `import { Pool } from "./lib/db/pool"; import { Clock } from "./lib/clock";
        ${body.replace(/^(import [^;]*;)?([^]*)/, `$1 export default (open: any) => { const di = open(); $2; return di }`)}`,
    ...files,
  });
  const opened = () => new Container(join(root, "lib"), { defaults });
  return require(join(root, "main.ts")).default(opened);
}

test("two that look alike are told apart by the keys that they are written under", () => {
  const di = program(`di.register({ a: { factory: (it: Pool) => it }, b: { factory: (it: Clock) => it } })`);

  expect(classOf([di.create("a"), di.create("b")])).toEqual(["Pool", "Clock"]);
});

test("those under keys that are not written out are told apart by their parameters' names", () => {
  const di = program(`[(a: Pool) => a, (b: Clock) => b, (a: Clock, c: Pool) => c]
      .forEach((factory, at) => di.register("made" + at, { factory }))`);

  expect(classOf(["made0", "made1", "made2"].map((key) => di.create(key)))).toEqual([
    "Pool",
    "Clock",
    "Pool",
  ]);
});

test.each([
  ["(it: Pool) => it, (it: Clock) => it"],
  ["(it: Pool) => it, (it?: Pool) => it"],
  ["(it: Pool): Pool => it, (it: Pool): Clock => it as any"],
])("two that cannot be told apart are refused: %s", (factories) => {
  const di = program(`[${factories}].forEach((factory, at) => di.register("made" + at, { factory }))`);

  expect(refusalOf(di, "made1")).toContain("several classes or functions in the calling files have its name");
});

test("two that cannot be told apart are wired all the same if their types agree", () => {
  const di = program(
    `[(it: Pool) => new Pool(), (it: Pool) => it].forEach((factory, at) => di.register("made" + at, { factory }))`,
  );

  expect(classOf(di.create("made1"))).toBe("Pool");
});

test("two that cannot be told apart keep a list from being short in silence", () => {
  const di = program(`[(): Pool => new Pool(), (): Clock => new Clock()]
      .forEach((factory, at) => di.register("made" + at, { factory }));
      di.register("all", (pools: Pool[]) => pools)`);

  expect(refusalOf(di, "all")).toContain('"made0" may provide it');
});

test("one that another function has made is not taken for what is written under another key", () => {
  const root = library({
    "lib/mailer.ts": "export interface Mailer { send(): void }",
    "counter.ts": "export const counter = () => () => 7;",
    "main.ts": `import type { Mailer } from "./lib/mailer"; import { counter } from "./counter";
      export default function (di: any) {
        di.register("id", counter()); di.register("smtp", (): Mailer => "smtp" as any);
        di.register("all", (all: Mailer[]) => all);
      }`,
  });
  const di = new Container(join(root, "lib"), { defaults: { infer: "types" } });
  require(join(root, "main.ts")).default(di);

  expect(di.create("all")).toEqual(["smtp"]);
});

test("one may be a class from a file that the caller imports", () => {
  const files = {
    "extra.ts": `import type { Pool } from "./lib/db/pool"; export default class Extra { constructor(public it: Pool) {} }`,
  };
  const di = program(`import Renamed from "./extra"; di.register("extra", Renamed)`, files);

  expect(classOf(di.create("extra").it)).toBe("Pool");
});

test("one may be a class of a package, which then provides its own type", () => {
  const di = program(`import { BlockList as List } from "node:net";
      di.register({ blocked: { class: List, dependencies: [] }, guard: (list: List) => list })`);

  expect(classOf(di.create("guard"))).toBe("BlockList");
});

test.each([
  `di.register("made", (it: Pool) => ({ it }))`,
  `di.register("made", function (it: Pool) { return { it } })`,
  `di.register("made", class { constructor(public it: Pool) {} })`,
  `di.register({ made(it: Pool) { return { it } } })`,
  `di.register({ made: { factory(it: Pool) { return { it } } } })`,
  `di.register({ made: { class: class { constructor(public it: Pool) {} } } })`,
  `di.register([["made", (it: Pool) => ({ it })]])`,
  `di.register("made", function named(it: Pool) { return { it } })`,
  `class Local { constructor(public it: Pool) {} } di.register("made", Local)`,
  `class Local { constructor(public it: Pool) {} } di.register("made", class extends Local {})`,
  `const make = (it: Pool, ...more: string[]) => ({ it }); di.register("made", make)`,
])("one is found beside others of its shape: %s", (line) => {
  const di = program(`${line}; di.register("other", (it: Clock) => it);
    di.register({ third: { factory: (it: Clock) => it }, fourth: { class: class { constructor(it: Clock) {} } } })`);

  expect(classOf([di.create("made").it, di.create("other"), di.create("third")])).toEqual([
    "Pool",
    "Clock",
    "Clock",
  ]);
});

test.each([
  [
    `import { Extra } from "./extra"; di.register("made", Extra)`,
    `export class Extra { constructor(public it: Pool) {} }`,
  ],
  [
    `import * as all from "./extra"; di.register("made", all.make)`,
    `export const make = (it: Pool) => ({ it });`,
  ],
  [
    `import { parts } from "./extra"; di.register(parts)`,
    `export const parts = { made: (it: Pool) => ({ it }) };`,
  ],
  [`di.register("made", require("./extra").Extra)`, `export class Extra { constructor(public it: Pool) {} }`],
])("one is found through `%s`", (line, text) => {
  const di = program(line, { "extra.ts": `import type { Pool } from "./lib/db/pool"; ${text}` });

  expect(classOf(di.create("made").it)).toBe("Pool");
});

test("one may turn wiring by type on for itself", () => {
  const di = program(`di.register("made", { factory: (it: Pool) => it, infer: "types" })`, {}, {});

  expect(classOf(di.create("made"))).toBe("Pool");
});

test("a value provides the type of the constant that is written under its key", () => {
  const di = program(`interface Port { number: number } const port: Port = { number: 80 }; const same = port;
    di.register({ http: { value: same }, other: { value: 1 }, made: (it: Port) => it.number })`);

  expect(di.create("made")).toBe(80);
});

test("a wrapper whose parameters are hidden is refused, and `bind` cannot name them", () => {
  const di = program(
    `di.register("made", { factory: ((it: Pool) => it).bind(null), bind: { it: "@db/Pool" } })`,
  );

  expect(refusalOf(di, "made")).toContain("Declare `dependencies`, or name every parameter in `bind`.");
});

test("a definition does not receive itself, though it has the name of the type that it asks for", () => {
  const di = program(`di.register("cached/Pool", (it: Pool) => ({ it }))`);

  expect(classOf(di.create("cached/Pool").it)).toBe("Pool");
});

test("an override that asks for the class which it replaces gets that, and not a subclass", () => {
  const files = { "lib/big.ts": `import { Pool } from "./db/pool"; export class Big extends Pool {}` };
  const di = program(
    `di.override("db/Pool", (it: Pool) => ({ it })); di.override("Big", (it: Pool) => ({ it }))`,
    files,
  );

  expect([classOf(di.create("db/Pool").it), classOf(di.create("Big").it.it)]).toEqual(["Pool", "Pool"]);
});

test("invoke() refuses a function with a required parameter that nothing fills", () => {
  expect(() => program(`di.invoke((it: Pool, name: string) => it)`)).toThrow("Nothing fills `name: string`");
});

describe("a package's class provides the type by which it is imported", () => {
  const acme = {
    "node_modules/acme/index.js": `class Inner {} module.exports = { Alias: Inner, Client: Inner, Other: class Other {} };`,
    "node_modules/whole/index.js": `module.exports = class Whole {};`,
  };

  test.each([
    [`import { Other, Client } from "acme";`, "Client", "Inner"],
    [`import { Client as Renamed } from "acme";`, "Renamed", "Inner"],
    [`import * as acme from "acme";`, "acme.Other", "Other"],
    [`import Mine from "whole";`, "Mine", "Whole"],
  ])("%s", (imports, type, name) => {
    const body = `di.register({ client: { class: ${type}, dependencies: [] }, made: (it: ${type}) => it })`;

    expect(classOf(program(`${imports} ${body}`, acme).create("made"))).toBe(name);
  });
});
