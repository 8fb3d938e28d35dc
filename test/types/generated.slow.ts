import { readFileSync } from "node:fs";
import { join } from "node:path";
import { project } from "../support/packed";
import { compile, program, tsconfig, types } from "./tools";

const HELPERS = `import type { Injected, Namespace } from "wirefold"; import type { Library } from`;

const shop = {
  "lib/db/pool.ts": `export const singleton = true;
    export const dependencies = ["$db.url"];
    export default class Pool {
      private rows: string[] = [];
      constructor(readonly url: string) {}
      query(): string[] { return this.rows; }
    }`,
  "lib/db/tables/users.ts": `import type Pool from "../pool.js";
    export class Users {
      static dependencies = { pool: "@../Pool", cache: "@Cache?", url: { field: "url", of: "@db/Pool?" } };
      constructor(readonly given: { pool: Pool; cache?: Map<string, string>; url: string | undefined }) {}
    }`,
  "lib/orders/receipt.ts": `export const dependencies = ["@db/Pool", { value: "short" }, 3];
    export default class Receipt {
      static prefix = "R";
      constructor(_pool: { query(): string[] }, _form: "short" | "long", _copies: number, readonly total: number) {}
    }`,
  "lib/orders/checkout.ts": `${HELPERS} "../../library.js";
    export const dependencies = ["./Receipt", "@db", "routes"];
    export default class Checkout {
      constructor(
        readonly Receipt: Injected<Library, "orders/Receipt">,
        readonly db: Namespace<Library, "@db">,
        readonly routes: Namespace<Library, "routes">,
        readonly customer: string,
        readonly items?: number,
      ) {}
      total() { return new this.Receipt(1).total + this.db.Pool.query().length; }
    }`,
  "lib/routes/home.ts": `export const wiring = { tags: ["route"] }; export default class Home { path = "/"; }`,
  "lib/routes/health.ts": `export const wiring = { tags: ["route"], lifetime: "scoped", dependencies: ["@request"] };
    export default class Health { path = "/health"; constructor(readonly request: { url: string }) {} }`,
  "lib/router.ts": `export const dependencies = ["#route", { lazy: "@Router" }, "#none", "node:path", "npm:untyped"];
    export default class Router {
      constructor(_routes: { path: string }[], _self: () => Router, _none: Date[], _path: object, _untyped: Date) {}
    }`,
  "lib/tree.ts": `import type { Injected } from "wirefold"; import type { Library } from "../library.js";
    export const dependencies = ["Tree"];
    export default class Tree {
      constructor(private readonly Child: Injected<Library, "Tree">, readonly depth = 0) {}
      child(): Tree { return new this.Child(this.depth + 1); }
    }`,
  "lib/zone.ts": `export const wiring = { singleton: true, start: false };
    export default class Zone { constructor(readonly name: string) {} }`,
  "lib/greeter.ts": `export const wiring = { infer: "$names" };
    export default class Greeter { constructor(readonly text: string, $pool: { url: string }, times: number) { void [$pool, times]; } }`,
  "lib/connect.ts": `export const dependencies = ["@Limits"];
    export default async function connect(limits: { most: number }) { return { open: limits.most > 0 }; }`,
  "lib/repository.ts": `export default abstract class Repository {
      static dependencies = ["@db/Pool"];
      constructor(readonly pool: { url: string }) {}
    }`,
  "lib/guarded.ts": `export const dependencies = ["@db/Pool"];
    export default class Guarded { protected constructor(readonly pool: { url: string }) {} }`,
  "lib/limits.ts": `export default { most: 3 };`,
  "expect.ts": program("expect.ts"),
  "main.ts": program("generated.ts"),
};

const mixed = {
  "lib/clock.cjs": `module.exports = class Clock {
      /** @param {string} zone */ constructor(zone) { this.zone = zone; } };`,
  "lib/babel.js": `Object.defineProperty(exports, "__esModule", { value: true });
    exports.dependencies = ["Clock"];
    /** @param {new (zone: string) => { zone: string }} Clock @param {number} hour */
    function Alarm(Clock, hour) { this.zone = new Clock("UTC").zone; this.hour = hour; }
    exports.default = Alarm;`,
  "lib/bell.mjs": `export const dependencies = ["Alarm"];
    export class Bell {
      /** @param {(hour: number) => object} alarm */ constructor(alarm) { this.alarm = alarm(7); } }`,
  "lib/tone.mts": `export default class Tone { pitch = 440; }`,
  "lib/speaker.cts": `export const dependencies = ["@Tone"];
    export default class Speaker { constructor(readonly tone: { pitch: number }) {} }`,
  "lib/$odd `${x}` it's/a.cjs": `module.exports = class A { a = 1; };`,
  "lib/b.cjs": `exports.wiring = { name: 'B"];\\n*\\u2028\\\\', tags: ['"'], dependencies: ["/$odd \`\${x}\` it's/A"] };
    exports.default = class B {
      /** @param {new () => { a: number }} A */ constructor(A) { this.b = new A().a; } };`,
  "lib/logger.mts": `export const dependencies = ["@level", { fields: { level: "@level" } }];
    export default class Logger { constructor(_level: "debug" | "info", _options: { level: "debug" | "info" }) {} }`,
  "defaults.json": `{ "most": 3 }`,
  "wirefold.config.json": JSON.stringify({
    libraries: ["lib"],
    components: {
      port: { value: 8080 },
      level: { value: "info" },
      Timer: { alias: "Alarm" },
      pitch: { alias: { field: "pitch", of: "Tone" } },
      Loop: { alias: "Loop" },
      Watch: { module: "./lib/clock.cjs", dependencies: ["$zone"] },
      join: { module: "node:path", export: "join" },
    },
  }),
  "expect.ts": program("expect.ts"),
  "main.ts": `import Container from "wirefold";
    import { typeOf } from "./expect.js";
    import type { Library } from "./library.js";
    const di = new Container<Library>();
    typeOf(di.create("Clock", "UTC").zone).is<string>();
    typeOf(di.create("Alarm", 7).hour).is<number>();
    typeOf(di.create("Bell").alarm).is<object>();
    typeOf(di.create("Speaker").tone.pitch).is<number>();
    typeOf(di.create("$odd \`\${x}\` it's/A").a).is<number>();
    typeOf(di.create('B"];\\n*\\u2028\\\\').b).is<number>();
    typeOf(di.inject('#"')[0].b).is<number>();
    typeOf(di.inject(["@port", "@pitch"])).is<[number, number]>();
    typeOf(di.create("Timer", 7).hour).is<number>();
    typeOf(di.create("Watch").zone).is<string>();
    // @ts-expect-error: the hour is a number
    di.create("Timer", "7");`,
};

const POOL = `import type Pool from "./pool.js";`;

/** Each of these but the pool does not fit in one way. */
const misfits = {
  "pool.ts": `export default class Pool { query() {} }`,
  "a.ts": `export const dependencies = ["@Pool"]; export default class WrongType { constructor(_pool: Date) {} }`,
  "b.ts": `${POOL} export const dependencies = ["Pool"]; export default class NoAtSign { constructor(_pool: Pool) {} }`,
  "cc.ts": `${POOL} export const dependencies = ["@Pool", 1]; export default class TooMany { constructor(_pool: Pool) {} }`,
  "dd.ts": `${POOL} export const singleton = true; export default class Forgotten { constructor(_pool: Pool) {} }`,
  "e.ts": `${POOL} export const dependencies = ["@Pool?"]; export default class NotOptional { constructor(_pool: Pool) {} }`,
  "f.ts": `export const dependencies = ["@Pool"];
    export default class WantsMore { constructor(_pool: { query(): void; close(): void }) {} }`,
  "g.ts": `${POOL} export const dependencies = { db: "@Pool" }; export default class WrongField { constructor(_: { pool: Pool }) {} }`,
  "h.ts": `export const dependencies = [3]; export default class WrongLiteral { constructor(_name: string) {} }`,
  "i.ts": `export const wiring = { tags: ["t"] }; export default class NeedsArgument { constructor(_name: string) {} }`,
  "j.ts": `export const dependencies = ["#t"]; export default class WrongMembers { constructor(_all: Date[]) {} }`,
  "k.ts": `export const dependencies = ["@Pool"]; export default function makeReport(pool: Date) { return pool; }`,
  "nameless.ts": `export const dependencies = ["@Pool"]; export default class { constructor(_pool: Date) {} }`,
};

function under(folder: string, files: Record<string, string>): Record<string, string> {
  return Object.fromEntries(Object.entries(files).map(([path, text]) => [`${folder}/${path}`, text]));
}

let dir: string;
let errors: Record<"node16" | "bundler", string[]>;

beforeAll(async () => {
  const options = { noEmit: true, allowJs: true, noUnusedLocals: true, declaration: true };
  const folders = ["commonjs", "module", "mixed", "misfits"];
  dir = project(
    {
      ...under("commonjs", shop),
      ...under("module", { ...shop, "package.json": `{ "type": "module" }` }),
      ...under("mixed", mixed),
      ...under("misfits/lib", misfits),
      "node_modules/untyped/index.js": "",
      "node16.json": tsconfig({ ...options, module: "node16" }, folders),
      "bundler.json": tsconfig({ ...options, module: "preserve" }, folders),
    },
    ["tsx"],
  );
  for (const folder of folders) {
    const target = folder === "mixed" ? "mixed/wirefold.config.json" : `${folder}/lib`;
    expect(await types(dir, target, "--out", `${folder}/library.ts`)).toMatchObject({ status: 0 });
  }
  const [node16, bundler] = await Promise.all([compile(dir, "node16.json"), compile(dir, "bundler.json")]);
  errors = { node16, bundler };
}, 120_000);

describe.each(["node16", "bundler"] as const)("under %s resolution", (resolution) => {
  test("libraries in CommonJS, ES modules, TypeScript and JavaScript are typed, whatever their keys hold", () => {
    expect(errors[resolution].filter((error) => !error.startsWith("misfits/library.ts"))).toEqual([]);
  });

  test("each class or factory that does not fit its dependencies is one error, which names it", () => {
    const found = errors[resolution].filter((error) => error.startsWith("misfits/library.ts"));

    expect(found.map((error) => /Type '(?:typeof |\{ )(\w+)/.exec(error)?.[1] ?? error)).toEqual([
      "WrongType",
      "NoAtSign",
      "TooMany",
      "Forgotten",
      "NotOptional",
      "WantsMore",
      "WrongField",
      "WrongLiteral",
      "NeedsArgument",
      "WrongMembers",
      "makeReport",
      "Nameless",
    ]);
  });
});

test("CommonJS and ES modules with the same source get the same file", () => {
  const [one, other] = ["commonjs", "module"].map((name) =>
    readFileSync(join(dir, name, "library.ts"), "utf8"),
  );

  expect(one).toBe(other);
});
