// Parameters that would get `undefined`, and the many ways in which code says that it can do without one.
import { join } from "node:path";
import Container, { WiringError } from "../../src";
import { library } from "../support/library";
import { saying, warningsOf } from "./warnings";

/** A library whose one file exports `source` as a singleton. */
const singleton = (source: string, more = "") =>
  new Container(library({ "a.js": `exports.singleton = true; ${more}\nexports.default = ${source};` }));

class Orders {
  constructor(readonly db) {}
}

test("a warning is a WiringError that only a strict check returns, after the problems", () => {
  const dir = library({
    "a.js": "exports.singleton = true; exports.default = class A { constructor(db) { this.db = db; } }",
    "b.js": "exports.dependencies = ['@Missing']; exports.default = class B {}",
  });
  const di = new Container(dir);

  expect(di.check()).toMatchObject([{ code: "NOT_FOUND" }]);
  expect(di.check({ strict: false })).toMatchObject([{ code: "NOT_FOUND" }]);
  expect(di.graph().problems).toMatchObject([{ code: "NOT_FOUND" }]);
  expect(di.check({ strict: true })).toMatchObject([
    { code: "NOT_FOUND" },
    { code: "WARNING", chain: ["A"], file: join(dir, "a.js") },
  ]);
  expect(di.check({ strict: true })[1]).toBeInstanceOf(WiringError);
});

test("a misspelt option of check is refused, and an argument that is no object is ignored", () => {
  expect(() => new Container().check({ strikt: true } as never)).toThrow('Did you mean "strict"?');
  expect(new Container().check(0 as never)).toEqual([]);
});

test.each([
  ["class A { constructor(db) { this.db = db; } }", '"db"'],
  ["class A { constructor(db, log) { db.open(); this.log = log; } }", '"db", "log"'],
  ["class A { #db; constructor(db) { this.#db = db; } all() { return this.#db.all(); } }", '"db"'],
  ["class A { constructor({ db, log }) {} }", '"{ db, log }"'],
  ["class A { constructor([first]) {} }", "1"],
  ["class A { constructor(options) { this.port = options.port; } }", '"options"'],
  ["class A { constructor(db) { if (!db) throw new Error('no db'); } }", '"db"'],
  ["class A { constructor(db, size = 2) { this.db = db; } }", '"db"'],
  ["class A { constructor(size = 2, db) { this.db = db; } }", '"db"'],
  ["class A { text = 'constructor(x)'; /* constructor(y) */ constructor(db) { this.db = db; } }", '"db"'],
  ["class A { is = /[({]/; at = `${`}`}`; constructor(db) { this.db = db; } }", '"db"'],
  ["class A extends class { constructor(db) { this.db = db; } } {}", '"db"'],
  [
    "class A extends class { constructor(db) { db.open(); } } { constructor(...all) { super(...all); } }",
    '"db"',
  ],
  [
    "class A extends class { constructor(db) { db.open(); } } { constructor() { super(...arguments); } }",
    '"db"',
  ],
  [
    "class A extends class { constructor(db) { db.open(); } } { constructor(pool) { super(pool); } }",
    '"pool"',
  ],
  ["function A(db) { this.db = db; }", '"db"'],
  ["(db) => ({ all: () => db.all() })", '"db"'],
  ["async db => new Map([['db', db]])", '"db"'],
  ["(url) => connect(url)", '"url"'],
  ["(db) => ({ db })", '"db"'],
  ["class A { constructor(db) { Object.assign(this, { db }); } }", '"db"'],
  ["class A { constructor(db, log) { Object.assign(this, { db, log, size: 2 }); } }", '"db", "log"'],
  ["class A { constructor(db) { this.db = db; } has(id) { return id && this.db.has(id); } }", '"db"'],
  ["class A { constructor(db) {} }", '"db"'],
  ["class A { constructor(db, log) { if (!db || !log) throw new Error('no'); } }", '"db", "log"'],
  ["class A { constructor(url) { if (typeof url !== 'string') throw new Error('no'); } }", '"url"'],
  ["class A { constructor(db) { if (!(db instanceof Map)) throw new Error('no'); } }", '"db"'],
  ["class A { constructor(key) { this.key = key; } fits(given) { return given === this.key; } }", '"key"'],
  ["(key) => (given) => { if (key !== given) throw new Error('no'); }", '"key"'],
])("nothing fills the singleton %s", (source, names) => {
  expect(warningsOf(singleton(source))).toEqual(saying(`${names}, which will be undefined`));
});

test.each([
  "class A { constructor(size = 2, { ttl } = {}, ...rest) {} }",
  "class A { constructor(log) { this.log = log || console; } }",
  "class A { constructor(log) { this.log = log ?? console; } }",
  "class A { constructor(log) { if (log) log.info('up'); } }",
  "class A { constructor(log) { log?.info('up'); } }",
  "class A { constructor(log) { this.log = log; } say() { this.log?.info('hi'); } }",
  "class A { constructor(log) { this.log = log; } say() { if (this.log) this.log.info('hi'); } }",
  "class A { constructor(size) { this.size = typeof size === 'number' ? size : 2; } }",
  "class A { constructor(size) { if (size === undefined) size = 2; this.size = size; } }",
  "class A { constructor(settings) { this.settings = { ttl: 1, ...settings }; } }",
  "class A { constructor(settings) { this.settings = Object.assign({ ttl: 1 }, settings); } }",
  "class A { constructor(entries) { this.map = new Map(entries); } }",
  "class A { constructor(options) { this.options = options; } }",
  "class A { constructor(_unused) {} }",
  "class A { constructor(log) { this.log = log; } say() { var _a; (_a = this.log) === null || _a.info(); } }",
  "class A { constructor(log) { this.log = log; } say() { const { log } = this; if (log) log.info(); } }",
  "class A { constructor(log) { this.log = log; } say() { const out = this.log; out?.info(); } }",
  "class A { constructor(log) { Object.assign(this, { log }); } say() { this.log?.info(); } }",
  "class A { /** @param {string} [name] */ constructor(name) { this.name = name; } }",
  "class A { /** @param {string=} name */ constructor(name) { this.name = name; } }",
  "class A extends require('node:events') {}",
  "class A extends require('node:stream').Transform { constructor(settings) { super(settings); } }",
  "class A extends Map {}",
  "class A { constructor(url) { if (url && typeof url !== 'string') throw new Error('no'); } }",
  "class A { constructor(mode) { this.isQuick = mode === 'quick'; } }",
  "class A { constructor(log) { this.log = void 0 === log ? console : log; } }",
  "class A extends class { constructor(log) { this.log = log; } } { say() { this.log?.info(); } }",
  "class A extends Error { constructor(message) { super(message); } }",
  "class A extends class { constructor(db) { db.open(); } } { constructor() { super({ open() {} }); } }",
  "function A(size) { this.size = arguments.length ? size : 2; }",
  "function (settings) { settings = settings || {}; return settings.port; }",
  "require('node:http').createServer",
])("the singleton %s can do without its parameters", (source) => {
  expect(warningsOf(singleton(source))).toEqual([]);
});

test.each([
  ["name?: string", 0],
  ["name: string | undefined", 0],
  ["name: (() => string) | undefined", 0],
  ["name: Map<string, number> | undefined", 0],
  ["name:\n | string\n | undefined", 0],
  ["name: string", 1],
  ["name: Promise<void>", 1],
  ["name: () => string | undefined", 1],
])("compiled output whose declarations say %s has %i warnings", (parameter, count) => {
  const dir = library({
    "a.js": "exports.singleton = true; exports.A = class A { constructor(name) { this.name = name; } };",
    "a.d.ts": `export declare class A { constructor(${parameter}); }`,
  });

  expect(warningsOf(new Container(dir))).toHaveLength(count);
});

test("a factory's optional parameter is seen in a file that also declares a class", () => {
  const dir = library({
    "a.js": "exports.singleton = true; exports.default = (prefix) => ({ prefix });",
    "a.d.ts":
      "declare class Cache { constructor(size: number); }\nexport default function (prefix?: string): Cache;",
  });

  expect(warningsOf(new Container(dir))).toEqual([]);
});

test.each([
  ['import type { Options } from "./options.js";', 0],
  ["interface Options { db: number; name: string }", 1],
])("a field that is only kept, where the file says %s, has %i warnings", (options, count) => {
  const dir = library({
    "a.js": `exports.singleton = true; exports.dependencies = { db: 1 };
      exports.A = class A { constructor({ db, name }) { this.name = name; } };`,
    "a.d.ts": `${options}\nexport declare class A { constructor({ db, name }: Options); }`,
  });

  expect(warningsOf(new Container(dir))).toHaveLength(count);
});

test("compiled output without declarations goes by its source", () => {
  const dir = library({
    "tsconfig.json": `{ "compilerOptions": { "outDir": "dist", "rootDir": "src" } }`,
    "src/a.ts": "export class A { constructor(private db: Db, private name?: string) {} }",
    "dist/a.js":
      "exports.singleton = true; exports.A = class A { constructor(db, name) { this.db = db; this.name = name; } };",
  });

  expect(warningsOf(new Container(join(dir, "dist")))).toEqual(saying('the parameter "db",'));
});

test("a package's class is taken to need only what its code reaches into", () => {
  const dir = library({
    "node_modules/client/index.js": `
      exports.Client = class Client { constructor(port, host) { this.parse(port, host); } };
      exports.Pool = class Pool { constructor(client) { client.open(); } };`,
  });
  const module = join(dir, "node_modules/client/index.js");
  const di = new Container([], { defaults: { lifetime: "singleton" } }).register({
    Client: { module, export: "Client" },
    Pool: { module, export: "Pool" },
  });

  expect(warningsOf(di)).toEqual(saying('"client"'));
});

test.each([
  ["exports.dependencies = [1];", "(db, log) => log.info(db)", ['"log"']],
  ["exports.dependencies = [1, 2];", "(db, log) => log.info(db)", []],
  ["exports.dependencies = { db: 1 };", "({ db, log, size = 2 }) => log.info(db)", ['"log"']],
  ["exports.dependencies = { db: 1 };", "({ db, log } = {}) => db", []],
  ["exports.wiring = { bind: { log: 1 } };", "(db, log) => db.open(log)", ['"db"']],
])("with %s the singleton %s lacks %j", (wiring, source, names) => {
  expect(warningsOf(singleton(source, wiring))).toEqual(saying(...names));
});

test("a scoped component has no caller either", () => {
  const di = new Container().register("Orders", { class: Orders, lifetime: "scoped" });

  expect(warningsOf(di)).toEqual(saying("it is scoped"));
});

test.each([
  ["Orders", []],
  [{ lazy: "Orders" }, []],
  ["@Orders", ['"Shop" asks for its instance']],
  ["#part", ['"Shop" asks for its instance']],
  ["@Sales", ['"Shop" asks for its instance']],
])("a transient that is asked for as %j gives %j", (reference, warnings) => {
  const di = new Container().register({
    Orders: { class: Orders, tags: ["part"] },
    Sales: { alias: "Orders" },
    Shop: { factory: () => 1, dependencies: [reference] },
  });

  expect(warningsOf(di)).toEqual(saying(...warnings));
});

test("the arguments of singleton() fill parameters", () => {
  const di = new Container().register("Orders", { class: Orders, lifetime: "singleton" });
  di.singleton("Orders", "db");

  expect(warningsOf(di)).toEqual([]);
});

test("an included component is named by its key here", () => {
  const shop = new Container().register("Orders", { class: Orders, lifetime: "singleton" });

  expect(new Container().include(shop, { as: "shop" }).check({ strict: true })).toMatchObject([
    { code: "WARNING", chain: ["shop/Orders"] },
  ]);
});

test("allow says that it is meant, in a definition, a file, a group or the defaults", () => {
  const allow = ["unfilled"] as const;
  const source = "exports.singleton = true; exports.default = (db) => db.open();";

  expect([
    warningsOf(new Container().register("Orders", { class: Orders, lifetime: "singleton", allow })),
    warningsOf(new Container(library({ "a.js": `${source} exports.wiring = { allow: ["unfilled"] };` }))),
    warningsOf(new Container(library({ "a.js": source }), { groups: { all: { match: "*.js", allow } } })),
    warningsOf(new Container(library({ "a.js": source }), { defaults: { allow } })),
  ]).toEqual([[], [], [], []]);
  expect(
    warningsOf(new Container(library({ "a.js": source }), { defaults: { allow: ["duplicate"] } })),
  ).toHaveLength(1);
});

describe('under a default of infer: "names"', () => {
  const open = (wiring: object) =>
    new Container([], { defaults: { infer: "names" } }).register({
      "disk/Store": { value: 1 },
      Clock: { value: 2 },
      Report: { factory: (store, clock) => [store, clock], ...wiring },
    });

  test("a map in infer, which leaves the other parameters empty, is to be bind", () => {
    expect(warningsOf(open({ infer: { store: "@disk/Store" } }))).toEqual([
      expect.stringMatching(/nothing is injected for the parameter "clock"\. Move the map to `bind`/),
    ]);
  });

  test.each([{ bind: { store: "@disk/Store" } }, { infer: { store: "@disk/Store", clock: "@Clock" } }])(
    "%j fills them all",
    (wiring) => expect(warningsOf(open(wiring))).toEqual([]),
  );
});
