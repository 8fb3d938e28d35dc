import * as nodePath from "node:path";
import Container from "../../src";
import { thrown } from "../support/errors";
import { library } from "../support/library";
import { Holder, needs, refusal, shared, warm } from "../support/wiring";

class Pool {}
class Cache {}

/** What a component with this key receives for one reference. */
function injected(reference, key = "app/User") {
  const di = new Container([], { parameters: { db: { url: "pg://" } } }).register({
    "db/Pool": Pool,
    "db/hot/Cache": Cache,
    "db/port": { value: 5432 },
    "app/Near": { value: "near" },
    [key]: needs(reference),
  });
  return warm(() => di.create(key)).args[0];
}

describe("keys", () => {
  test("a bare key gives the constructor, and @ the instance", () => {
    expect(new (injected("db/Pool"))()).toStrictEqual(new Pool());
    expect(injected("@db/Pool")).toStrictEqual(new Pool());
  });

  test("a value gives itself either way", () => {
    expect([injected("db/port"), injected("@db/port")]).toEqual([5432, 5432]);
  });

  test("a symbol gives the instance, and two symbols with one name stay apart", () => {
    const [one, other] = [Container.token("Store"), Container.token("Store")];
    const di = new Container().register({ [one]: Pool, [other]: Cache, User: needs(one, other) });

    expect(di.create("User").args).toStrictEqual([new Pool(), new Cache()]);
    expect(String(one)).toBe("Symbol(Store)");
  });

  test("each mention of a transient is a new instance", () => {
    const di = new Container().register({ Pool, User: needs("@Pool", "@Pool") });
    const { args } = warm(() => di.create("User"));

    expect(args[0]).not.toBe(args[1]);
  });
});

describe("namespaces", () => {
  test("a folder gives its instances, nested and in order", () => {
    const db = injected("@db");

    expect(db).toStrictEqual({ Pool: new Pool(), hot: { Cache: new Cache() }, port: 5432 });
    expect(Object.keys(db)).toEqual(["Pool", "hot", "port"]);
  });

  test("a bare folder gives its constructors", () => {
    const db = injected("db");

    expect([new db.Pool(), new db.hot.Cache(), db.port]).toStrictEqual([new Pool(), new Cache(), 5432]);
  });

  test("a component hides a folder of its name, unless the reference ends in /", () => {
    const di = new Container().register({ "a/db/Pool": { value: 1 }, "a/db": { value: 2 } });

    expect(di.inject(["@a/db", "@a/db/", "@a", "@/a/db/"])).toEqual([2, { Pool: 1 }, { db: 2 }, { Pool: 1 }]);
  });

  test("a reference that ends in / does not settle for a component", () => {
    expect(injected("@db/port/?")).toBeUndefined();
  });

  test("a namespace of instances leaves out the one who asks, and one of constructors does not", () => {
    expect(injected("@app")).toEqual({ Near: "near" });
    expect(Object.keys(injected("app"))).toEqual(["Near", "User"]);
    expect(injected("@alone", "alone/User")).toEqual({});
  });

  test("/ is the whole container, without its symbols", () => {
    const di = new Container().register({ a: { value: 1 }, "b/c": { value: 2 }, [Symbol()]: { value: 3 } });

    expect(di.inject("@/")).toStrictEqual({ a: 1, b: { c: 2 } });
  });

  test("members called __proto__ and constructor are ordinary fields", () => {
    const di = new Container().register({ "n/__proto__/x": { value: 1 }, "n/constructor": { value: 2 } });
    const n = warm(() => di.inject("@n"));

    expect(Object.entries(n)).toEqual([
      ["__proto__", { x: 1 }],
      ["constructor", 2],
    ]);
    expect(Object.getPrototypeOf(n)).toBe(Object.prototype);
  });

  test("a long namespace is whole", () => {
    const di = new Container().register("User", needs("@n"));
    for (let n = 0; n < 70; n++) di.register(`n/m${n}`, { factory: () => n });

    expect(Object.values(warm(() => di.create("User")).args[0])).toEqual([...Array(70).keys()]);
  });
});

describe("paths", () => {
  test.each([
    ["./Near", "near"],
    ["@./Near", "near"],
    ["@.\\Near", "near"],
    ["@../db/port", 5432],
    ["@./../db/./hot/..//port", 5432],
    ["/db/port", 5432],
    ["@\\db\\port", 5432],
    ["@.", { Near: "near" }],
    ["@./", { Near: "near" }],
    ["@../db/hot/", { Cache: {} }],
    ["@./Nothing?", undefined],
  ])("from app/User, %s gives %j", (reference, expected) => {
    expect(injected(reference)).toEqual(expected);
  });

  test(".. is the folder above", () => {
    expect(injected("@..", "app/deep/User")).toEqual({ Near: "near" });
  });

  test("in a library, a relative reference counts from the file's folder", () => {
    const di = new Container({
      modules: {
        "a/b/user.js": { default: Holder, dependencies: ["../Port"] },
        "a/port.js": { default: 80 },
      },
    });

    expect(di.create("a/b/User").args).toEqual([80]);
  });

  test.each(["@scope/x", "$x", "#x", "node:x", "npm:x"])("a leading / reaches the key %s", (key) => {
    const di = new Container().register(key, { value: 1 });

    expect([...di.inject([`/${key}`, `@/${key}`]), di.create(key)]).toEqual([1, 1, 1]);
  });

  test.each([".env", "..x", "a.", "x@y", "a?b"])("%s is an ordinary key", (key) => {
    expect(
      new Container().register({ [key]: { value: 1 }, "in/User": needs(key) }).create("in/User").args,
    ).toEqual([1]);
  });

  test.each(["", "@", "$", "#", "?", "@?", "npm:", "../../Pool", "/.."])("%j names nothing", (reference) => {
    expect(refusal(() => injected(reference))).toBe(
      `INVALID: dependencies[0]: "${reference}" names nothing inside the container. Correct the reference.\n  app/User`,
    );
  });
});

describe("optional references", () => {
  test.each(["@Nothing?", "Nothing?", "@no/thing?", "$port?", "$db.url.x?", "npm:not-installed-here?"])(
    "%s gives undefined",
    (reference) => {
      expect(injected(reference)).toBeUndefined();
    },
  );

  test("they give what is there", () => {
    expect([injected("@db/port?"), injected("$db.url?"), injected("@db/hot?")]).toEqual([
      5432,
      "pg://",
      { Cache: {} },
    ]);
  });

  test("failing to build what is there is still an error", () => {
    const di = new Container().register({ Cache: needs("@redis/Client"), User: needs("@Cache?") });

    expect(thrown(() => di.create("User")).chain).toEqual(["User", "Cache", "redis/Client"]);
  });
});

describe("lazy references", () => {
  test("one builds nothing until it is called, and then as often as it is called", () => {
    const open = jest.fn(() => ({}));
    const di = new Container().register({
      One: { factory: open, singleton: true },
      Pool,
      User: needs({ lazy: "@One" }, { lazy: "@Pool" }),
    });
    const [one, pool] = warm(() => di.create("User")).args;

    expect(open).not.toHaveBeenCalled();
    expect(warm(one)).toBe(di.create("One"));
    expect(open).toHaveBeenCalledTimes(1);
    expect(pool()).not.toBe(pool());
  });

  test("one takes any reference", () => {
    expect(injected({ lazy: "$db.url" })()).toBe("pg://");
    expect(injected({ lazy: { lazy: "@./Near" } })()()).toBe("near");
    expect(injected({ lazy: "@Nothing?" })()).toBeUndefined();
    expect(injected({ lazy: "@app" })()).toEqual({ Near: "near" });
    expect(new (injected({ lazy: "db/Pool" })())()).toBeInstanceOf(Pool);
  });

  test("one breaks a cycle", () => {
    const di = new Container().register({ A: shared({ lazy: "@B" }), B: shared("@A") });
    const a = di.create("A");

    expect(a.args[0]().args[0]).toBe(a);
  });

  test("what it refers to is checked with the request", () => {
    expect(thrown(() => injected({ lazy: "@db/Pol" }))).toMatchObject({
      code: "NOT_FOUND",
      chain: ["app/User", "db/Pol"],
    });
  });

  test("inject gives one too, which follows later changes", () => {
    const di = new Container().register("port", { value: 1 });
    const [port] = di.inject([{ lazy: "@port" }]);

    expect(port()).toBe(1);
    di.override("port", { value: 2 });
    expect(port()).toBe(2);
  });
});

describe("fields and literals", () => {
  test("a field is one property, own or inherited", () => {
    const mark = Symbol();

    expect(injected({ field: "url", of: "$db" })).toBe("pg://");
    expect(injected({ field: "length", of: { field: "url", of: "$db" } })).toBe(5);
    expect(injected({ field: "constructor", of: "@db/Pool" })).toBe(Pool);
    expect(injected({ field: mark, of: { value: { [mark]: 1 } } })).toBe(1);
  });

  test("a field that is undefined, or whose owner is absent, gives undefined", () => {
    expect(injected({ field: "a", of: { value: { a: undefined } } })).toBeUndefined();
    expect(injected({ field: "a", of: "@Nothing?" })).toBeUndefined();
    expect(injected({ field: "a", of: null })).toBeUndefined();
  });

  test.each(["@db/Pool", "$db.url"])("a field that %s does not have is an error", (of) => {
    expect(refusal(() => injected({ field: "bus", of }))).toBe(
      'NOT_FOUND: There is no field "bus" to inject. Correct the reference.\n  app/User',
    );
  });

  test.each([0, -0, 7, NaN, 10n, true, false, null])("%s is itself", (literal) => {
    expect(injected(literal)).toBe(literal);
  });

  test.each([["@db/Pool"], [""], [undefined], [{ lazy: "x" }], [Pool]])(
    "{ value: %j } is its value",
    (value) => {
      expect(injected({ value })).toBe(value);
    },
  );
});

describe("modules", () => {
  test("node: gives a built-in module", () => {
    expect(injected("node:path").join).toBe(nodePath.join);
  });

  test("npm: is resolved from the declaring file", () => {
    const di = new Container(
      library({
        "node_modules/left/index.js": "module.exports = 'outer'",
        "in/node_modules/left/index.js": "module.exports = 'inner'",
        "a.js": "exports.dependencies = ['npm:left']; exports.default = (left) => left",
        "in/b.js": "exports.dependencies = ['npm:left']; exports.default = (left) => left",
      }),
    );

    expect(di.inject(["@A", "@in/B"])).toEqual(["outer", "inner"]);
  });

  test("a package that is not installed is an error", () => {
    expect(refusal(() => injected("npm:not-installed-here"))).toBe(
      'NOT_FOUND: Nothing is called "not-installed-here". Install it.\n  app/User → not-installed-here',
    );
  });

  test.each(["node:path", "npm:yaml", "node:path?"])("a request cannot ask for %s", (reference) => {
    const di = new Container();
    const message = `INVALID: Only a declaration can ask for the module "${reference}". Import it.`;

    expect(refusal(() => di.inject(reference))).toBe(message);
    expect(refusal(() => di.inject([{ lazy: reference }]))).toBe(message);
    expect(refusal(() => di.invoke(() => {}, [reference]))).toBe(message);
  });

  test.each(["node:path", "@node:path", "./package.json", "yaml"])("the key %s loads nothing", (key) => {
    expect(thrown(() => new Container().create(key)).code).toBe("NOT_FOUND");
    expect(thrown(() => injected(key.replace(/^node/, "@node"))).code).toBe("NOT_FOUND");
  });
});

describe("lists of references", () => {
  test("an object of dependencies is one argument, before the caller's", () => {
    const mark = Symbol();
    const di = new Container().register({
      Pool,
      User: { class: Holder, dependencies: { pool: "@Pool", value: 1, [mark]: 2 } },
    });

    expect(warm(() => di.create("User", "more")).args).toEqual([{ pool: {}, value: 1, [mark]: 2 }, "more"]);
  });

  test("inject takes one reference, an array or an object", () => {
    const di = new Container().register("port", { value: 80 });

    expect(di.inject("@port")).toBe(80);
    expect(di.inject(["@port", 1, { value: "x" }])).toEqual([80, 1, "x"]);
    expect(di.inject({ value: "@port", lazy: "@./port" })).toEqual({ value: 80, lazy: 80 });
    expect([di.inject([]), di.inject({})]).toEqual([[], {}]);
  });
});

describe("what is not a reference", () => {
  const MUST = 'must be a reference, such as "@db/Pool" or { value }';

  test.each([
    [() => Pool, `dependencies[0] ${MUST} (got function).`],
    [["@Pool"], `dependencies[0] ${MUST} (got array).`],
    [{}, `dependencies[0] ${MUST} (got object).`],
    [new Pool(), `dependencies[0] ${MUST} (got object).`],
    [{ of: "@Pool" }, `dependencies[0] ${MUST} (got object).`],
    [{ lazy: { argument: true } }, `dependencies[0] ${MUST} (got object).`],
    [{ field: "a" }, `dependencies[0] ${MUST} (got undefined). Is there a circular import?`],
    [{ lazy: undefined }, `dependencies[0] ${MUST} (got undefined). Is there a circular import?`],
    [{ tag: undefined }, `dependencies[0] ${MUST} (got object).`],
    [{ named: undefined }, `dependencies[0] ${MUST} (got object).`],
    [{ fields: undefined }, `dependencies[0] ${MUST} (got object).`],
    [{ field: undefined, of: "@db/Pool" }, `dependencies[0] ${MUST} (got object).`],
    [{ lzay: "@Pool" }, 'Unknown dependencies[0] field "lzay". Did you mean "lazy"?'],
    [{ tag: "a", bykey: true }, 'Unknown dependencies[0] field "bykey". Did you mean "byKey"?'],
    [{ value: 1, lazy: "@Pool" }, 'Unknown dependencies[0] field "lazy". Use value.'],
    [{ tag: 1 }, 'The dependencies[0] field "tag" must be a string (got number).'],
    [
      { field: 1, of: "@Pool" },
      'The dependencies[0] field "field" must be a string or a symbol (got number).',
    ],
  ])("%p is refused when it is registered", (reference, message) => {
    expect(refusal(() => new Container().register("User", needs(reference)))).toBe(
      `INVALID: ${message}\n  User`,
    );
  });

  test("inject says which one is wrong", () => {
    const di = new Container();

    expect(refusal(() => di.inject(() => Pool))).toBe(`INVALID: The reference ${MUST} (got function).`);
    expect(refusal(() => di.inject({ a: 1, b: () => Pool }))).toBe(
      `INVALID: references[b] ${MUST} (got function).`,
    );
    expect(refusal(() => di.inject([{ argument: true }]))).toBe(
      `INVALID: references[0] ${MUST} (got object).`,
    );
  });

  test("a reference that contains itself is refused", () => {
    const loop: any = {};
    loop.lazy = loop;

    expect(refusal(() => injected(loop))).toBe(
      "LIMIT: dependencies[0] is nested more than 100 deep. Flatten it.\n  app/User",
    );
  });
});

test("objects of references count towards the limit of nesting", () => {
  let nested: any = 1;
  for (let depth = 0; depth < 60; depth++) nested = { fields: { inner: nested } };

  expect(thrown(() => new Container().register("A", needs(nested))).code).toBe("LIMIT");
});

test.each([".", ".."])("%s is a folder, even beside a component with its key", (path) => {
  const folder = path === "." ? "db" : "db/deep";
  const di = new Container().register({
    db: { value: 0 },
    "db/a": { value: 1 },
    [`${folder}/User`]: needs(`@${path}`),
  });

  expect(di.create(`${folder}/User`).args).toMatchObject([{ a: 1 }]);
});

test("relative references in a request count from the root", () => {
  expect(new Container().register("Db", { value: 1 }).inject("@./Db")).toBe(1);
});

test("a field that a proxy makes up is injected", () => {
  const di = new Container().register("Mock", { value: new Proxy({}, { get: (_, name) => name }) });

  expect(di.inject([{ field: "bus", of: "@Mock" }])).toEqual(["bus"]);
});

test("a key with a slash in it is looked for in the component's own mounted library first", () => {
  const modules = {
    "db/pool.js": { default: "own" },
    "user.js": { default: Holder, dependencies: ["@db/Pool"] },
  };
  const di = new Container({ modules, as: "shop" }).register("db/Pool", { value: "root" });

  expect(di.create("shop/User").args).toEqual(["own"]);
});

test("a package that failed to load is tried again at the next request", () => {
  const dir = library({
    "node_modules/flaky/runs.json": "[]",
    "node_modules/flaky/index.js":
      "if (require('./runs.json').push(1) < 2) throw new Error('no'); exports.ok = true",
    "user.js": "module.exports = (flaky) => flaky.ok; module.exports.dependencies = ['npm:flaky']",
  });
  const di = new Container(dir);

  expect(thrown(() => di.create("User")).code).toBe("LOAD_FAILED");
  expect(di.create("User")).toBe(true);
});

test.each([{ argument: false }, { argument: undefined }, { refused: undefined }])(
  "%p is refused",
  (reference) => {
    expect(thrown(() => new Container().register("A", needs(reference))).code).toBe("INVALID");
  },
);

test.each([
  [{ consumer: undefined }, "dependencies[0] must be a reference"],
  [{ list: undefined }, "dependencies[0] must be a reference"],
  [{ cradle: false }, "dependencies[0] must be a reference"],
  [{ list: "@A" }, 'field "list" must be an array (got string).'],
  [{ cradle: "db", inside: "pool" }, 'field "inside" must be an array (got string).'],
  [{ cradle: "db", inside: [null] }, "or { value } (got null)."],
  [{ cradle: "db", inside: [{ named: "pool" }] }, "or { value } (got object)."],
])("the half-written form %p is refused: %s", (reference, text) => {
  expect(() => new Container().register("A", needs(reference))).toThrow(text);
});

test.each([{ cradle: true }, { classOf: "@Holder" }])(
  "a request cannot use %j, which is for declarations",
  (reference) => {
    expect(thrown(() => new Container().register({ Holder }).inject([reference] as never)).code).toBe(
      "INVALID",
    );
  },
);

test.each<[string, (inner) => object]>([
  ["lazy references", (inner) => ({ lazy: inner })],
  ["lists", (inner) => ({ list: [inner] })],
  ["fields of a cradle", (inner) => ({ cradle: "a", inside: [inner] })],
])("%s may be nested 40 deep, and not 102", (_, wrap) => {
  const nested = (depth: number) => (depth ? wrap(nested(depth - 1)) : { cradle: "a" });
  const di = new Container().register("A", needs(nested(40)));

  expect(thrown(() => di.register("B", needs(nested(102)))).code).toBe("LIMIT");
});

test("the hundredth level of a reference is still read", () => {
  const nested = (depth: number) => (depth ? { lazy: nested(depth - 1) } : { value: 1 });

  expect(new Container().register("A", needs(nested(100))).keys()).toEqual(["A"]);
});

test("a bigint is that very value", () => {
  expect(new Container().inject([10n] as never)).toEqual([10n]);
});
