import { join, relative } from "node:path";
import fc from "fast-check";
import Container from "../../src";
import { library } from "../support/library";

/** A lazy container, and the files that it has loaded so far. */
function watched(files: Record<string, string>, options = {}) {
  const dir = library(files);
  const loaded: string[] = [];
  const load = (file: string) => (loaded.push(relative(dir, file)), require(file));
  return { di: new Container(dir, { lazy: true, import: load, ...options }), loaded };
}

const files = {
  "top.js": "module.exports = class Top {}",
  "db/a.js": "module.exports = class Cache {}",
  "db/index.js": "exports.Pool = require('./pool')",
  "db/pool.js": "module.exports = class Pool {}",
  "orders/checkout.js": "exports.dependencies = ['@db/Pool']; exports.default = class Checkout {}",
  "orders/refund.js": "module.exports = class Refund {}",
};

test("loads only the files named like the keys that a request needs", () => {
  const { di, loaded } = watched(files);
  expect(loaded).toEqual([]);

  di.create("orders/Checkout");
  expect(loaded).toEqual(["orders/checkout.js", "db/pool.js"]);
});

test("loads the neighbours where no file is named like the key, each once", () => {
  const { di, loaded } = watched(files);
  di.create("db/Cache");
  di.has("db/Missing");

  expect(loaded).toEqual(["db/a.js", "db/index.js", "db/pool.js"]);
});

test.each([
  [{ naming: "file" }, "db/pool"],
  [{ naming: (_, name) => `all/${name}` }, "all/Pool"],
  [{ groups: { db: { match: "db/**", prefix: "Sql" } } }, "db/SqlPool"],
])("finds the file by its name under %j", (options, key) => {
  const { di, loaded } = watched(files, options);
  di.create(key);

  expect(loaded).toEqual(["db/pool.js"]);
});

test("never takes a key for a path to load", () => {
  const dir = library({ "lib/a/a.js": "", "secret.js": "throw new Error('loaded')" });
  const di = new Container(join(dir, "lib"), { lazy: true });

  for (const key of ["../secret", "a/../../secret.js", "..\\secret", join(dir, "secret.js")]) {
    expect(di.has(key)).toBe(false);
  }
});

test("a neighbour that fails does not stop a key that is there", () => {
  const { di } = watched({ "a.js": "module.exports = class Pool {}", "b.js": "{" });

  expect(di.has("Pool")).toBe(true);
  expect(di.check()).toMatchObject([{ code: "LOAD_FAILED" }]);
});

test("a file may use the container while it is being loaded", () => {
  const dir = library({
    "lib/a.js": "require('../holder').di.create('Other'); module.exports = class A {}",
    "lib/b.js": "module.exports = class Other {}",
    "holder.js": "",
  });
  const di = (require(join(dir, "holder.js")).di = new Container(join(dir, "lib"), { lazy: true }));

  expect(di.has("A")).toBe(true);
  expect(di.keys()).toEqual(["A", "Other"]);
});

describe("on a random library without conflicts", () => {
  const folder = fc.constantFrom("", "db/", "DB/", "db/user/", "user/", "user-log/");
  const name = fc.constantFrom("Pool", "User", "user", "UserLog", "Db", "db", "Index");
  const file = fc.record({
    folder,
    stem: fc.constantFrom("pool", "Pool", "user", "user-log", "user.log", "db", "index", "other"),
    name: fc.option(name, { nil: "" }),
    form: fc.constantFrom("class", "class", "class", "value", "helper"),
    rename: fc.option(name, { nil: undefined, freq: 2 }),
    lifetime: fc.constantFrom(undefined, "singleton", "transient"),
    needs: fc.array(fc.tuple(fc.constantFrom("@", "@/", "@./"), folder, name), { maxLength: 2 }),
    barrel: fc.constantFrom(undefined, undefined, "plain index", "wired index", "named"),
  });
  const options = fc.record({
    naming: fc.constantFrom("export", "export", "file", (path, name) => `${path[0]}/${name}`),
    groups: fc.constantFrom(undefined, {
      db: { match: "db/*.js", ignore: "**/index.js", prefix: "User", singleton: true },
    }),
  });

  function write(specs) {
    const sources: Record<string, string> = {};
    specs.forEach(({ folder, stem, name, form, rename, lifetime, needs, barrel }, id) => {
      const dependencies = needs.length ? needs.map((parts) => `${parts.join("")}?`) : undefined;
      const wiring = `exports.wiring = ${JSON.stringify({ lifetime, dependencies, name: barrel ? undefined : rename })};`;
      const target =
        form === "class" ? `class ${name} { constructor(...got) { this.id = ${id}; this.got = got } }` : id;
      const forward = `exports.default = require("./${stem}.js").default;`;
      const own = `${folder}${stem}.js`;
      const other = `${folder}${barrel === "named" ? name.toLowerCase() : "index"}.js`;
      const hasBarrel = barrel && name && other !== own && !(other in sources);
      if (own in sources) return;
      if (hasBarrel) sources[other] = forward + (barrel === "wired index" ? wiring : "");
      const isWired = !hasBarrel || barrel !== "wired index";
      sources[own] = form === "helper" ? "" : `exports.default = ${target}; ${isWired ? wiring : ""}`;
    });
    return sources;
  }

  /** What a request gives, and whether a second one gives the same object. */
  function outcome(di: Container, key: string) {
    try {
      const instance = di.inject(`@${key}`);
      return [JSON.stringify(instance), instance === di.inject(`@${key}`)];
    } catch (error) {
      return (error as { code: string }).code;
    }
  }

  test("the lazy scan gives the same keys, wiring and instances as the eager one", () => {
    const property = fc.property(
      fc.array(file, { minLength: 2, maxLength: 9, size: "max" }),
      options,
      fc.constantFrom(undefined, "db", "app/user"),
      (specs, options, as) => {
        const sources = write(specs);
        const libraries = { dir: library(sources), as };
        const open = (lazy: boolean) => new Container(libraries, { ...options, lazy } as object);
        fc.pre(
          !open(true)
            .check()
            .some(({ code }) => code === "CONFLICT"),
        );

        const eager = open(false);
        const keys = eager.keys() as string[];
        const paths = Object.keys(sources).map((path) => (as ? `${as}/${path}` : path));
        const requests = [
          ...keys,
          ...keys.map((key) => key.toUpperCase()),
          ...paths.flatMap((path) => [path, path.replace(/\.js$/, ""), path.replace(/[^/]*$/, "") || "/"]),
        ];
        const used = open(true);
        for (const request of new Set(requests)) {
          const expected = outcome(eager, request);
          expect([request, outcome(open(true), request)]).toEqual([request, expected]);
          expect([request, outcome(used, request)]).toEqual([request, expected]);
        }
        expect(used.keys()).toEqual(keys);
        expect(used.graph()).toEqual(eager.graph());
      },
    );

    fc.assert(property, { seed: 7, numRuns: 50 });
  });
});

test("the eager scan too finds files and folders that have a line break in their names", () => {
  const dir = library({
    "a\u2028b.js": "module.exports = class A {}",
    "c\u2028d/e.js": "module.exports = class E {}",
    "f.js": "module.exports = class F {}",
  });

  for (const lazy of [true, false]) {
    expect(new Container(dir, { lazy }).keys()).toEqual(["A", "c\u2028d/E", "F"]);
  }
});

describe("a file that is found after its key was set by hand", () => {
  const codes = (di) => di.check().map(({ code }) => code);

  async function registered(options = {}) {
    const dir = library({ "pool.js": "" });
    const importing = { lazy: true, import: async () => ({ default: class Pool {} }), ...options };
    const di: Container = await Container.load(dir, importing);
    return di.register("Pool", { value: "mine" });
  }

  test("conflicts with a registration", async () => {
    await expect((await registered()).start()).rejects.toMatchObject({ code: "CONFLICT" });
  });

  test("leaves it in place where conflicts are allowed", async () => {
    const di = await registered({ onConflict: "replace" });
    await di.start();

    expect([di.create("Pool"), codes(di)]).toEqual(["mine", []]);
  });

  test.each<[string, (di) => unknown]>([
    ["overridden", (di) => di.override("Pool", { value: 1 })],
    ["restored", (di) => di.override("Pool", { value: 1 }).restore()],
  ])("conflicts with the file that was %s", (_, change) => {
    const pool = "module.exports = class Pool {}";
    const di = new Container(library({ "pool.js": pool, "spare.js": pool }), { lazy: true });
    change(di);

    expect(codes(di)).toEqual(["CONFLICT"]);
  });

  test("keeps its key if the change was refused", async () => {
    const di: Container = await Container.load(library({ "pool.js": "" }), {
      lazy: true,
      import: async () => ({ default: () => "scanned" }),
    });

    expect(() => di.register({ Pool: { value: "mine" }, Bad: 1 as never })).toThrow("A definition must be");
    expect(await di.createAsync("Pool")).toBe("scanned");
  });
});

test("wiring in a barrel file of any name counts, and a class that only imports the file is not loaded", () => {
  const dir = library({
    "pool.js": "module.exports = class Pool {}",
    "shared.js": `exports.default = require("./pool.js"); exports.singleton = true;`,
    "user.js": `require("./pool.js"); exports.singleton = true; exports.default = class User {};`,
  });
  const load = jest.fn((file: string) => require(file));
  const di = new Container(dir, { lazy: true, import: load });

  expect(di.create("Pool")).toBe(di.create("Pool"));
  expect(load.mock.calls.flat()).toEqual([`${dir}/pool.js`, `${dir}/shared.js`]);
});

test.each([
  ["replace", 2, 2],
  ["keep", 1, 1],
])(
  "under onConflict %p, a key of two libraries is %i, for which %i files are loaded",
  (onConflict, value, count) => {
    const dirs = [1, 2].map((n) => library({ "pool.js": `module.exports = ${n}` }));
    const load = jest.fn((file: string) => require(file));

    expect(new Container(dirs, { lazy: true, onConflict, import: load } as object).create("Pool")).toBe(
      value,
    );
    expect(load).toHaveBeenCalledTimes(count);
  },
);

test("an inferred name is found in any folder", () => {
  const { di } = watched(files);
  di.register("User", { factory: (refund = "none") => refund.constructor.name, infer: "names" });

  expect(di.create("User")).toBe("Refund");
});

describe("files that are found late, and claim one key", () => {
  const pool = (n: number) => `module.exports = class Pool { n = ${n} }`;

  test("leave an override in place, and conflict with the first file", () => {
    const { di } = watched({ "pool.js": pool(1), "spare.js": pool(2), "third.js": pool(3) });
    di.override("Pool", { value: "first fake" });
    di.override("Pool", { value: "fake" });

    expect(di.check().map(({ message }) => /twice: in \S*pool\.js/.test(message))).toEqual([true, true]);
    expect(di.create("Pool")).toBe("fake");
  });

  async function importing(onConflict: string): Promise<Container> {
    const dir = library({ "pool.js": pool(1), "spare.js": pool(2) });
    return Container.load(dir, { lazy: true, onConflict, import: async (file) => require(file) } as object);
  }

  test("settle it among themselves after a registration that was refused", async () => {
    const di = await importing("replace");

    expect(() => di.register({ Pool: { value: "mine" }, Bad: 1 as never })).toThrow("A definition must be");
    expect((await di.createAsync("Pool")).n).toBe(2);
  });

  test("do not make a registration a skipped file", async () => {
    const di = (await importing("keep")).register("Pool", { value: "mine" });
    await di.start();

    expect(di.graph().skipped.map(({ file }) => file)).not.toContain(undefined);
  });
});

describe("a decorator that says so only in its file", () => {
  const mailer = { "mailer.js": "module.exports = class Mailer {}" };
  const retry = (wiring: string) => ({
    "retry.js": `const decorates = "Mailer"; module.exports = class Retry { static wiring = ${wiring}; }`,
  });

  test.each([
    '{ decorates: "Mailer" }',
    '{ "decorates": "Mailer" }',
    "{ decorates }",
    "{ decorates, tags: [] }",
  ])("is refused at the first request if the look-up reads its text: %s", (wiring) => {
    const { di, loaded } = watched({
      ...mailer,
      ...retry(wiring),
      "tree.js": "/* It decorates a room. */ module.exports = class Tree {}",
    });

    expect(() => di.create("Mailer")).toThrow("Give `decorates` in `components` or a group");
    expect(loaded).toEqual(["mailer.js", "retry.js"]);
  });

  test("stops start() wherever it lies", async () => {
    const { di } = watched({ ...mailer, "far/away.js": retry("{ decorates }")["retry.js"] });

    await expect(di.start()).rejects.toMatchObject({ code: "INVALID", chain: ["far/Retry"] });
  });

  test("a field of that name that is no wiring changes nothing", () => {
    const { di } = watched({
      ...mailer,
      "tree.js": "module.exports = class Tree { job = { decorates: 1 } }",
    });

    expect(di.create("Mailer").constructor.name).toBe("Mailer");
  });
});
