import { AsyncLocalStorage } from "node:async_hooks";
import { execFileSync } from "node:child_process";
import { EventEmitter } from "node:events";
import { Readable } from "node:stream";
import { inherits } from "node:util";
import { transformSync } from "esbuild";
import ts from "typescript";
import Container from "../../src";
import { thrown } from "../support/errors";
import { library } from "../support/library";

/** Evaluated from text, so that no compiler changes the source under test. */
const evaluate = (source: string, scope = {}) =>
  new Function(...Object.keys(scope), `return (${source}\n)`)(...Object.values(scope));

const isClass = (target) => /^\p{Lu}/u.test(target.name) || /^class[ {]/.test(String(target));

function container(target, infer: unknown = "names") {
  return new Container([], {
    parameters: { port: 80 },
    components: {
      "store/Db": { value: "DB" },
      log: { value: "LOG" },
      subject: { [isClass(target) ? "class" : "factory"]: target, infer },
    } as never,
  });
}

const create = (source: string, infer?: unknown, ...args: unknown[]) =>
  container(evaluate(source), infer).create<{ got: unknown }>("subject", ...args);

test("nothing is inferred unless it is asked for", () => {
  expect(
    new Container()
      .register("subject", (log) => [log])
      .register("log", { value: 1 })
      .create("subject"),
  ).toEqual([undefined]);
});

test("declared dependencies, even none, beat inference, and infer: false turns a default off", () => {
  const di = new Container(
    library({
      "db.js": "module.exports = class Db {}",
      "a.js": "module.exports = class A { constructor(db) { this.got = db } }",
      "b.js": "module.exports = class B { static dependencies = []; constructor(db) { this.got = db } }",
      "c.js":
        "module.exports = class C { static wiring = { infer: false }; constructor(db) { this.got = db } }",
    }),
    { defaults: { infer: "names" } },
  );

  expect(di.inject(["@A", "@B", "@C"])).toEqual([{ got: {} }, { got: undefined }, { got: undefined }]);
});

describe('"names"', () => {
  test.each([
    "class A { constructor(db, log) { this.got = [db, log] } }",
    "class A { constructor(/* a, b) */ db, // c, d)\n log,) { this.got = [db, log] } }",
    "class A { x = 'constructor(no)'; y = /constructor(no)/; 'constructor'(db, log) { this.got = [db, log] } }",
    "class A { inner() { return class { constructor(no) {} } } constructor(db, log) { this.got = [db, log] } }",
    "class A { static constructor(no) {} ['constructor'](no) {} constructor(db, log) { this.got = [db, log] } }",
    "class A extends (class { constructor(no) {} }) { constructor(db, log) { super(); this.got = [db, log] } }",
    "class A { #db; static { } constructor(db, log) { this.#db = db; this.got = [this.#db, log] } }",
    "class A { constructor(db = [1, (2, 3)], log = { a: ')', b: `${','}` }) { this.got = [db, log] } }",
    "class A { constructor($db, $log, ...rest) { this.got = [$db, $log, ...rest] } }",
    "class A { constructor({ db, log: renamed, ...rest }) { this.got = [db, renamed] } }",
    "class A { constructor({ 'db': first }, { $log }) { this.got = [first, $log] } }",
    "function A(db, log) { this.got = [db, log] }",
    "function (db, log) { with ({}) return { got: [db, log], old: 010 } }",
    "(db, log) => ({ got: [db, log] })",
    "({ make(db, log) { return { got: [db, log], unused: () => super.x } } }).make",
    "({ ['ma' + 'ke'](db, log) { return { got: [db, log] } } }).make",
    "({ class(db, log) { return { got: [db, log] } } }).class",
    "(class { static #make(db, log) { return { got: [db, log] } } static make = this.#make }).make",
    "(class { static #x; static make = (db, log) => ({ got: [db, log], x: this.#x, y: new.target }) }).make",
    "class A { static toString() { return 'class { constructor(no) {} }' } constructor(db, log) { this.got = [db, log] } }",
  ])("reads %s", (source) => {
    expect(create(source).got).toEqual(["DB", "LOG"]);
  });

  test("reads an arrow without brackets, an async function and a generator", async () => {
    expect(create("db => [db]")).toEqual(["DB"]);
    expect(await container(evaluate("async (db) => await db")).createAsync("subject")).toBe("DB");
    expect([
      ...container(evaluate("function* (db) { yield db }")).create<Iterable<string>>("subject"),
    ]).toEqual(["DB"]);
  });

  test("reads a class of an ES module that uses import.meta and top-level await", () => {
    const program = `
      import { createRequire } from "node:module";
      const Container = createRequire(import.meta.url)(${JSON.stringify(require.resolve("../../src"))});
      class A extends (await Object) { constructor(port) { super(); this.got = [port, typeof import.meta.url] } }
      const di = new Container([], { parameters: { port: 80 } }).register("a", { class: A, infer: "names" });
      process.stdout.write(di.create("a").got.join());`;
    const output = execFileSync(process.execPath, ["--import=tsx", "--input-type=module", "-e", program]);

    expect(String(output)).toBe("80,string");
  });

  test("finds a scope value, a parameter or a component, and the caller's arguments follow", () => {
    const di = container(evaluate("(request, port, db, ...rest) => [request, port, db, rest]"));

    expect(di.scope({ request: "R" }).create("subject", 1, 2)).toEqual(["R", 80, "DB", [1, 2]]);
  });

  test("a default makes a name optional", () => {
    expect(
      create("(db = 1, cache = 2, { size = 3, log }, { other } = {}) => [db, cache, size, log, other]"),
    ).toEqual(["DB", 2, 3, "LOG", undefined]);
  });

  test("a name that finds nothing, or two things, is an error", () => {
    const two = container(evaluate("(db) => db")).register("other/Db", { value: 2 });

    expect(thrown(() => create("(cache) => cache")).code).toBe("NOT_FOUND");
    expect(thrown(() => two.create("subject")).code).toBe("AMBIGUOUS");
  });

  test.each(["(db, [first]) => first", "(db, { ['l' + 'og']: log }) => log"])(
    "%s has no name to go by",
    (source) => {
      expect(thrown(() => create(source)).message).toMatch(/Parameter 2 .* Declare `dependencies`/);
    },
  );
});

describe("inheritance", () => {
  const Base = evaluate("class Base { constructor(db) { this.got = [db] } }");
  const Old = evaluate("function Old(db) { this.got = [db] }");
  const got = (source: string) =>
    container(evaluate(source, { Base, Old, inherits })).create<{ got: unknown }>("subject").got;

  test.each([
    "class A extends Base {}",
    "class A extends (class extends Base {}) { x = 1 }",
    "class A extends Old {}",
    "class A extends Base { constructor(...args) { super(...args) } }",
    "class A extends Base { constructor() { super(...arguments); this.x = 1 } }",
    "(() => { function A() { Old.apply(this, arguments) } inherits(A, Old); return A })()",
    "(() => { function A(...args) { Old.apply(this, args) } A.prototype = Object.create(Old.prototype); return A })()",
    "Object.setPrototypeOf(function A() { return Reflect.construct(Base, arguments, A) }, Base)",
  ])("%s takes its base's parameters", (source) => {
    expect(got(source)).toEqual(["DB"]);
  });

  describe("a constructor that names some parameters and passes all on", () => {
    const Fields = evaluate("class Fields { constructor({ db, absent }) { this.got = [db, absent] } }");
    const List = evaluate("class List { constructor(log, db, id, port) { this.got = [log, db, id, port] } }");
    const subject = (source: string, infer?: string) =>
      container(evaluate(source, { Fields, List, inherits }), infer);

    test.each([
      "class A extends Fields { constructor({ log }) { super(...arguments); this.got.push(log) } }",
      "class A extends Fields { constructor({ log }) { super(arguments[0]); this.got.push(log) } }",
      "class A extends Fields { constructor({ log, ...rest } = {}) { super(rest); this.got.push(log) } }",
      "class A extends Fields { constructor(port, { log, ...rest }) { super({ port, ...rest }); this.got.push(log) } }",
      `class A extends (class extends Fields { constructor({ log }) { super(...arguments); this.got.push(log) } }) {
        constructor({ port }) { super(...arguments) } }`,
    ])("has its base's fields supplied too: %s", (source) => {
      expect(subject(source).create("subject").got).toEqual(["DB", undefined, "LOG"]);
    });

    test("has them supplied where it is compiled for ES5", () => {
      const source = `(function () {
        class Base { constructor({ db }) { this.got = [db] } }
        return class A extends Base { constructor({ log }) { super(...arguments); this.got.push(log) } };
      })()`;
      const compilerOptions = { target: ts.ScriptTarget.ES5, ignoreDeprecations: "6.0" };
      const compiled = new Function(
        `${ts.transpile(`var made = ${source}`, compilerOptions)}; return made`,
      )();

      expect(container(compiled).create("subject").got).toEqual(["DB", "LOG"]);
    });

    test("leaves its base's further parameters to the caller, from the first that nothing is named like", () => {
      const di = subject("class A extends List { constructor(log) { super(...arguments) } }");

      expect(di.create("subject", 7, 8).got).toEqual(["LOG", "DB", 7, 8]);
      expect(di.register("id", { value: 1 }).create("subject").got).toEqual(["LOG", "DB", 1, 80]);
    });

    test('under "$names" gets only those that are marked', () => {
      const di = subject(
        "class A extends Fields { constructor({ $log }) { super(...arguments) } }",
        "$names",
      );

      expect(di.create("subject").got).toEqual([undefined, undefined]);
    });
  });

  test("the nearest constructor counts", () => {
    expect(got("class A extends Base { constructor(log) { super(log) } }")).toEqual(["LOG"]);
    expect(got("class A extends Base { constructor(...rest) { super(rest) } }")).toEqual([[]]);
    expect(got("class A extends Base { constructor() { super(arguments.length) } }")).toEqual([0]);
  });

  test.each(
    [EventEmitter, Readable, AsyncLocalStorage, EventTarget, Map, Error, Array].map((base) => [
      base.name,
      base,
    ]),
  )("nothing is inferred from %s", (_, BuiltIn) => {
    expect(container(evaluate("class A extends BuiltIn {}", { BuiltIn })).create("subject")).toBeInstanceOf(
      BuiltIn,
    );
  });

  test("a class of the user's that is named like one of Node's is read", () => {
    expect(got("class A extends (class Server { constructor(db) { this.got = [db] } }) {}")).toEqual(["DB"]);
  });
});

describe("compiled code", () => {
  test.each([
    [
      "Babel's defaults",
      `function A(db) {
        var size = arguments.length > 1 && arguments[1] !== undefined ? arguments[1] : 5;
        var log = arguments.length > 2 ? arguments[2] : undefined;
        this.got = [db, size, log];
      }`,
    ],
    [
      "Babel's destructuring",
      `function A(_ref) {
        var db = _ref.db, _ref$size = _ref.size, size = _ref$size === void 0 ? 5 : _ref$size, log = _ref.log;
        this.got = [db, size, log];
      }`,
    ],
    [
      "Babel's destructuring with a default",
      `function A(db) {
        var _ref = arguments.length > 1 && arguments[1] !== undefined ? arguments[1] : {}, size = _ref.size, log = _ref.log;
        this.got = [db, size || 5, log];
      }`,
    ],
    [
      "TypeScript's defaults",
      "function A(db, size, log) { if (size === void 0) { size = 5; } this.got = [db, size, log]; }",
    ],
    [
      "TypeScript's destructuring with a default",
      `function A(db, _a) {
        var _b = _a === void 0 ? {} : _a, _c = _b.size, size = _c === void 0 ? 5 : _c, log = _b.log;
        this.got = [db, size, log];
      }`,
    ],
  ])("%s for ES5 are read", (_, source) => {
    expect(create(source).got).toEqual(["DB", 5, "LOG"]);
  });

  test("code instrumented for coverage is read", () => {
    const counters = { f: [0], s: [0], b: [[0]] };
    const A = evaluate(
      `class A {
        /* istanbul ignore next */
        constructor(db, size = (cov_1x().b[0][0]++, 5)) { cov_1x().f[0]++; cov_1x().s[0]++; this.got = [db, size]; }
      }`,
      { cov_1x: () => counters },
    );

    expect(container(A).create("subject")).toEqual({ got: ["DB", 5] });
  });

  const minify = (source: string) =>
    new Function(transformSync(`return ${source}`, { minify: true }).code)() as unknown;

  test.each([
    ["class Orders { constructor(db, log) { this.got = [db, log] } }", "names"],
    ["(db = 1) => [db]", "names"],
    ["class Orders { constructor($db, user) { this.got = [$db, user] } }", "$names"],
    ["(mydb) => [mydb]", { mydb: "@store/Db" }],
  ])("%s under %j says to declare dependencies once it is minified", (source, infer) => {
    expect(thrown(() => container(minify(source), infer).create("subject")).message).toMatch(
      /declare `dependencies`/i,
    );
  });

  test("the fields of a destructured parameter survive minifying", () => {
    expect(container(minify("({ db, size = 5 }) => [db, size]")).create("subject")).toEqual(["DB", 5]);
  });

  test.each(["(x, y) => ({ got: [x, y] })", "class Point{constructor(x,y){this.got=[x,y]}}"])(
    "the short names of %s are not taken for minified",
    (source) => {
      expect(create(source, "$names", 1, 2).got).toEqual([1, 2]);
    },
  );

  test.each([
    "Map",
    "(function make(db) {}).bind(null)",
    "new Proxy(class A { constructor(db) {} }, {})",
    "class A extends new Proxy(class { constructor(db) {} }, {}) {}",
    "function make(_x, _x2) { return _make.apply(this, arguments); }",
  ])("%s cannot be read, and says to declare dependencies", (source) => {
    const error = thrown(() => create(source));

    expect(error).toMatchObject({ code: "INVALID", chain: ["subject"] });
    expect(error.message).toMatch("Declare `dependencies`");
  });
});

describe('"$names"', () => {
  test("the caller's arguments fill the other places in order", () => {
    const source = "(a, $db, [b], $port, c, ...rest) => [a, $db, b, $port, c, rest]";

    expect(create(source, "$names", 1, [2], 3, 4)).toEqual([1, "DB", 2, 80, 3, [4]]);
  });

  test("so do those of an injected constructor", () => {
    const di = container(evaluate("class A { constructor(name, $db) { this.got = [name, $db] } }"), "$names");
    const A = di.inject("subject") as new (name: string) => unknown;

    expect(new A("n")).toEqual({ got: ["n", "DB"] });
  });

  test("a destructured parameter is the container's or the caller's, never both", () => {
    expect(create("({ size }, { $db }) => [size, $db]", "$names", { size: 1 })).toEqual([1, "DB"]);
    expect(thrown(() => create("({ $db, size }) => size", "$names")).message).toMatch('its field "size"');
  });
});

describe("a map", () => {
  test("gives its parameters their references, and treats the rest as $names does", () => {
    const infer = { mydb: "store/Db", later: { lazy: "@log" }, $port: { value: 1 } };

    expect(
      create("(a, mydb, $log, { later }, $port) => [a, mydb, $log, later(), $port]", infer, "A"),
    ).toEqual(["A", "DB", "LOG", "LOG", 1]);
  });

  test("may not name a parameter that is not there", () => {
    const error = thrown(() => create("(mydb) => mydb", { mybd: "@store/Db" }));

    expect(error.code).toBe("INVALID");
    expect(error.message).toMatch('"mybd", but there is no such parameter. Did you mean "mydb"?');
  });

  test("does not claim a parameter that is named like a method of Object", () => {
    expect(create("(valueOf, mydb) => [valueOf, mydb]", { mydb: "@store/Db" }, 1)).toEqual([1, "DB"]);
  });
});

test('"cradle" passes one object, whose properties are built when read', () => {
  const unused = jest.fn();
  const di = container(evaluate("(all, extra) => [all.store.Db, all.log, extra]"), "cradle").register(
    "unused",
    unused,
  );

  expect(di.create("subject", 1)).toEqual(["DB", "LOG", 1]);
  expect(unused).not.toHaveBeenCalled();
});

describe("a function", () => {
  test("gets the class, and gives references whose bare keys are instances", () => {
    const source = "class A { static needs = 'store/Db $port'; constructor(...all) { this.got = all } }";

    expect(create(source, (target) => target.needs.split(" ")).got).toEqual(["DB", 80]);
  });

  test("must give references", () => {
    expect(thrown(() => create("(db) => db", () => "db")).code).toBe("INVALID");
  });
});

describe("the key that a name finds", () => {
  class Orders {
    constructor(readonly db) {}
  }
  const defaults = { infer: "names" } as const;

  test("is never that of the component that asks", () => {
    const di = new Container([], { defaults }).register({ "real/db": { value: 1 }, "cached/db": Orders });

    expect(di.create("cached/db").db).toBe(1);
  });

  test("is the name itself, where others end in it", () => {
    const di = new Container([], { defaults }).register({ "old/db": { value: 1 }, db: { value: 2 }, Orders });

    expect(di.create("Orders").db).toBe(2);
  });

  test("is in the component's own mounted library, if that has one", () => {
    const mounted = (as) => ({ as, modules: { "db.js": { default: as }, "orders.js": { default: Orders } } });
    const di = new Container([mounted("eu"), mounted("us")], { defaults, components: { Orders } });

    expect([di.create("eu/Orders").db, di.create("us/Orders").db]).toEqual(["eu", "us"]);
    expect(thrown(() => di.create("Orders")).code).toBe("AMBIGUOUS");
  });

  test("may lie in a folder that a lazy library has not listed yet", () => {
    const di = new Container(library({ "a/b/db.js": "module.exports = 1" }), { defaults, lazy: true });

    expect(di.register({ Orders }).create("Orders").db).toBe(1);
  });
});

describe.each<[string, (source: string) => string]>([
  ["TypeScript", (source) => ts.transpile(source, { target: ts.ScriptTarget.ES2016 })],
  ["esbuild", (source) => transformSync(source, { target: "es2016" }).code],
])("an async factory that %s compiled for ES2016", (_, compile) => {
  test.each([
    "async (db) => [db, 5]",
    "async (db = null, size = 5) => [db, size]",
    "async ({ db, size = 5 }) => [db, size]",
    "async function (db, size = 5) { return [db, size]; }",
  ])("is read: %s", async (source) => {
    const factory = new Function(`${compile(`const made = ${source};`)}; return made;`)();
    const di = new Container().register({ db: { value: "DB" }, made: { factory, infer: "names" } });

    expect(await di.createAsync("made")).toEqual(["DB", 5]);
  });
});

test.each([
  ["written plainly", "function A({ port, log } = D) { this.got = [port, log]; }"],
  [
    "from Babel",
    `function A() {
      var _ref = arguments.length > 0 && arguments[0] !== undefined ? arguments[0] : D, port = _ref.port, log = _ref.log;
      this.got = [port, log];
    }`,
  ],
  [
    "from TypeScript",
    "function A(_a) { var _b = _a === void 0 ? D : _a, port = _b.port, log = _b.log; this.got = [port, log]; }",
  ],
])("a default object with values of its own, %s, does not make its fields optional", (_, source) => {
  expect(create(source).got).toEqual([80, "LOG"]);
  expect(thrown(() => create(source.replaceAll("port", "retries"))).code).toBe("NOT_FOUND");
});

describe("in what an infer function returns", () => {
  const inferring = (reference: unknown) =>
    new Container().register({
      Pool: () => ({ url: "pg://" }),
      User: { factory: (given) => given, infer: () => [reference] },
    });

  test("a bare key means the instance at any depth", () => {
    const nested = {
      fields: { url: { field: "url", of: "Pool" }, get: { lazy: "Pool" }, text: { value: "Pool" } },
    };
    const { get, ...rest } = inferring(nested).create("User");

    expect([get(), rest]).toEqual([{ url: "pg://" }, { url: "pg://", text: "Pool" }]);
  });

  test("a reference that contains itself is refused, and an empty one is shown as it was written", () => {
    const loop: any = {};
    loop.lazy = loop;

    expect(thrown(() => inferring(loop).create("User")).code).toBe("LIMIT");
    expect(() => inferring("").create("User")).toThrow('"" names nothing');
  });
});
