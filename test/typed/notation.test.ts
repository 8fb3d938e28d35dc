// The many ways in which TypeScript lets a type, a member or a declaration be written.
import { join } from "node:path";
import Container from "../../src/index";
import { thrown } from "../support/errors";
import { library } from "../support/library";
import { openUnrun, outcomeOf, taking } from "./stand-ins";

const pool = {
  "heir.ts": "export default class Pool { query() {} }",
};
const importPool = `import Pool from "./heir";`;
const refusalOf = (di) => thrown(() => di.create("User")).message;

describe("a parameter's value has to be", () => {
  const head = `${importPool}
    const SIZES = [1, -2] as const, MIXED = ["a", 1] as const, LOOSE = ["a"], KEY = "id";
    const LEVELS = { low: 1, "very high": "top", 3: true } as const;
    const CHECKED = { low: 1 } as const satisfies object;
    const SETTINGS: { port: Port } = anything;
    type Port = number;
    type Brand<T> = T & { brand: 1 };
    interface Row<T = number> { id: string; size?: number; level: "a" | 1; item: T; [KEY]: boolean }
    class Entity {
      static id: boolean;
      static {}
      id = 1;
      get name(): string { return "" }
      set name(it: string | number) {}
      constructor(readonly code: string, readonly note?: string, readonly rank = 1) {}
    }
    declare enum Level { Low = +1, High = \`high\` }
    enum Flag { On = "on" }`;
  const SAMPLES = { string: "a", number: 1, boolean: true, undefined };
  const fitting = (written: string) => {
    const di = openUnrun({ ...pool, ...taking(`pool: Pool, value${written}`, head) });
    return Object.keys(SAMPLES).filter((sort) => {
      di.parameters.set("value", SAMPLES[sort]);
      return outcomeOf(di) === "given";
    });
  };

  test.each([
    [": `id-${number}`", "string"],
    [": true", "boolean"],
    [": (-1)", "number"],
    [" = 'a'", "string undefined"],
    [" = `a`", "string undefined"],
    [" = false", "boolean undefined"],
    [" = anything as number", "number undefined"],
    [" = !1", "string number boolean undefined"],
    [" = 1n", "string number boolean undefined"],
    [": keyof Row", "string number boolean undefined"],
    [": Level", "string number"],
    [": Flag.On", "string"],
    [": Brand<Brand<Brand<Brand<number>>>>", "number"],
    [": (typeof SIZES)[number]", "number"],
    [": (typeof MIXED)[number]", "string number"],
    [`: (typeof LEVELS)["low"]`, "number"],
    [`: (typeof LEVELS)["very high"]`, "string"],
    [": (typeof LEVELS)[3]", "boolean"],
    [": (typeof LEVELS)[keyof typeof LEVELS]", "string number boolean"],
    [`: (typeof CHECKED)["low"]`, "number"],
    [`: (typeof SETTINGS)["port"]`, "number"],
    [`: Row["id"]`, "string"],
    [`: Row["size"]`, "number undefined"],
    [`: Row["level"]`, "string number"],
    [`: Row<boolean>["item"]`, "boolean"],
    [`: Row["item"] | Row["id"]`, "string number"],
    [`: Entity["id"]`, "number"],
    [`: Entity["name"]`, "string"],
    [`: Entity["code"]`, "string"],
    [`: Entity["note"]`, "string undefined"],
    [`: Entity["rank"]`, "number"],
  ])("for `value%s`: %s", (written, sorts) => {
    expect(fitting(written).join(" ")).toBe(sorts);
  });
});

describe("a type is refused, with the reason:", () => {
  const head = `${importPool} import type { Server } from "node:http"; import type { Gone } from "./gone";
    const KEY = "id", SOME = ["a", Pool] as const, HOLES = ["a", ,] as const, PART = { id: 1, pool: new Pool() } as const;
    const SPREAD = { id: 1, ...PART } as const, LOOSE = { id: 1 }, ONE = 1 as const, CALLED = make() as const;
    interface Row { id: string; any: any; unknown: unknown; either: string | Pool; spare?: Pool; [KEY]: 1 }
    type Pair = [string, number];
    type Same<T> = T;
    type Growing<T> = Same<Growing<T[]>>;
    type There = Back; type Back = There;
    type Own = Own["id"];
    declare function make(): Pool;`;

  test.each([
    ...[
      `Row["any"]`,
      `Row["unknown"]`,
      `Row["either"]`,
      `Row["spare"]`,
      `Row["KEY"]`,
      `Row["missing"]`,
      "Row[keyof Row]",
      "Pair[0]",
      "Pair[string]",
      "{ id: string }[keyof Row]",
      "{ id: string; pool: Pool }[number]",
      "(string | number)[number]",
      `(string | number)["length"]`,
      `Server["timeout"]`,
      `(typeof Pool)["name"]`,
      "(typeof SOME)[number]",
      "(typeof HOLES)[number]",
      `(typeof PART)["id"]`,
      `(typeof SPREAD)["id"]`,
      `(typeof CALLED)["id"]`,
      "Own",
    ].map((type) => [type, "it is an indexed type"]),
    ["Pool extends Row ? 1 : 2", "it is a conditional type"],
    ["{ [K in keyof Row]: Pool }", "it is a mapped type"],
    ["this", "only a compiler can work it out"],
    ["There", "it is defined in terms of itself"],
    ["Growing<Pool>", "it is defined in terms of itself"],
    ["typeof Gone", 'the import "./gone" cannot be resolved'],
    ["Gone<Pool>", 'the import "./gone" cannot be resolved'],
    ["typeof make", "only a compiler can work out the type of make"],
    [`import("./self")`, "it is defined in terms of itself"],
  ])("%s: %s", (type, why) => {
    const self = { "self.d.ts": `import self = require("./self"); export = self;` };

    expect(refusalOf(openUnrun({ ...pool, ...self, ...taking(`it: ${type}`, head) }))).toContain(
      `cannot be followed: ${why}.`,
    );
  });

  test("a default that is built from an expression", () => {
    const di = openUnrun(taking("it = new (make())()"));

    expect(refusalOf(di)).toContain("cannot be followed: it is the result of an expression.");
  });
});

test.each([
  ["it: 1 |\n\t  2", "`it: 1 | 2`"],
  ["it = new gone.Pool()", "`it: gone.Pool`"],
  ["it = 1", "`it: number`"],
])("an error shows %j as %s", (parameter, shown) => {
  const head = `import * as gone from "./gone";`;
  const di = openUnrun(taking(parameter, head), { parameters: { it: "text" } });

  expect(refusalOf(di)).toContain(shown);
});

describe("a parameter gets the pool", () => {
  const modules = {
    "space.ts": `${importPool}
      export namespace outer { export type Shown = Pool; type Hidden = Pool; export namespace inner { export type Deep = Shown } }
      export namespace outer { export type Later = Shown }
      export namespace a.b.c { export type Deep = Pool }
      export declare namespace ambient { type Plain = Pool; namespace inner { type Deep = Pool } }
      export import Short = outer.Shown;
      import Private = outer.Shown;
      declare module "elsewhere";
      declare module "other" { type Pool = string }
      declare global { type Pool = string }
      type Local = Pool;
      export { Local as "a name", Local as Renamed };
      export * as all from "./heir";
      export default Local;`,
    "whole.d.ts": `${importPool} declare namespace whole { type Inside = Pool } export = whole;`,
    "declared.d.ts": `${importPool} export namespace outer { type Plain = Pool; namespace inner { type Deep = Pool } }`,
    "main.d.ts": `${importPool} declare namespace main { type Inside = Pool } export default main;`,
    "nameless.d.ts": `${importPool} export default interface Nameless extends Pool {}`,
  };
  const outcome = (parameter: string, head = "", typeParameters = "") =>
    outcomeOf(
      openUnrun({
        ...pool,
        ...modules,
        ...taking(parameter, `${importPool} import * as space from "./space"; ${head}`, typeParameters),
      }),
    );

  test.each([
    ["it?: space.outer.Shown"],
    ["it?: space.outer.Later"],
    ["it?: space.outer.inner.Deep"],
    ["it?: space.a.b.c.Deep"],
    ["it?: space.ambient.Plain"],
    ["it?: space.ambient.inner.Deep"],
    ["it?: space.Short"],
    ["it?: space.Renamed"],
    ["it?: space.default"],
    ["it?: space.all.default"],
    ["it?: Quoted", `import { "a name" as Quoted } from "./space";`],
    [`it?: import("./whole").Inside`],
    ["it?: main.Inside", `import main from "./main";`],
    [`it?: import("./declared").outer.Plain`],
    [`it?: import("./declared").outer.inner.Deep`],
    [`it?: typeof import("./heir").default`],
    ["it?: Whole", `import Whole = require("./heir");`],
    ["it?: own.Inner", "namespace own { export type Inner = Pool }"],
    ["it?: own.Inner", "namespace own { const Pool = 1; export type Inner = Pool }"],
    ["it?: own.Inner", "namespace own { namespace Pool {} export type Inner = Pool }"],
    ["it?: own.Inner", "namespace own { interface space {} export type Inner = space.Short }"],
    ["it?: own.Inner", "namespace own { class space {} export type Inner = space.Short }"],
    ["it?: own.Inner", "namespace own { interface Pool {} export type Inner = typeof Pool }"],
    ["it?: typeof own.Inner", "namespace own { export import Inner = Pool }"],
    ["it?: Pool", "function Other() {} declare global { class Pool {} }"],
    ["it?: Same<Same<Pool>>", "type Same<T> = T;"],
    ["it?: Second<string>", "type Second<A, B = Pool, C = B> = C;"],
    ["it?: readonly Pool[]"],
    ["it?: ReadonlyArray<Pool>"],
    ["it?: globalThis.Array<Pool>"],
    ["it?: (Pool)"],
    ["it?: { (): Pool }"],
    ["it?: { new (): Pool }"],
    ["it?: (this: Window) => Pool"],
    ["it = new Pool()"],
    ["it = <Pool>anything"],
    ["it = anything as space.Short"],
    ["private readonly it?: Pool"],
    ["@inject() it?: Pool"],
  ])("as `%s` %s", (parameter, head = "") => {
    expect(outcome(parameter, head)).toBe("given");
  });

  test.each([
    ["it?: Pool", "<Pool>", /^nothing$/],
    ["it?: space.Short", "<space>", /^given$/],
    [`it?: import("./space").Short`, "<Short>", /^given$/],
    ["it?: <Pool>() => Pool", "", /^nothing$/],
    ["it?: new <Pool>() => Pool", "", /^nothing$/],
    ["it?: { (): Pool; size: 1 }", "", /^nothing$/],
    ["it?: { open(): Pool }", "", /^nothing$/],
    ["it?: new <T>() => Pool", "", /^given$/],
    ["it?: Array", "", /^nothing$/],
    [`it?: import("./nameless").default`, "", /^nothing$/],
    ["it?: space.outer.Hidden", "", /"Hidden" is not exported/],
    ["it?: space.Private", "", /"Private" is not exported/],
    ["it?: space.Local", "", /"Local" is not exported/],
    ["it?: space.global.Pool", "", /"global" is not exported/],
    ["it?: space.other.Pool", "", /"other" is not exported/],
  ])("or not, as `%s` of User%s: %s", (parameter, typeParameters, expected) => {
    expect(outcome(parameter, "", typeParameters)).toMatch(expected);
  });
});

describe("a destructured parameter", () => {
  const fieldsOf = (parameter: string, head = "") => {
    const [got] = openUnrun({ ...pool, ...taking(parameter, importPool + head) }).create("User").got;
    return Object.keys(got).filter((name) => got[name]);
  };

  test.each([
    ["{ a }: { a: Pool; b: Pool }", ["a"]],
    ["{ a, b, ...more }: { a: Pool; b: Pool; c: Pool }", ["a", "b", "c"]],
    ["{ ...all }: { a: Pool; set b(it: Pool) }", ["a"]],
    [`{ "a-b": one, 2: two }: { "a-b": Pool; 2: Pool }`, ["2", "a-b"]],
    ["{}: { a: Pool }", []],
  ])("`%s` gets %j", (parameter, fields) => {
    expect(fieldsOf(parameter)).toEqual(fields);
  });

  test("of a class's type gets its fields, and no static ones", () => {
    const needs = "class Needs { static z: Pool; static {} a = new Pool(); get b(): Pool { return this.a } }";

    expect(fieldsOf("{ ...all }: Needs", needs)).toEqual(["a", "b"]);
  });

  test.each([
    ["{ [a]: it }: { a: Pool }", "its fields cannot be read"],
    ["{ a }: { [a]: Pool }", "its fields cannot be read"],
    ["{ a, open }: { a: Pool; open(): void }", "Nothing fills `open: a method`"],
    ["{ a, size }: { a: Pool; size?: number } = DEFAULTS", "Nothing fills `size: number`"],
  ])("`%s` is refused: %s", (parameter, why) => {
    expect(() => fieldsOf(parameter)).toThrow(why);
  });
});

describe("a class", () => {
  const opened = (text: string, more = {}) => openUnrun({ ...pool, ...more, "user.ts": importPool + text });
  const argumentsOf = (text: string) => opened(text).create("User").got.length;

  test.each(["Map<string, Pool>", "globalThis.Map", "Array<Pool>"])(
    "that extends %s takes nothing",
    (base) => {
      expect(argumentsOf(`export default class User extends ${base} {}`)).toBe(0);
    },
  );

  test.each([
    ["...args: unknown[]", 1],
    ["...args: never", 1],
    ["...args", 1],
    ["...names: string[]", 0],
  ])("whose constructor takes `%s` gets %i of the dependencies of its base", (parameters, count) => {
    const text = `class Base { constructor(pool: Pool) {} } export default class User extends Base { constructor(${parameters}) {} }`;

    expect(argumentsOf(text)).toBe(count);
  });

  test.each([
    "class Base extends User {} export default class User extends Base {}",
    "export default class User extends User {}",
    "export default class User extends Undeclared {}",
    "interface Base {} const Base = make(); export default class User extends Base {}",
    "type Base = Map<1, 1>; const Base = make(); export default class User extends Base {}",
    `import { Client } from "db"; export default class User extends Client {}`,
    "export default class User extends this.#bases.first {}",
    "export default class User extends bases[Map] {}",
  ])("is refused where its constructor cannot be reached: %s", (text) => {
    const di = opened(text, { "node_modules/db/index.js": "" });

    expect(refusalOf(di)).toContain("inherits its constructor from a class that cannot be read");
  });

  test("is not overloaded by the signatures of a method, nor closed by a private one", () => {
    const text = `export default class User { private a(); private a(b?: 1) {} constructor(pool: Pool) {} }`;

    expect(argumentsOf(text)).toBe(1);
  });

  test.each([
    "const User = class { constructor(pool: Pool) {} }; export default User;",
    "export default (class { constructor(pool: Pool) {} });",
    "export default class { constructor(pool: Pool) {} }",
    "class User { constructor(pool: Pool) {} } export = User;",
    "class User { constructor(pool: Pool) {} } const Same = User, Again = Same; export { Again as default };",
    "export @sealed class Other {} export default class User { constructor(pool: Pool) {} }",
    "export default @sealed class User { constructor(pool: Pool) {} }",
    "@sealed export default class User { @a.b()() accessor size = 1; constructor(@inject() pool: Pool) {} }",
    `import defer * as late from "./heir"; export default class User { constructor(pool: Pool) {} }`,
    `import data from "./data.json" assert { type: "json" }; export default class User { constructor(pool: Pool) {} }`,
    "let twice; let twice; export default class User { constructor(pool: Pool) { <Pool>twice; } }",
    "export default class User { constructor(pool: Pool) {} } await ready;",
  ])("may be written `%s`", (text) => {
    expect(argumentsOf(text)).toBe(1);
  });

  test.each([
    "protected constructor(pool: Pool) {}",
    "private constructor(pool: Pool); constructor(name: string); constructor(it: any) {}",
  ])("is never built if it has `%s`", (constructor) => {
    expect(refusalOf(opened(`export default class User { ${constructor} }`))).toContain(
      "has a private or protected constructor",
    );
  });

  test("is overloaded by two signatures, and not by one above its body", () => {
    const withBody = (signatures: string) =>
      `export default class User { ${signatures} constructor(it: any) {} }`;

    expect(outcomeOf(opened(withBody("constructor(pool: Pool);")))).toBe("given");
    expect(outcomeOf(opened(withBody("constructor(pool: Pool); constructor();")))).toContain("is overloaded");
  });

  test("may hold JSX in a .tsx file", () => {
    const text = `${importPool} export default class User { constructor(pool: Pool) { <p>{pool}</p>; } }`;

    expect(outcomeOf(openUnrun({ ...pool, "user.tsx": text }))).toBe("given");
  });

  test.each([
    ["@inject pool: Pool", 1],
    ["@multiInject(Pool) pool: Pool", 1],
    ["@lazyInject(Pool) pool: Pool", 1],
    ["@Autowired() pool: Pool", 1],
    ["@optional() @inject(Pool) pool: Pool", 1],
    ["@inject(Pool) static pool: Pool", 0],
    ["@reinject() pool: Pool", 0],
    ["@notAutowired() pool: Pool", 0],
    ["@autowiredBy() pool: Pool", 0],
    ["@(make()()) pool: Pool", 0],
  ])("with the property `%s` has %i warnings", (property, count) => {
    expect(opened(`export default class User { ${property} }`).check({ strict: true })).toHaveLength(count);
  });
});

test.each([
  "interface A extends B {} interface B extends A, Port {} export default class Heir implements A {}",
  "interface A<T> extends A<T[]>, Port {} export default class Heir implements A<1> {}",
  "type A = B & Port; type B = A & {}; export default class Heir implements A {}",
  "interface Heir extends Port {} export default class Heir {}",
  "export default class Heir implements Port {} interface Heir { size: 1 }",
])("`%s` provides `Port`", (text) => {
  const head = `import type { Port } from "./port";`;
  const di = openUnrun({
    "port.ts": "export interface Port { open(): void }",
    "heir.ts": head + text,
    ...taking("it?: Port", head),
  });

  expect(outcomeOf(di)).toBe("given");
});

describe("a type from elsewhere", () => {
  const spaces = `import type { one, two } from "./spaces";`;
  const serves = (given: string, wanted: string) =>
    outcomeOf(
      openUnrun({
        "node_modules/db/index.js": "",
        "node_modules/db/index.mjs": "",
        "spaces.ts": ["one", "two"]
          .map(
            (name) =>
              `export namespace ${name} { export interface Port { open(): void } export enum Size { Big } }`,
          )
          .join(" "),
        "script.js": "",
        "script.mjs": "",
        "made.ts": `${spaces} import db from "db"; export default (): ${given} => anything;`,
        ...taking(`it?: ${wanted}`, `${spaces} import * as db from "db";`),
      }),
    );

  test.each([
    ["db.Pool", "db.Pool", "given"],
    ["db.a.Pool", "db.a.Pool", "given"],
    ["db.a.Pool", "db.b.Pool", "nothing"],
    ["db.a.bc", "db.ab.c", "nothing"],
    ["db", `import("db")`, "given"],
    [`import("./script.js").Pool`, `import("./script").Pool`, "given"],
    [`import("./script.js").Pool`, `import("./script.mjs").Pool`, "nothing"],
    [`import("db/index.js").Pool`, `import("db/index").Other`, "nothing"],
    ["one.Port", "one.Port", "given"],
    ["one.Port", "two.Port", "nothing"],
    ["one.Size.Big", "one.Size.Big", "given"],
    ["one.Size.Big", "two.Size.Big", "nothing"],
    ["Storage", "globalThis.Storage", "given"],
  ])("that is made as %s and asked for as %s is %s", (given, wanted, expected) => {
    expect(serves(given, wanted)).toBe(expected);
  });

  test.each([
    [`import type { a } from "node:net";`, "a.b.Socket", "Socket"],
    [`import type { Socket as Renamed } from "node:net";`, "Renamed", "Socket"],
    [`import type Mine from "node:net";`, "Mine", "Mine"],
    ["", `import("node:net")`, "default"],
    [`import type { Socket } from "node:net"; type Line = Socket; type Wire = Line;`, "Wire", "Wire"],
    [`import type { Socket } from "node:net"; type Line = Socket; type Wire = Line;`, "Wire", "Line"],
  ])("after `%s`, %s is served by a definition called %s", (head, type, key) => {
    const di = openUnrun(taking(`it?: ${type}`, head), { components: { [key]: { value: 1 } } });

    expect(outcomeOf(di)).toBe("given");
  });
});

test("a lazy library finds a component that its file passes on with `export *`", () => {
  const root = library({
    "far.js": "exports.Pool = class Pool {};",
    "far.d.ts": "export declare class Pool { query(): void }",
    "lib/pool.js": `module.exports = { ...require("../far") };`,
    "lib/pool.d.ts": `export * from "../far";`,
    "lib/user.js": "exports.User = class User { constructor(it) { this.it = it } };",
    "lib/user.d.ts": `import type { Pool } from "../far"; export declare class User { constructor(it?: Pool) }`,
  });
  const di = new Container(join(root, "lib"), { lazy: true, defaults: { infer: "types" } });

  expect(di.create("User").it.constructor.name).toBe("Pool");
});

describe("`typeof` a class outside the library", () => {
  const classIn = (declarations: string) => {
    const root = library({
      "rows.js": `exports.Renamed = class Row {}; exports.Other = class Other {}; exports.Row = class Far {};`,
      "rows.d.ts": `declare class Row {} declare class Other {} ${declarations}`,
      "lib/user.js": "exports.User = class User { constructor(it) { this.it = it } };",
      "lib/user.d.ts": `import type { Held } from "../rows"; export declare class User { constructor(it?: Held) }`,
    });
    return new Container(join(root, "lib"), { defaults: { infer: "types" } }).create("User").it;
  };

  test("is taken from the export that holds it, whatever that is called", () => {
    const declarations = `export type Held = typeof Row; export { Row as Renamed, Other }; export { Row } from "./far";`;

    expect(classIn(declarations).name).toBe("Row");
  });

  test("is not there if its module does not export it", () => {
    expect(classIn("export type Held = typeof Row; export { Other };")).toBeUndefined();
  });
});

test.each([
  ["size = 2 - 1", "a"],
  ["size = !0", true],
  ["size: 1n | 2n = 1n", 1n],
])("the parameter `%s` takes %p", (parameter, size) => {
  const di = openUnrun(
    { ...pool, ...taking(`pool: Pool, ${parameter}`, importPool) },
    { parameters: { size } },
  );

  expect(outcomeOf(di)).toBe("given");
});

test.each([
  ["it = [] as Lost[]", "The type of `it: Lost[]`"],
  ["it = new (anything())(1)", "The type of `it: new (anything())(1)`"],
  ["it = new (anything())()", "it is the result of an expression"],
  ["it: Lost  |\n  undefined", "`it: Lost | undefined`"],
  ["it: Endless", "it is defined in terms of itself"],
  ["it: outer.inner.Hidden", '"Hidden" is not exported'],
])("`%s` is refused with %j", (parameter, words) => {
  const head = `import { Lost } from "./lost";
    type Same<T> = T; type Endless = Same<Endless>;
    namespace outer { export namespace inner { interface Hidden { open(): void } } }`;

  expect(refusalOf(openUnrun(taking(parameter, head)))).toContain(words);
});

test.each([
  "class Line { constructor(price: Price, parent: Line) {} } class Price { constructor(cents: number) {} }",
  `class Line { constructor(kind: Extract<"a" | "b", "a">) {} }`,
  "class Line { constructor(cents: 1n) {} }",
])("a class that takes the `Line` of `%s` is data", (head) => {
  expect(openUnrun(taking("line: Line", head), { defaults: { singleton: true } }).check()).toEqual([]);
});
