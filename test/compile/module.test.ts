import { once } from "node:events";
import { createWriteStream, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { inspect } from "node:util";
import { rejection } from "../support/errors";
import { idle, journal, scoped } from "../support/journal";
import { library } from "../support/library";
import { both, bothOf } from "./compiler";

function classFile(name: string, wiring = "{}", base = ""): string {
  return `exports.wiring = ${wiring};
    exports.default = class ${name} ${base && `extends require("${base}").default`} {
      constructor(...args) { ${base && "super();"} this.args = args; }
    };`;
}

function codeOf(action: () => unknown): string | undefined {
  try {
    return void action();
  } catch (error: any) {
    return error.code;
  }
}

describe("keys", () => {
  const files = {
    "base.js": classFile("Base"),
    "mail/smtp.js": classFile("Smtp", `{ singleton: true }`, "../base.js"),
    "mail/fake.js": classFile("Fake", "{}", "../base.js"),
    "pool.js": classFile("Pool", "{}", "node:events").replace(".default {", " {"),
  };

  test("are exact, and in the library's order", async () => {
    const { open, real } = await both(files);
    const di = open();

    expect(di.keys()).toEqual(real().keys());
    expect([di.has("mail/Smtp"), di.has("mail/smtp"), di.has("toString")]).toEqual([true, false, false]);
    expect(codeOf(() => di.create("smtp"))).toBe("NOT_FOUND");
  });

  test("a class means its component, or the only one that extends it, and still does after an override", async () => {
    const { open, load } = await both(files, { ignore: "base.js" });
    const [Base, Smtp, Pool] = ["base.js", "mail/smtp.js", "pool.js"].map((file) => load(file).default);
    const di = open();

    expect(di.create(Smtp)).toBe(di.create("mail/Smtp"));
    expect(di.create(Object.getPrototypeOf(Pool))).toBeInstanceOf(Pool);
    expect([Base, class Other {}].map((key) => codeOf(() => di.create(key)))).toEqual([
      "AMBIGUOUS",
      "NOT_FOUND",
    ]);
    expect(open({ overrides: { "mail/Smtp": "fake" } }).create(Smtp)).toBe("fake");
  });

  test("a class means its key also where that has become an alias", async () => {
    const { open, load } = await both(files, { components: { Base: { alias: "mail/Smtp" } } });
    const di = open();

    expect(di.create(load("base.js").default)).toBe(di.create("mail/Smtp"));
  });
});

describe("parameters", () => {
  const files = { "db.js": classFile("Db", `{ dependencies: ["$db", "$db.port", "$level?"] }`) };
  const options = { parameters: { db: { host: "baked", port: 1, tags: ["a"] }, unused: "not needed" } };

  test("merge over those baked in, by nesting or by dotted name, and are frozen", async () => {
    const { open } = await both(files, options);
    const [db, port, level] = open({ parameters: { db: { tags: ["b"] }, "db.port": 2, level: 3 } }).create(
      "Db",
    ).args;

    expect([db, port, level]).toEqual([{ host: "baked", port: 2, tags: ["b"] }, 2, 3]);
    expect([db, db.tags].every(Object.isFrozen)).toBe(true);
    expect(open().create("Db").args).toEqual([options.parameters.db, 1, undefined]);
  });

  test("with a dotted name go over nested ones in whatever order, and may name an item of an array", async () => {
    const { open } = await both(files, options);
    const dbOf = (parameters) => open({ parameters }).create("Db").args[0];

    expect(dbOf({ "db.port": 2, db: { port: 3 } }).port).toBe(2);
    expect(dbOf({ "db.tags.1": "b" }).tags).toEqual(["a", "b"]);
    expect(codeOf(() => dbOf({ "db.host.name": "x" }))).toBe("INVALID");
  });

  test("that replace an array or an object take away what was baked in below it", async () => {
    const { open } = await both(
      { "db.js": classFile("Db", `{ dependencies: ["$hosts.1?", "$tls.key?"] }`) },
      { parameters: { hosts: ["a", "b"], tls: { key: "k" } } },
    );

    expect(open().create("Db").args).toEqual(["b", "k"]);
    expect(open({ parameters: { hosts: ["c"], tls: null } }).create("Db").args).toEqual([
      undefined,
      undefined,
    ]);
  });

  test("are baked in only if they are used", async () => {
    expect((await both(files, options)).text).not.toContain("not needed");
  });

  test("that are missing, or undefined as an unset variable is, are refused by name", async () => {
    const { open } = await both({ "db.js": classFile("Db", `{ dependencies: ["$db.url"] }`) });

    expect(() => open({})).toThrow(/^db\.url is missing from the parameters/);
    expect(codeOf(() => open({ parameters: { db: { url: undefined } } }))).toBe("NOT_FOUND");
  });
});

describe("overrides", () => {
  test("are neither initialised nor disposed, and what only they needed is not built", async () => {
    const { log, part, slow } = journal();
    const { open } = await bothOf({
      Socket: { ...part("Socket"), start: false },
      Db: slow("Db", "@Socket"),
      App: part("App", "@Db"),
    });
    const fake = { open: jest.fn(), close: jest.fn() };
    const di = open({ overrides: { Db: fake } });

    await di.start();
    expect(di.create("App").args).toEqual([fake]);
    await di.dispose();

    expect(log).toEqual(["new App", "dispose App"]);
    expect([...fake.open.mock.calls, ...fake.close.mock.calls]).toEqual([]);
  });

  test("of an unknown key are refused, and so is a missing one for what was defined in code", async () => {
    const files = { "app.js": classFile("App", `{ dependencies: ["@Token"] }`) };
    const { open, text } = await both(files, { components: { Token: { value: "s3cret" } } });

    expect(text).not.toContain("s3cret");
    expect(() => open({})).toThrow(/^Token is missing from the overrides/);
    expect(codeOf(() => open({ overrides: { Token: 1, Typo: 2 } }))).toBe("NOT_FOUND");
    expect(open({ overrides: { Token: "given" } }).create("App").args).toEqual(["given"]);
  });
});

test("an override of a decorated key is decorated, a consumer is known, and a decorator cannot be overridden", async () => {
  const { open } = await bothOf({
    Log: { factory: (consumer) => consumer, dependencies: [{ consumer: true }] },
    Smtp: { factory: (log) => `smtp as ${log}`, dependencies: ["@Log"] },
    Retry: {
      factory: (inner, log) => `retry(${inner}) as ${log}`,
      dependencies: ["@Smtp", "@Log"],
      decorates: "Smtp",
    },
  });

  expect(open().create("Smtp")).toBe("retry(smtp as Smtp) as Retry");
  expect(open({ overrides: { Smtp: "fake" } }).create("Smtp")).toBe("retry(fake) as Retry");
  expect(codeOf(() => open({ overrides: { Retry: "fake" } }))).toBe("INVALID");
});

test("values in a file's own wiring are read from it when the program runs, and not copied", async () => {
  const { open, text } = await both({
    "a.js": classFile("A", `{ dependencies: [{ value: "s3cret" }, 40404, { lazy: { value: new Map() } }] }`),
    "b.js": `module.exports = class B {
      static wiring = { bind: { token: { value: "s3cret" } }, init: (b) => (b.ready = true) };
      constructor(token) { this.token = token; }
    };`,
  });
  const [secret, number, getter] = open().create("A").args;

  expect(text).not.toMatch(/s3cret|40404/);
  expect([secret, number, getter().size]).toEqual(["s3cret", 40404, 0]);
  expect(open().create("B")).toEqual({ token: "s3cret", ready: true });
});

test("a parameter that its type leaves empty does not get a bound value that was unset when it was compiled", async () => {
  const { open, load } = await both({
    "api.js": `exports.wiring = { infer: "types", bind: { token: { value: process.env.NOT_SET } } };
      exports.default = class Api { constructor(tracer, token) { this.args = [tracer, token]; } };`,
    "api.d.ts": `interface Tracer { trace(): void }
      export default class Api { constructor(tracer: Tracer | undefined, token: string); }`,
  });
  load("api.js").wiring.bind.token.value = "s3cret";

  expect(open().create("Api").args).toEqual([undefined, "s3cret"]);
});

test("an object that is written into the module is one for all who get it, and each container has its own", async () => {
  const components = { Cache: { alias: { value: {} } }, Job: { dependencies: [{ value: [] }, "@Cache"] } };
  const { open } = await both({ "job.js": classFile("Job") }, { components });
  const di = open();
  const [one, another] = [di.create("Job").args, di.create("Job").args];

  expect(one[0]).toBe(another[0]);
  expect(one[1]).toBe(di.create("Cache"));
  expect(open().create("Cache")).not.toBe(one[1]);
});

test("whatever a key, a field or a parameter holds stays text, and no class takes one of the module's names", async () => {
  const nasty = '"`${process.exit()}*/\u2028</script>\n';
  const files = Object.fromEntries(
    ["Map", "Container", "Promise", "Build", "Open", "Scope", "Default", "Wire"].map((name) => [
      `${name}.js`,
      classFile(
        name,
        JSON.stringify({ dependencies: { [nasty]: `$${nasty}`, ["__proto__"]: "@__proto__" } }).replace(
          '"__proto__"',
          '["__proto__"]',
        ),
      ),
    ]),
  );
  const key = nasty.replaceAll("/", "");
  const components = {
    [key]: { alias: "Map" },
    ["__proto__"]: { alias: { value: nasty } },
    "1": { alias: "Wire" },
  };
  const { open, real, text } = await both(files, { parameters: { [nasty]: nasty }, components });

  expect(text).not.toMatch(/<\/script|\u2028/);
  expect(open().keys()).toEqual(real().keys());
  for (const one of open().keys()) {
    expect(inspect(open().create(one), { depth: 5 })).toBe(inspect(real().create(one), { depth: 5 }));
  }
});

test("an injected constructor has the class's statics and prototype, and can be extended", async () => {
  class Receipt {
    static currency = "EUR";
    kind;
    constructor(
      public stock,
      public total,
    ) {
      this.kind = new.target.name;
    }
  }
  const { open } = await bothOf({
    Stock: { value: "stock" },
    Receipt: { class: Receipt, dependencies: ["@Stock"] },
    Shop: { factory: (Injected) => ({ Injected }), dependencies: ["Receipt"] },
  });
  const { Injected } = open().create("Shop");
  class Refund extends Injected {
    constructor() {
      super(-1);
    }
  }

  expect([Injected.currency, new Injected(5) instanceof Receipt]).toEqual(["EUR", true]);
  expect({ ...new Refund() }).toEqual({ kind: "Refund", stock: "stock", total: -1 });
});

test("a destructured cradle and inferred names are compiled, and a cradle that is read freely is refused", async () => {
  const files = {
    "clock.js": classFile("Clock"),
    "jobs.js": `exports.wiring = { infer: "cradle" }; exports.default = ({ clock, size = 2 }) => ({ clock, size });`,
    "mail.js": `exports.wiring = { infer: "names" }; exports.default = class Mail { constructor(clock) { this.clock = clock; } };`,
  };
  const { open, load } = await both(files);
  const clock = expect.any(load("clock.js").default);
  const free = `exports.wiring = { infer: "cradle" }; exports.default = (cradle) => cradle.clock;`;

  expect([open().create("Jobs"), open().create("Mail")]).toEqual([{ clock, size: 2 }, { clock }]);
  await expect(both({ ...files, "free.js": free })).rejects.toThrow(
    /read freely.*Destructure it[^]*free\.js/,
  );
});

test("a scope value that would change the wiring, and is not declared, is refused and not ignored", async () => {
  const { open } = await both({ "page.js": classFile("Page", `{ dependencies: ["@user?"] }`) });

  expect(() => open().scope({ user: "ada" })).toThrow(/user is not in scopeValues/);
  expect(codeOf(() => open().scope({ Page: 1 }))).toBe("CONFLICT");
  expect(open().scope({ request: "r" }).create("request")).toBe("r");
});

test("createAsync gives an undeclared scope value, also in a library that waits", async () => {
  const { open } = await bothOf({ Db: journal().slow("Db") });

  expect(await open().scope({ request: "r" }).createAsync("request")).toBe("r");
});

describe("the code for disposal", () => {
  const singleton = (body: string) => ({
    "db.js": `const name = Symbol.asyncDispose;
      const pool = { [name]() { exports.closed = true; } };
      const extend = (db) => Object.assign(db, pool);
      exports.wiring = { singleton: true };
      exports.default = class Db { ${body} };`,
  });

  test("is left out where no instance can have a disposer, and one that turns up all the same is refused", async () => {
    const { open, text, load } = await both(
      singleton("constructor() { this.size = 1; } get() { return this.size; }"),
    );
    const di = open();
    di.create("Db");
    await di.dispose();
    load("db.js").default.prototype[Symbol.asyncDispose] = () => {};

    expect(text).not.toContain("AggregateError");
    expect(codeOf(() => di.create("Db"))).toBe("DISPOSED");
    expect(() => open().create("Db")).toThrow("Db has a disposer. Compile again");
  });

  test.each([
    "constructor() { extend(this); }",
    "constructor() { return pool; }",
    "constructor() { this[name] = pool[name]; }",
    "[name] = pool[name];",
  ])("is kept for a class with `%s`", async (body) => {
    const { open, load } = await both(singleton(body));
    const di = open();
    di.create("Db");

    await di.dispose();

    expect(load("db.js").closed).toBe(true);
  });
});

test("what one scope has been served is still refused to one that lacks a value or is disposed", async () => {
  const { open } = await bothOf({ Tx: scoped(journal().part("Tx", "@user")) }, { scopeValues: ["user"] });
  const di = open();
  const scope = di.scope({ user: "ada" });
  scope.create("Tx");

  expect(codeOf(() => di.scope().create("Tx"))).toBe("NO_SCOPE");
  expect(await scope.run(() => scope.dispose().then(() => codeOf(() => di.create("Tx"))))).toBe("DISPOSED");
});

test("a scope that lacks one of very many declared values is refused, whichever that is", async () => {
  const names = Array.from({ length: 40 }, (_, n) => `v${n}`);
  const { part } = journal();
  const definitions = Object.fromEntries(names.map((name) => [`Of${name}`, scoped(part(name, `@${name}`))]));
  const di = (await bothOf(definitions, { scopeValues: names })).open();

  for (const name of names) {
    const others = Object.fromEntries(names.filter((one) => one !== name).map((one) => [one, 0]));
    expect([1, 2].map((n) => di.scope({ [name]: n }).create(`Of${name}`).args)).toEqual([[1], [2]]);
    expect(codeOf(() => di.scope(others).create(`Of${name}`))).toBe("NO_SCOPE");
  }
});

describe("a scoped class with no init and no disposer", () => {
  const files = {
    "cart.js": `exports.wiring = { lifetime: "scoped", dependencies: [{ lazy: "@Cart" }] };
      exports.default = class Cart { constructor(self) { exports.onNew?.(self); } };`,
  };

  test("is one to a scope and the scopes inside it, also after its constructor has failed or asked for itself", async () => {
    const { open, load } = await both(files);
    const di = open();
    const first = di.scope().create("Cart");
    const scope = di.scope();

    load("cart.js").onNew = (self) => self();
    expect(codeOf(() => scope.create("Cart"))).toBe("CYCLE");
    load("cart.js").onNew = undefined;

    expect(scope.create("Cart")).not.toBe(first);
    expect(scope.scope().create("Cart")).toBe(scope.create("Cart"));
  });

  test("is disposed in every scope if it has gained a disposer since it was compiled", async () => {
    const { open, load } = await both(files);
    const di = open();
    di.scope().create("Cart");
    const close = (load("cart.js").default.prototype[Symbol.dispose] = jest.fn());
    for (let n = 0; n < 3; n++) di.scope().create("Cart");

    await di.dispose();

    expect(close).toHaveBeenCalledTimes(3);
  });
});

test("a container that a constructor has disposed refuses the next request for that key", async () => {
  const { open, load } = await both({
    "job.js": `exports.default = class Job { constructor() { exports.onNew(); } };`,
  });
  const di = open();
  load("job.js").onNew = () => di.dispose();
  di.create("Job");

  expect(codeOf(() => di.create("Job"))).toBe("DISPOSED");
});

test("the running scope lasts across await, is each container's own, and shows nothing when it is logged", async () => {
  const { part } = journal();
  const { open } = await bothOf({ Tx: scoped(part("Tx", "@user")) }, { scopeValues: ["user"] });
  const [di, other] = [open(), open()];
  const scope = di.scope({ user: "s3cret" });

  const seen = await scope.run(async () => {
    await idle();
    return [di.currentScope(), other.currentScope(), di.create("Tx")];
  });

  expect(seen).toEqual([scope, undefined, scope.create("Tx")]);
  expect(scope.container).toBe(di);
  expect(inspect(scope, { depth: 9 }) + JSON.stringify(scope)).not.toContain("s3cret");
});

test("await using disposes a scope and a container", async () => {
  const { part, disposed } = journal();
  const { open } = await bothOf({ Db: part("Db"), Tx: scoped(part("Tx", "@Db")) });
  {
    await using di = open();
    await using scope = di.scope();
    scope.create("Tx");
  }

  expect(disposed()).toEqual(["Tx", "Db"]);
});

test("a time limit names what has not finished", async () => {
  const { slow } = journal();
  const { open } = await bothOf({ Db: slow("Db") });

  expect(await rejection(open().start({ timeout: 1 }))).toMatchObject({
    code: "TIMEOUT",
    message: "Db has not finished",
  });
});

test("a start runs out of time also while it disposes an instance whose init has failed", async () => {
  const instance = { open: () => Promise.reject(new Error("refused")), close: () => new Promise(() => {}) };
  const { open } = await bothOf({
    Db: { factory: () => instance, lifetime: "singleton", init: "open", dispose: "close" },
  });

  expect(await rejection(open().start({ timeout: 1 }))).toMatchObject({
    code: "TIMEOUT",
    stack: expect.stringContaining("refused"),
  });
});

test("streams are flushed and servers closed as the real container does it, and other libraries lack that code", async () => {
  const file = join(library({}), "log.txt");
  const { open, text } = await bothOf({
    Log: { factory: () => createWriteStream(file), lifetime: "singleton" },
    Idle: { factory: () => createServer(), lifetime: "singleton" },
    Strict: {
      factory: () =>
        new Proxy(
          {},
          {
            get: () => {
              throw new Error("unknown setting");
            },
          },
        ),
      lifetime: "singleton",
    },
  });
  const di = open();
  await di.start();
  await once(di.create("Log"), "open");
  for (let line = 0; line < 1000; line++) di.create("Log").write("line\n");

  await di.dispose();

  expect(readFileSync(file, "utf8")).toHaveLength(5000);
  expect(text).toContain("_writableState");
  expect((await bothOf({ Db: journal().slow("Db") })).text).not.toContain("_writableState");
});

test("an object with a then is injected untouched, and createAsync refuses it", async () => {
  const query = { then: jest.fn() };
  const { open } = await bothOf({
    Query: { factory: () => query },
    Report: { factory: async (given) => ({ given }), dependencies: ["@Query"] },
  });

  expect((await open().createAsync("Report")).given).toBe(query);
  expect((await rejection(open().createAsync("Query"))).code).toBe("ASYNC");
  expect(query.then).not.toHaveBeenCalled();
});

test("--from keeps only what its keys reach, lazy references included, and minds no problem elsewhere", async () => {
  const files = {
    "app.js": classFile("App", `{ dependencies: [{ lazy: "@Db" }] }`),
    "db.js": classFile("Db"),
    "job.js": classFile("Job"),
    "other.js": classFile("Other", `{ dependencies: ["@Typo", "@Other"] }`),
  };

  const partial = await both(files, {}, { from: ["App"] });

  expect((await both(files, {}, { from: ["App", "Job"] })).open().keys()).toEqual(["App", "Db", "Job"]);
  expect(() => partial.open({ overrides: { Job: 1 } })).toThrow("Job is no component, or --from left it out");
  await expect(both(files)).rejects.toThrow(/2 problems[^]*NOT_FOUND[^]*CYCLE/);
});

describe("--lazy", () => {
  const files = {
    "app.js": classFile("App", `{ dependencies: ["@Db", { value: "own" }] }`),
    "db.js": classFile("Db", `{ singleton: true }`),
    "job.js": classFile("Job"),
  };

  test("create works for a key once createAsync or start has imported its modules", async () => {
    const { open } = await both(files, {}, { lazy: true });
    const di = open();

    await di.start();
    expect(["Db", "Job"].map((key) => codeOf(() => di.create(key)))).toEqual([undefined, "ASYNC"]);
    expect((await di.createAsync("App")).args).toEqual([di.create("Db"), "own"]);
    expect(di.create("App").args[1]).toBe("own");
  });

  test("a class is a key before its module has been imported", async () => {
    const { open, load } = await both(files, {}, { lazy: true });
    const Job = load("job.js").default;

    expect(codeOf(() => open().create(Job))).toBe("ASYNC");
    expect(await open().createAsync(Job)).toBeInstanceOf(Job);
    expect(await open({ overrides: { Job: "fake" } }).createAsync(Job)).toBe("fake");
    expect((await rejection(open().createAsync(class Other {}))).code).toBe("NOT_FOUND");
  });
});

describe("a class that extends an injected constructor", () => {
  class Holder {
    args;
    constructor(...args) {
      this.args = args;
    }
  }
  class Pool {}
  const injecting = (orders: object) =>
    bothOf({
      Pool: { class: Pool },
      Orders: orders,
      User: { class: class User extends Holder {}, dependencies: ["Orders", "Pool"] },
    });

  test("is built itself, and not in the place of what is built before it", async () => {
    const { open, real } = await injecting({
      class: class Orders extends Holder {},
      dependencies: ["@Pool"],
      requires: ["Pool"],
    });

    for (const di of [real(), open()]) {
      class Rush extends di.create("User").args[0] {}
      const made = new Rush();
      expect([made.constructor, made.args[0].constructor]).toEqual([Rush, Pool]);
    }
  });

  test("is not built later, where the constructor is a factory's", async () => {
    const { open, real } = await injecting({ factory: (pool) => ({ pool }), dependencies: ["@Pool"] });

    for (const di of [real(), open()]) {
      class Rush extends di.create("User").args[0] {}
      expect([new Rush().pool.constructor, di.create("Pool").constructor]).toEqual([Pool, Pool]);
    }
  });
});

test.each([
  ["throws at unknown names", `(_, name) => { if (name !== "port") throw new Error("unknown"); return 80; }`],
  ["answers every name", `(_, name) => (name === "port" ? 80 : () => new Promise(() => {}))`],
])("a constructor, even a base class's, may return a proxy that %s", async (_, get) => {
  const { open } = await both({
    "settings.js": `class Base { constructor() { return new Proxy({}, { get: ${get} }); } }
      module.exports = class Settings extends Base { static singleton = true; };`,
  });
  const di = open();

  expect(di.create("Settings").port).toBe(80);
  await di.dispose();
});
