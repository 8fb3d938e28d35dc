const commonjs = {
  "package.json": `{ "type": "commonjs" }`,
  "ticket.js": `module.exports = class Ticket { constructor(number) { this.number = number; } };`,
  "db/pool.js": `
    module.exports = class Pool {
      static wiring = { lifetime: "singleton", init: "open", dispose: "close" };
      log = [];
      async open() { await new Promise((resolve) => setTimeout(resolve)); this.log.push("pool open"); }
      close() { this.log.push("pool closed"); }
    };`,
  "web/session.js": `
    const Pool = require("../db/pool.js");
    module.exports = class Session {
      static wiring = { lifetime: "scoped", dependencies: ["@db/Pool", "@user"], dispose: "close" };
      constructor(pool, user) { this.pool = pool; this.user = user; }
      hasPool() { return this.pool instanceof Pool; }
      close() { this.pool.log.push("session closed"); }
    };`,
};

const esm = {
  "package.json": `{ "type": "module" }`,
  "ticket.js": `export default class Ticket { constructor(number) { this.number = number; } }`,
  "db/pool.js": `
    export const wiring = { lifetime: "singleton", init: "open", dispose: "close" };
    export default class Pool {
      log = [];
      async open() { await new Promise((resolve) => setTimeout(resolve)); this.log.push("pool open"); }
      close() { this.log.push("pool closed"); }
    }`,
  "web/session.js": `
    import Pool from "../db/pool.js";
    export const wiring = { lifetime: "scoped", dependencies: ["@db/Pool", "@user"], dispose: "close" };
    export default class Session {
      constructor(pool, user) { this.pool = pool; this.user = user; }
      hasPool() { return this.pool instanceof Pool; }
      close() { this.pool.log.push("session closed"); }
    }`,
};

// Only syntax that Node can strip, so that what differs between runtimes is how they load it.
const typescript = {
  "ticket.ts": esm["ticket.js"].replace("(number)", "(number: number)"),
  "db/pool.ts": esm["db/pool.js"].replace("log = []", "log: string[] = []"),
  "web/session.ts": esm["web/session.js"].replace("pool.js", "pool.ts").replace("user) {", "user: string) {"),
};

// The session gets its pool by an interface, and its user as a scope value of that name.
const byType = {
  "ticket.ts": `export const wiring = { infer: "types" }; ${typescript["ticket.ts"]}`,
  "db/database.ts": `export interface Database { log: string[] }`,
  "db/pool.ts": `import type { Database } from "./database.ts";
    ${typescript["db/pool.ts"].replace("class Pool", "class Pool implements Database")}`,
  "web/session.ts": `import type { Database } from "../db/database.ts";
    ${typescript["web/session.ts"].replace(/dependencies: \[.*?\]/, `infer: "types"`).replace("(pool,", "(pool: Database,")}`,
};

const LIBRARIES = {
  CommonJS: { extension: "js", files: commonjs },
  "ES modules": { extension: "js", files: esm },
  TypeScript: { extension: "ts", files: { ...typescript, "package.json": "{}" } },
  'TypeScript, `"type": "module"`': {
    extension: "ts",
    files: { ...typescript, "package.json": esm["package.json"] },
  },
  "wired by type": { extension: "ts", files: { ...byType, "package.json": "{}" } },
  'by type, `"type": "module"`': {
    extension: "ts",
    files: { ...byType, "package.json": esm["package.json"] },
  },
};

export const columns = Object.keys(LIBRARIES);

/** Every way to open every library. Each gets a copy of its own, so that none finds its files already loaded. */
export const cases = Object.entries(LIBRARIES)
  .flatMap(([library, { extension }]) =>
    ["new", "load"].flatMap((opening) =>
      [false, true].flatMap((lazy) =>
        [false, true].map((importsFirst) => ({ library, extension, opening, lazy, importsFirst })),
      ),
    ),
  )
  .map((one, index) => ({ ...one, dir: `${one.library === "CommonJS" ? "commonjs" : "lib"}-${index}` }));

export const libraryFiles: Record<string, string> = Object.fromEntries(
  cases.flatMap(({ library, dir }) =>
    Object.entries(LIBRARIES[library].files).map(([path, text]) => [`${dir}/${path}`, text]),
  ),
);
