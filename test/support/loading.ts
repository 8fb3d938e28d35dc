// Programs whose outcome depends on the module loader. They run on the local Node, and on other runtimes in the slow suite.

export interface Program {
  readonly name: string;
  readonly files: Record<string, string>;
  readonly main: string;
  readonly prints: string;
}

/** A package with a build for `import` and one for `require`, each of which says which it is. */
export const twoBuilds = {
  "node_modules/dual/package.json": JSON.stringify({
    name: "dual",
    exports: { import: "./index.mjs", require: "./index.cjs" },
  }),
  "node_modules/dual/index.mjs": `export class Thing { build = "import" }`,
  "node_modules/dual/index.cjs": `exports.Thing = class Thing { build = "require" }`,
};

/** A component that says whether `npm:` gave it the copy that its own import got. */
export const comparing = (specifier: string) => `
  import { Thing } from "${specifier}";
  export const dependencies = ["npm:${specifier}"];
  export default (given) => given.Thing === Thing;`;

const throwing = {
  "settings.cjs": `\nthrow new Error("no URL");\nmodule.exports = {};`,
  "lib/a.mjs": `import settings from "../settings.cjs"; export default class A {}`,
  "lib/b.mjs": `import settings from "../settings.cjs"; export default class B {}`,
};

export const programs: Program[] = [
  {
    name: 'an ES module entry in its library is skipped where package.json has no "type"',
    files: {
      "lib/a.js": "export default class A {}",
      "lib/main.js": `
        import Container from "wirefold";
        console.log((await Container.load(new URL(".", import.meta.url))).keys().join());`,
    },
    main: "lib/main.js",
    prints: "A",
  },
  {
    name: "a CommonJS file that an ES module has linked, but not run yet, is scanned",
    files: {
      "lib/pool.cjs": "module.exports = class Pool {}",
      "di.mjs": `
        import Container from "wirefold";
        export const di = new Container("lib", { lazy: true });
        console.log(di.keys().join());`,
      "main.mjs": `
        import { di } from "./di.mjs";
        import Pool from "./lib/pool.cjs";
        console.log(di.create("Pool") instanceof Pool);`,
    },
    main: "main.mjs",
    prints: "Pool\ntrue",
  },
  ...["await Container.load", "new Container"].map((open) => ({
    name: `every ES module that imports a CommonJS file which throws is LOAD_FAILED alone, under ${open}`,
    files: {
      ...throwing,
      "main.mjs": `
        import Container from "wirefold";
        process.on("unhandledRejection", (error) => console.log("unhandled", error.message));
        const di = ${open}("lib", { lazy: true });
        for (const key of ["A", "B"]) {
          await di.createAsync(key).catch((error) => console.log(error.code, /settings.cjs:2/.test(error.message)));
        }
        await new Promise((resolve) => setTimeout(resolve, 10));
        Promise.reject(new Error("of the program's own"));
        await new Promise((resolve) => setTimeout(resolve, 10));`,
    },
    main: "main.mjs",
    prints: "LOAD_FAILED true\nLOAD_FAILED true\nunhandled of the program's own",
  })),
  {
    name: "a definition that imports CommonJS gets the class in its exports.default",
    files: {
      "pool.cjs": "exports.default = class Pool {}",
      "main.mjs": `
        import Container from "wirefold";
        const di = new Container().register("db", { import: () => import("./pool.cjs") });
        console.log((await di.createAsync("db")).constructor.name);`,
    },
    main: "main.mjs",
    prints: "Pool",
  },
  {
    name: "a cradle that meets a file which is not imported yet points to requires, which helps",
    files: {
      "lib/pool.mjs": "export default class Pool {}",
      "main.mjs": `
        import Container from "wirefold";
        const reading = { factory: (cradle) => [cradle][0].Pool, infer: "cradle" };
        for (const requires of [[], ["Pool"]]) {
          const di = (await Container.load("lib", { lazy: true })).register("a", { ...reading, requires });
          console.log(await di.createAsync("a").then(Boolean, (error) => error.message.match(/in .requires./)[0]));
        }`,
    },
    main: "main.mjs",
    prints: "in `requires`\ntrue",
  },
  {
    name: 'wiring beside an export called "module.exports" is kept',
    files: {
      "lib/a.mjs": `class Orders {} export { Orders as "module.exports" }; export const singleton = true;`,
      "lib/b.js": `export default class Pool {} export { Pool as "module.exports" }; export const singleton = true;`,
      "main.mjs": `
        import Container from "wirefold";
        for (const di of [new Container("lib"), await Container.load("lib")]) {
          console.log(di.keys().filter((key) => di.create(key) === di.create(key)).join());
        }`,
    },
    main: "main.mjs",
    prints: "Orders,Pool\nOrders,Pool",
  },
  {
    name: "npm: gives each file the build that it would get itself, from a CommonJS entry",
    files: {
      ...twoBuilds,
      "package.json": JSON.stringify({
        name: "app",
        exports: { import: "./own.mjs", require: "./own.cjs" },
        imports: { "#dual": "dual", "#own": { import: "./own.mjs", require: "./own.cjs" } },
      }),
      "own.mjs": "export class Thing {}",
      "own.cjs": "exports.Thing = class {}",
      "lib/named.mjs": comparing("dual"),
      "lib/detected.js": comparing("dual"),
      "lib/mapped.mjs": comparing("#dual"),
      "lib/subpath.mjs": comparing("#own"),
      "lib/self.mjs": comparing("app"),
      "lib/required.cjs": `
        exports.dependencies = ["npm:dual"];
        exports.default = (given) => given === require("dual");`,
      "main.cjs": `
        const di = new (require("wirefold"))("lib");
        console.log(di.keys().filter((key) => di.create(key)).join());`,
    },
    main: "main.cjs",
    prints: "Detected,Mapped,Named,Required,Self,Subpath",
  },
];
