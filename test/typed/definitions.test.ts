// How a definition in code is found in the file that gives it.
import { join } from "node:path";
import { runInThisContext } from "node:vm";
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
        ${body.replace(/^((?:\s*import [^;]*;)*)([^]*)/, `$1 export default (open: any) => { const di = open(); $2; return di }`)}`,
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

test("invoke() gets a definition of a type's name that no component asks for", () => {
  const di = program(`interface Zone { name(): string } di.register("Zone", { value: "here" });
    di.register("got", { value: di.invoke((zone: Zone) => zone) })`);

  expect(di.create("got")).toBe("here");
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

describe("a class of a package", () => {
  const acme = {
    "node_modules/acme/index.js": `class Inner {} class Base {}
      module.exports = { Client: Inner, Base, Other: class Other {}, Legacy: function Legacy() {}, connect() { return "made" }, get broken() { throw new Error() } };`,
    "node_modules/whole/index.js": `module.exports = class Whole {}; module.exports.Whole = module.exports;`,
  };

  test("provides the type under which a `module` definition names it", () => {
    const di = program(
      `import type { BlockList } from "node:net"; di.register("made", (it: BlockList) => it);
      di.register("blocked", { module: "node:net", export: "BlockList", kind: "class", dependencies: [] })`,
    );

    expect(classOf(di.create("made"))).toBe("BlockList");
  });

  test("is found past imports of other packages and files, and by the export that is imported", () => {
    const di = program(
      `import { Whole } from "whole"; require("acme"); require("node:net");
      di.register({ whole: { class: Whole, dependencies: [] }, made: (it: Whole) => it })`,
      acme,
    );

    expect(classOf(di.create("made"))).toBe("Whole");
  });

  test("may be written as a function, if its name is a class's", () => {
    const di = program(
      `import { Legacy } from "acme"; di.register(Legacy, { value: "legacy" }); di.register("made", (it: Legacy[]) => it)`,
      acme,
    );

    expect(di.create("made")).toEqual(["legacy"]);
  });

  test("is no instance of its own type where it is a factory", () => {
    const di = program(
      `import { Legacy } from "acme"; di.register({ old: { factory: Legacy, dependencies: [] }, made: (it: Legacy[] = []) => it })`,
      acme,
    );

    expect(di.create("made")).toEqual([]);
  });

  test("is provided by a class that extends it behind a mixin, unless it is Node's", () => {
    const di = program(
      `import { Base } from "acme"; import { EventEmitter } from "node:events";
      const mixed = (base: any): any => class extends base {};
      class Mine extends mixed(Base) { constructor() { super() } } class Bus extends mixed(EventEmitter) { constructor() { super() } }
      di.register({ Mine, Bus, made: (all: Base[], events: EventEmitter[] = []) => [all, events] })`,
      acme,
    );

    expect(classOf(di.create("made"))).toEqual([["Mine"], []]);
  });

  test("is known by its import where the package cannot be required again", () => {
    const root = library({
      "package.json": `{ "dependencies": { "acme": "1" } }`,
      "main.ts": `import { Other, Client as Mine } from "acme";
        export default function (di: any, Client: any) {
          di.register({ client: { class: Client, dependencies: [] }, made: (it: Mine) => it });
        }`,
    });
    const di = new Container([], { defaults: { infer: "types" } });
    require(join(root, "main.ts")).default(di, new Function("return class Client {}")());

    expect(classOf(di.create("made"))).toBe("Client");
  });
});

test("one in compiled JavaScript is read from the declarations of the calling file", () => {
  const root = library({
    "lib/pool.js": "exports.Pool = class Pool {};",
    "lib/pool.d.ts": "export declare class Pool { query(): void }",
    "main.js": `class Extra { constructor(it) { this.it = it } } exports.wire = (di) => di.register("extra", Extra);`,
    "main.d.ts": `import type { Pool } from "./lib/pool"; export declare class Extra { constructor(it: Pool) }`,
  });
  const di = new Container(join(root, "lib"), { defaults: { infer: "types" } });
  require(join(root, "main.js")).wire(di);

  expect(classOf(di.create("extra").it)).toBe("Pool");
});

test("one may be a class that the library exports, from a component's file or a helper's, under any name", () => {
  const extra = (name: string) =>
    `import type { Pool } from "./db/pool"; class ${name} { constructor(public it: Pool) {} }`;
  const root = library({
    "db/pool.ts": pool["db/pool.ts"],
    "tools.ts": `${extra("First")} export { First as One }; export const size = 1;`,
    "main.ts": `${extra("Second")} export class Main {} export { Second as Two };`,
  });
  const [{ One }, { Two }] = ["tools.ts", "main.ts"].map((file) => require(join(root, file)));
  const di = new Container(root, { defaults: { infer: "types" }, components: { One, Two } });

  expect(classOf([di.create("One").it, di.create("Two").it])).toEqual(["Pool", "Pool"]);
});

test("one is read where it is given, and not in a package that passes it on", () => {
  const files = {
    "node_modules/relay/index.js": `exports.relay = (di, key, it) => di.register(key, it); [(it) => it];`,
  };
  const di = program(`import { relay } from "relay"; relay(di, "made", (it: Pool) => it)`, files);

  expect(classOf(di.create("made"))).toBe("Pool");
});

test("an anonymous default export of a file that the caller imports is found", () => {
  const files = {
    "extra.ts": `import type { Pool } from "./lib/db/pool"; export default [(it: Pool) => it][0];`,
  };
  const di = program(`import extra from "./extra"; di.register("made", extra)`, files);

  expect(classOf(di.create("made"))).toBe("Pool");
});

test("a class is not taken for a function, a constant or a type of its name", () => {
  const di = program(`{ const Local = (it: Clock) => it; } { const Local = 1; } { interface Local {} }
    class Local { constructor(public it: Pool) {} } di.register("made", Local)`);

  expect(classOf(di.create("made").it)).toBe("Pool");
});

test("a class whose constructor cannot be read still provides its interfaces", () => {
  const di = program(`interface Job { run(): void }
    class Odd implements Job { constructor(a: 1); constructor(a: 2); constructor(a: any) {} run() {} }
    class Open implements Job { constructor(...all: string[]) {} run() {} }
    di.register({ odd: { class: Odd, dependencies: [] }, open: Open, made: (all: Job[]) => all })`);

  expect(classOf(di.create("made"))).toEqual(["Odd", "Open"]);
});

test("a function that has only a rest parameter is found, beside one that has none", () => {
  const di = program(
    `const key = "ma" + "de"; di.register(key + "", (...all: Pool[]) => all); [(): Clock => new Clock(), (clock: Clock) => 1]`,
  );

  expect(classOf(di.create("made"))).toEqual(["Pool"]);
});

test("a parameter that the compiler has given a number is still the same", () => {
  const root = library({
    "lib/db/pool.ts": pool["db/pool.ts"],
    "main.ts": `import type { Pool } from "./lib/db/pool"; [(db34: Pool) => db34, (d2b: string) => d2b];
      export default function (di: any) { di.register("made", (0, eval)("(db12) => db12")) }`,
  });
  const di = new Container(join(root, "lib"), { defaults: { infer: "types" } });
  require(join(root, "main.ts")).default(di);

  expect(classOf(di.create("made"))).toBe("Pool");
});

test("two values under one key keep a list from being short, unless their types agree", () => {
  const listed = (second: string) =>
    program(`interface Job { run(): void } const job: Job = { run() {} }; const other: ${second} = job as any;
      const unused = { job: { value: other } }; di.register({ job: { value: job }, made: (all: Job[] = []) => all })`).create(
      "made",
    );

  expect(listed("Job")).toHaveLength(1);
  expect(() => listed("Clock")).toThrow('"job" may provide it');
});

test("the definitions that Container.load is given are read in the file that calls it", async () => {
  const root = library({
    "lib/db/pool.ts": pool["db/pool.ts"],
    "main.ts": `import type { Pool } from "./lib/db/pool";
      export default (Container: any) => Container.load(__dirname + "/lib", {
        defaults: { infer: "types" }, import: async (file: string) => require(file), components: { made: (it: Pool) => it } });`,
  });
  const di = await require(join(root, "main.ts")).default(Container);

  expect(classOf(di.create("made"))).toBe("Pool");
});

describe("a class that names a definition", () => {
  const head = "interface Job { run(): void } abstract class Task implements Job { run() {} }";

  test("makes it a provider of all that the class provides, also after an override", () => {
    const di = program(
      `${head} di.register(Task, { value: 1 }); di.register("made", (one: Task, all: Job[]) => [one, all])`,
    );

    expect(di.create("made")).toEqual([1, [1]]);
    expect(di.fork({ Task: { value: 2 } }).create("made")).toEqual([2, [2]]);
  });

  test("but not a second one, where that is an alias", () => {
    const di = program(
      `${head} di.register(Task, { alias: "Clock" }); di.register("made", (one: Task, all: Job[] = []) => [one, all])`,
    );

    expect(classOf(di.create("made"))).toEqual(["Clock", []]);
  });
});

test("what replaces a class that is never built stands for it, and is in no list", () => {
  const files = { "lib/task.ts": "export abstract class Task {}" };
  const di = program(
    `import type { Task as Renamed } from "./lib/task"; di.override("Task", { value: 1 });
    di.register("made", (one: Renamed, all: Renamed[] = []) => [one, all])`,
    files,
  );

  expect(di.create("made")).toEqual([1, []]);
});

test.each([
  ["{ Extra }", `export { Extra } from "./extra";`, "export class Extra"],
  ["Extra", `export { default } from "./extra";`, "export default class Extra"],
])("one is found through a barrel: import %s", (taken, barrel, heading) => {
  const di = program(`import ${taken} from "./barrel"; di.register("made", Extra)`, {
    "barrel.ts": barrel,
    "extra.ts": `import type { Pool } from "./lib/db/pool"; ${heading} { constructor(public it: Pool) {} }`,
  });

  expect(classOf(di.create("made").it)).toBe("Pool");
});

test("one that is written under its key is not confused with one that is under none", () => {
  const di = program(`di.register("made", (it: Pool) => it); [].map((it: Clock) => it)`);

  expect(classOf(di.create("made"))).toBe("Pool");
});

test("a definition in a config file is read there", () => {
  const root = library({
    "lib/db/pool.ts": pool["db/pool.ts"],
    "wirefold.config.ts": `import type { Pool } from "./lib/db/pool";
      export default { components: { made: { factory: (pooled: Pool) => pooled } } };`,
  });
  const di = new Container(join(root, "lib"), {
    config: join(root, "wirefold.config.ts"),
    parsers: { ".ts": (_text, file) => require(file).default },
    defaults: { infer: "types" },
  });

  expect(classOf(di.create("made"))).toBe("Pool");
});

test("a factory without a result type is suspected only if a declaration file would give it one", () => {
  const listed = (inside: string, outside: string) =>
    program(`import { make } from "./extra"; di.register({ other: ${inside}, made: (all: Pool[]) => all })`, {
      "extra.ts": `import { Pool } from "./lib/db/pool"; export const make = ${outside};`,
    }).create("made");
  const factory = "() => JSON.parse(new Pool() as any) ?? new Pool()";

  expect(classOf(listed(factory, "1"))).toEqual(["Pool"]);
  expect(() => listed("make", factory)).toThrow('"other" may provide it, but declares no type');
});

test("one that is registered later is not confused with one in the file that opened the container", () => {
  const root = library({
    "lib/db/pool.ts": pool["db/pool.ts"],
    "open.ts": `[(it: string) => it];
      export default function (Container: any) { return new Container(__dirname + "/lib", { defaults: { infer: "types" } }) }`,
    "later.ts": `import type { Pool } from "./lib/db/pool"; export default function (di: any) { return di.invoke((it: Pool) => it) }`,
  });
  const di = require(join(root, "open.ts")).default(Container);

  expect(classOf(require(join(root, "later.ts")).default(di))).toBe("Pool");
});

test("a class of the library is not taken for the export of a class that has it as a static field", () => {
  const di = program(`import { Extra } from "./extra"; di.register("made", Extra)`, {
    "extra.ts": `import type { Pool } from "./lib/db/pool"; export class Extra { constructor(public it: Pool) {} }`,
    "lib/holder.js": `module.exports = class Holder { static Extra = require("../extra").Extra }`,
  });

  expect(classOf(di.create("made").it)).toBe("Pool");
});

test("a package that is a class provides the type by which it is imported, as default or by name", () => {
  const files = {
    "node_modules/whole/index.js": `module.exports = class Inner {}; module.exports.Named = module.exports;`,
  };
  const got = (taken: string, name: string) =>
    program(
      `import { BlockList as Other } from "node:net"; import ${taken} from "whole"; void Other;
      di.register({ client: { class: ${name}, dependencies: [] }, made: (it: ${name}) => it })`,
      files,
    ).create("made");

  expect(
    classOf([got("Whole", "Whole"), got("{ Named }", "Named"), got("Whole, { Named }", "Named")]),
  ).toEqual(Array(3).fill("Inner"));
});

test.each([
  "(it: Pool) => ({ it })",
  "function (it: Pool) { return { it } }",
  "class { constructor(public it: Pool) {} }",
])("a default export without a name is found: %s", (written) => {
  const files = { "extra.ts": `import type { Pool } from "./lib/db/pool"; export default ${written}` };
  const di = program(`import extra from "./extra"; di.register("made", extra)`, files);

  expect(classOf(di.create("made").it)).toBe("Pool");
});

test("one with a destructured parameter is found", () => {
  const di = program(`di.register("made", ({ it }: { it: Pool }) => it)`);

  expect(classOf(di.create("made"))).toBe("Pool");
});

test("a number inside a parameter's name is its own", () => {
  const di = program(
    `[(db: Pool) => db, (d2b: Clock) => d2b].forEach((it, at) => di.register("made" + at, it))`,
  );

  expect(classOf([di.create("made0"), di.create("made1")])).toEqual(["Pool", "Clock"]);
});

test("one that is the result of a call has no parameters to read", () => {
  const files = { "lib/made.ts": "const wrap = (it: any) => it; export const made = wrap((it: 1) => it);" };

  expect(refusalOf(program("", files), "Made")).toMatch(
    /^made \(.*made\.ts:1\) is the result of an expression, and has no signature of its own, so its parameters cannot be wired by type\. Declare `dependencies`, or name every parameter in `bind`\./,
  );
});

describe("the search for a definition runs nothing that the caller has yet to import", () => {
  const files = {
    "node_modules/heavy/index.js": "globalThis.ranEarly();",
    "later.ts": "(globalThis as any).ranEarly(); export {};",
    "extra.ts": `import type { Pool } from "./lib/db/pool";
      export const parts = { makeIt: (it: Pool) => ({ it }), Made: class { constructor(public it: Pool) {} } };`,
  };

  test.each([
    ["a function", `import { Unused } from "heavy";`, `di.register("Made", parts.makeIt)`],
    ["a class beside a file", `() => import("./later");`, `di.register("Made", parts.Made)`],
    ["a class beside a package", `() => import("heavy");`, `di.register("Made", parts.Made)`],
    [
      "a class as a key",
      `import { Unused } from "heavy";`,
      `class Made {} di.register(Made, function onlyOne(it: Pool) { return { it } })`,
    ],
  ])("for %s", (_, later, body) => {
    const ranEarly = jest.fn();
    Object.assign(globalThis, { ranEarly });
    const di = program(`import { parts } from "./extra"; ${later} ${body}`, files);

    expect([classOf(di.create("Made").it), ranEarly.mock.calls]).toEqual(["Pool", []]);
  });
});

test.each([`import { Other } from "first"; import { Client } from "acme";`, `import Client from "acme";`])(
  "a class of a package that cannot be required again is known by: %s",
  (imports) => {
    const root = library({
      "package.json": `{ "dependencies": { "acme": "1", "first": "1" } }`,
      "main.ts": `${imports} export default function (di: any, it: any) {
      di.register({ client: { class: it, dependencies: [] }, made: (all: Client[]) => all }) }`,
    });
    const di = new Container([], { defaults: { infer: "types" } });
    require(join(root, "main.ts")).default(di, new Function("return class Client {}")());

    expect(classOf(di.create("made"))).toEqual(["Client"]);
  },
);

test("a package's export that a `module` definition calls as a factory is no instance of its own name", () => {
  const di = program(`import type { isIP } from "node:net"; di.register("made", (all: isIP[] = []) => all);
    di.register("check", { module: "node:net", export: "isIP", kind: "factory", dependencies: [] })`);

  expect(di.create("made")).toEqual([]);
});

test("a class whose source is not found is in a list of the classes that it is registered under", () => {
  const di = program(`abstract class Task {} di.register("made", (all: (typeof Task)[]) => all);
    di.register(Task, { class: (0, eval)("(class Unwritten {})"), dependencies: [] })`);

  expect(di.create("made").map(({ name }) => name)).toEqual(["Unwritten"]);
});

test("`typeof` a package's class is that class, and not the factory that is defined under its name", () => {
  const di =
    program(`import type { BlockList } from "node:net"; di.register("made", (it: typeof BlockList) => it);
    di.register("BlockList", { factory: (0, eval)("(function unwritten() {})"), dependencies: [] })`);

  expect(di.create("made").name).toBe("BlockList");
});

test("a factory serves by its key where its function has a type of that name", () => {
  const di = program(`type Greet = () => string; const greet: Greet = () => "made";
    di.register("Greet", { factory: greet }); di.register("made", (it: Greet) => it)`);

  expect(di.create("made")).toBe("made");
});

test("one definition serves two parameters whose type argument cannot be read", () => {
  const di = program(`interface Store<T> { get(): T } di.register("Store", { value: "store" });
    di.register("made", (a: Store<Pool["query"]>, b: Store<Pool["query"]>) => [a, b])`);

  expect(di.create("made")).toEqual(["store", "store"]);
});

describe("an override", () => {
  const spare = `di.register("spare", Pool);`;

  test("gets the class that it replaces, and stands for it, though another component has it too", () => {
    const di = program(
      `${spare} di.override("db/Pool", (it: Pool) => ({ it })); di.register("made", (it: Pool) => it)`,
    );

    expect(classOf(di.create("made").it)).toBe("Pool");
  });

  test("of a subclass's other key gets that, before a second component of the class", () => {
    const di = program(`${spare} di.override("spare", (it: Pool) => ({ it }));
      di.override("db/Pool", { value: "other" }); di.register("more", Pool);`);

    expect(classOf(di.create("spare").it)).toBe("Pool");
  });

  test("does not get a class that is never built", () => {
    const files = { "lib/task.ts": "export default abstract class Chore {}" };
    const di = program(
      `import type Chore from "./lib/task"; const [key] = di.keys().filter((one) => /task|chore/i.test(one));
      di.override(key, (it?: Chore) => ({ it })); di.register("made", { alias: key })`,
      files,
    );

    expect(di.create("made")).toEqual({ it: undefined });
  });

  test("stands for each type of its name that the replaced factory gave", () => {
    const di = program(
      `import type { Port } from "./lib/port"; import type { Port as Wide } from "./lib/wide";
      di.override("Port", { value: "fake" }); di.register("made", (a: Port, b: Wide) => [a, b])`,
      {
        "lib/wide.ts": "export interface Port { open(): void } export const wide = (): Port => null as any;",
        "lib/port.ts": `import type { Port as Wide } from "./wide"; export interface Port extends Wide {}
          export default function (): Port { return null as any }`,
      },
    );

    expect(di.create("made")).toEqual(["fake", "fake"]);
  });
});

describe("the calling file", () => {
  const lib = {
    "lib/job.d.ts": "export interface Job { run(): void }",
    "lib/user.ts": `import type { Job } from "./job"; export class User {
      static wiring = { infer: "types" }; constructor(public all: Job[] = []) {} }`,
  };
  const opened = (root: string, options = {}) =>
    new Container(join(root, "lib"), { defaults: { infer: "types" }, ...options });

  test("may be CommonJS by its extension", () => {
    const root = library({
      ...lib,
      "main.cjs": `class Extra {} module.exports = (di) => di.register("extra", Extra);`,
      "main.d.cts": `import type { Job } from "./lib/job"; export declare class Extra implements Job { run(): void }`,
    });

    expect(classOf(require(join(root, "main.cjs"))(opened(root)).create("User").all)).toEqual(["Extra"]);
  });

  test("is not read if it is data, or is not on the disk", () => {
    const root = library({
      ...lib,
      "config.json": `{ "components": { "size": { "value": 1 } }, "lazy": false }`,
    });
    const register = runInThisContext(`(di, it) => di.register("other", it)`, join(root, "bundled.js"));
    const di = register(opened(root, { config: join(root, "config.json") }), { value: 2 });

    expect(di.create("User").all).toEqual([]);
  });

  test("is the one that opened the container, where only some components are wired by type", () => {
    const root = library({
      ...lib,
      "main.ts": `import type { Job } from "./lib/job"; const job: Job = "job" as any;
        export default (Container: any) => new Container(__dirname + "/lib").register("job", { value: job });`,
    });

    expect(require(join(root, "main.ts")).default(Container).create("User").all).toEqual(["job"]);
  });
});

test("the library's exports are looked through once, however many definitions there are", () => {
  const readsFor = (count: number) => {
    const read = jest.fn();
    Object.assign(globalThis, { read });
    const files = { "lib/tools.js": "module.exports = { get size() { return read() } };" };
    const di = program(
      `for (let at = 0; at < ${count}; at++) di.register("made" + at, (it: Pool) => it)`,
      files,
    );
    read.mockClear();
    di.create("made0");
    return read.mock.calls.length;
  };

  expect([readsFor(1), readsFor(5)]).toEqual([1, 1]);
});

test.each([
  ["node:net", "BlockList"],
  ["acme", "Client"],
])("a class that has been required from %s provides its type", (from, name) => {
  const di = program(
    `di.register("client", { class: require("${from}").${name}, dependencies: [] });
    di.register("made", (all: import("${from}").${name}[]) => all)`,
    { "node_modules/acme/index.js": "exports.Client = class Client {};" },
  );

  expect(classOf(di.create("made"))).toEqual([name]);
});

test.each(["(it: Pool) => 1, (it: Clock) => 1", "(it: Pool) => 1, (it?: Pool) => 1"])(
  "two that differ only in what they take are refused: %s",
  (factories) => {
    const di = program(`[${factories}].forEach((factory, at) => di.register("made" + at, { factory }))`);

    expect(refusalOf(di, "made0")).toContain("several classes or functions in the calling files");
  },
);

test("the definitions of Container.load are read in the file that calls it, though another awaits it", async () => {
  const root = library({
    "lib/db/pool.ts": pool["db/pool.ts"],
    "open.ts": `import type { Pool } from "./lib/db/pool";
      export default (Container: any) => Container.load(__dirname + "/lib", {
        defaults: { infer: "types" }, import: async (file: string) => require(file), components: { made: (it: Pool) => it } });`,
    "main.js": "module.exports = async function main(open) { return await open(); };",
  });
  const di = await require(join(root, "main.js"))(() => require(join(root, "open.ts")).default(Container));

  expect(classOf(di.create("made"))).toBe("Pool");
});

test("an override keeps the class that names its definition, though its own file has another of that name", () => {
  const other = `abstract class Task {} export default (di: any) => {
    di.override("Task", { value: "fake" }); di.register("others", (all: Task[] = []) => all) };`;
  const root = library({ "other.ts": other });
  const di = program(`abstract class Task {} di.register(Task, { value: "real" })`);
  require(join(root, "other.ts")).default(di);

  expect(di.create("others")).toEqual([]);
});
