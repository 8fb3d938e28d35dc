// Files that have not run are read, and run only where they may bear on a type.
import { basename, join } from "node:path";
import Container from "../../src/index";
import { rejection, thrown } from "../support/errors";
import { library } from "../support/library";
import { classOf, importMailer, importPool, mail, open, pool, user } from "./open";

const defaults = { infer: "types" } as const;
const mailer = { "mail/mailer.ts": mail["mail/mailer.ts"] };
const smtp = { ...mailer, "mail/smtp.ts": mail["mail/smtp.ts"] };
const asker = user("public all: Mailer[]", importMailer);

/** A lazy container, and the names of the files that it has run. */
function watched(files: Record<string, string>, options = {}) {
  const ran: string[] = [];
  const load = (file: string) => (ran.push(basename(file)), require(file));
  return { ran, di: new Container(library(files), { defaults, lazy: true, import: load, ...options }) };
}

test("a file does not run for what it exports beside its component, nor for another type argument", () => {
  const head = `${importMailer} import type { Store } from "./store";`;
  const { di, ran } = watched({
    ...smtp,
    "store.d.ts": "export interface Store<T, U> { get(): T }",
    "disk.ts": `${head} export class Disk implements Store<string, 1> { get(): any {} }`,
    "tape.ts": `${head} export class Tape implements Store<string, 2> { get(): any {} }`,
    "tools.ts": `${head} export class Tools {} export class Fake implements Mailer { send() {} }`,
    "base.ts": `${head} export abstract class Base implements Mailer { send() {} }`,
    "odd.ts": "export class Odd { constructor(a: 1); constructor(a: 2); constructor(a: any) {} }",
    "settings.json": "{}",
    ...user("public all: Mailer[], public store: Store<string, 1>", head),
  });

  expect(classOf(Object.values(di.create("User")))).toEqual([["Smtp"], "Disk"]);
  expect(ran.sort()).toEqual(["disk.ts", "smtp.ts", "user.ts"]);
});

test("a file runs for a definition's sake only if it asks for another type of that name", () => {
  const asking = (name: string, parameters: string, head = `${importMailer} ${importPool}`) => ({
    [`more/${name.toLowerCase()}.ts`]: `${head.replaceAll("./", "../")} export class ${name} { constructor(${parameters}) {} }`,
  });
  const files = {
    ...mailer,
    ...pool,
    ...asking("User", "public it: Mailer"),
    ...asking("Same", "it: Mailer, pool: Pool"),
  };
  const other = asking("Other", "it: Mailer, pool: Pool", `${importPool} interface Mailer { post(): void }`);
  const components = { Mailer: { value: "defined" } };
  const { di, ran } = watched(files, { components });

  expect([di.create("more/User").it, ran]).toEqual(["defined", ["user.ts"]]);
  expect(thrown(() => watched({ ...files, ...other }, { components }).di.create("more/User")).code).toBe(
    "AMBIGUOUS",
  );
});

test("a default export, a value and a class that is never built are found before they have run", () => {
  const { di } = watched({
    ...mailer,
    "a.ts": `${importMailer} export default class Named implements Mailer { send() {} }`,
    "b.ts": `${importMailer} export const b: Mailer = { send() {} };`,
    "base.ts": "export abstract class Base {}",
    ...user(
      "public all: Mailer[], public Class: typeof Base",
      `${importMailer} import type { Base } from "./base";`,
    ),
  });
  const { all, Class } = di.create("User");

  expect([classOf(all), Class.name]).toEqual([["Named", "Object"], "Base"]);
});

test.each([
  [
    "an import that cannot be resolved",
    "may provide it",
    { "ses.ts": mail["mail/smtp.ts"].replace("./", "@/").replace("Smtp", "Ses") },
  ],
  [
    "a lost `satisfies`",
    "Declarations lose",
    {
      "quiet.js": "exports.quiet = { send() {} }",
      "quiet.d.ts": "export declare const quiet: { send(): void }",
    },
  ],
])("a list is refused for %s in a file that has not run", (_, words, files) => {
  expect(thrown(() => watched({ ...smtp, ...asker, ...files }).di.create("User")).message).toContain(words);
});

test("a class that extends JavaScript without types runs, since that may extend anything", () => {
  const { di } = watched(
    {
      "base.ts": "export class Base {}",
      "_middle.js": `exports.Middle = class Middle extends require("./base").Base {}`,
      "leaf.ts": `import { Middle } from "./_middle"; export class Leaf extends Middle {}`,
      ...user("public all: Base[]", `import type { Base } from "./base";`),
    },
    { ignore: "_middle.js" },
  );

  expect(classOf(di.create("User").all)).toEqual(["Base", "Leaf"]);
});

test("JavaScript that has run already is still found by a base whose file has not", () => {
  const { di } = watched({
    "base.js": "module.exports = class Base {}",
    "leaf.js": `module.exports = class Leaf extends require("./base") {}`,
    ...user("public all: Base[]", `import type Base from "./base";`),
  });
  di.create("Leaf");

  expect(classOf(di.create("User").all)).toEqual(["Base", "Leaf"]);
});

test("JavaScript without types that has to be imported is waited for", async () => {
  const dir = library({
    "base.ts": "export class Base {}",
    "leaf.js": `exports.Leaf = class Leaf extends require("./base").Base {}`,
    ...user("public all: Base[]", `import type { Base } from "./base";`),
  });
  const di = await Container.load(dir, { defaults, lazy: true, import: async (file) => require(file) });

  expect(classOf((await di.createAsync("User")).all)).toEqual(["Base", "Leaf"]);
});

test.each([undefined, "shop"])(
  "a file that has failed spoils its own types only, in a library mounted as %s",
  (as) => {
    const dir = library({
      ...smtp,
      ...pool,
      ...asker,
      "ses.ts": `${importMailer} export class Ses implements Mailer { send() {} } throw new Error("broken");`,
      "pools.ts": `${importPool} export const pools = (all: Pool[]) => all;`,
    });
    const di = new Container([{ dir, as }], { defaults, lazy: true });
    const key = (name: string) => (as ? `${as}/${name}` : name);
    thrown(() => di.create(key("Ses")));

    expect(classOf(di.create(key("Pools")))).toEqual(["Pool"]);
    expect(thrown(() => di.create(key("User")))).toMatchObject({ cause: { message: "broken" } });
  },
);

test("`typeof` an abstract class means its component, which then runs", () => {
  const { di, ran } = watched({
    "models/base.ts": "export abstract class Base {}",
    ...user("public Class: typeof Base", `import type { Base } from "./models/base";`),
  });

  expect([di.create("User").Class.name, ran]).toEqual(["Base", ["user.ts", "base.ts"]]);
});

test("a base is found under the name that a compiler has given it, and no other file runs", () => {
  const { di, ran } = watched({
    "bases/base.js": "exports.Base = class _Base2 {}",
    "bases/base.d.ts": "export declare class Base {}",
    "bases/other.ts": "export class Other {}",
    "leaf.js": `exports.Leaf = class Leaf extends require("./bases/base").Base {}`,
    ...user("public all: Base[]", `import type { Base } from "./bases/base";`),
  });

  expect(classOf(di.create("User").all)).toEqual(["_Base2", "Leaf"]);
  expect(ran).not.toContain("other.ts");
});

test("neither a data file nor a base that the syntax shows has to run", () => {
  const { di, ran } = watched({
    ...smtp,
    "bases/base.ts": "export abstract class Base {}",
    "data/settings.json": "{}",
    "user.ts": `${importMailer} import { Base } from "./bases/base";
      export class User extends Base { constructor(public all: Mailer[]) { super() } }`,
  });
  di.create("User");

  expect(ran).toEqual(["user.ts", "smtp.ts"]);
});

test("a module that has failed, and has no file, keeps a list from being short", () => {
  const modules = { "bad.js": { default: class Bad {}, wiring: { lifetime: "forever" } } };
  const di = new Container([library({ ...smtp, ...asker }), { modules }], { defaults, lazy: true });

  expect(thrown(() => di.create("User")).message).toContain("lifetime");
});

test("a provider that a fork has run is one in its parent too", () => {
  const { di } = watched({ ...smtp, ...asker });
  di.fork().create("mail/Smtp");

  expect(classOf(di.create("User").all)).toEqual(["Smtp"]);
});

describe("a `module` definition", () => {
  const outside = {
    ...mailer,
    "extra.ts": `${importMailer} export class Ses implements Mailer { send() {} } export class Extra {}`,
    "unused.ts": "export class Unused {}",
    "lib/user.ts": `import type { Mailer } from "../mail/mailer"; export class User { constructor(public all: Mailer[] = []) {} }`,
  };
  function opened() {
    const [root, ran] = [library(outside), [] as string[]];
    const components = {
      post: { module: join(root, "extra.ts"), export: "Ses" },
      unused: { module: join(root, "unused.ts") },
    };
    const load = (file: string) => (ran.push(basename(file)), require(file));
    return { ran, di: new Container(join(root, "lib"), { defaults, lazy: true, components, import: load }) };
  }

  test("runs if its export provides the type", () => {
    const { di, ran } = opened();

    expect([classOf(di.create("User").all), ran]).toEqual([["Ses"], ["user.ts", "extra.ts"]]);
  });

  test("is in no list once it has been removed", () => {
    const { di } = opened();
    di.invoke((stamp?: Intl.Locale) => stamp);
    di.remove("post");

    expect(di.create("User").all).toEqual([]);
  });
});

test("an `import` definition is not imported for a look-up, and serves by its name", async () => {
  const [load, unused] = [jest.fn(async () => ({ default: "imported" })), jest.fn()];
  const components = { Mailer: { import: load }, other: { import: unused } };
  const di = open(
    { ...smtp, ...user("public all: Mailer[], public one: Mailer", importMailer) },
    { components },
  );
  const { all, one } = await di.createAsync("User");

  expect([classOf(all), one, unused.mock.calls]).toEqual([["Smtp"], "imported", []]);
});

describe("modules that are handed over as functions", () => {
  test("are read where they lie, as seen from the file that opens the container", async () => {
    const root = library({
      ...mail,
      ...asker,
      "other.ts": "export class Other {}",
      "mail/fake.ts": `import type { Mailer } from "./mailer"; export declare class Fake implements Mailer { send(): void } export const helps = 1;`,
      "main.ts": `export const ran: string[] = [];
        const files = ["./mail/outbox.ts", "./mail/smtp.ts", "./mail/fake.ts", "./other.ts", "./user.ts"];
        const modules = Object.fromEntries(files.map((file) => [file, async () => (ran.push(file), require(file))]));
        export const open = (Container: any) => new Container({ modules }, { defaults: { infer: "types" } });`,
    });
    const main = require(join(root, "main.ts"));

    expect(classOf((await main.open(Container).createAsync("User")).all)).toEqual(["Outbox", "Smtp"]);
    expect(main.ran).not.toContain("./other.ts");
  });

  test("are imported to see what they are, if they have no file", async () => {
    const opened = (exports: object) =>
      new Container([library({ ...smtp, ...asker }), { modules: { "extra.js": async () => exports } }], {
        defaults,
      });

    expect(classOf((await opened({ helps: 1 }).createAsync("User")).all)).toEqual(["Smtp"]);
    expect(
      (await rejection(opened({ default: new Function("return class Unwritten {}")() }).createAsync("User")))
        .message,
    ).toContain('The source of "Extra" cannot be found');
  });
});

test("a decorator that says so only in its file is refused, though no type leads to that file", () => {
  const { di, ran } = watched({
    ...pool,
    ...smtp,
    "far/counted.ts": `export class Counted { static wiring = { decorates: "db/Pool" }; }`,
    ...user("public pool: Pool", importPool),
  });

  expect(thrown(() => di.create("User"))).toMatchObject({
    code: "INVALID",
    message: expect.stringContaining("Give `decorates` in `components` or a group"),
  });
  expect(ran.sort()).toEqual(["counted.ts", "pool.ts", "user.ts"]);
});

test("a fork reads no file again", () => {
  const { di } = watched({
    "mail/mailer.d.ts": mailer["mail/mailer.ts"],
    "mail/smtp.ts": mail["mail/smtp.ts"],
    ...asker,
  });
  di.create("User");
  const read = jest.spyOn(require("node:fs"), "readFileSync");
  const all = di.fork().create("User").all;
  const files = read.mock.calls.map(([file]) => basename(String(file)));
  read.mockRestore();

  expect([classOf(all), files.includes("mailer.d.ts")]).toEqual([["Smtp"], false]);
});

test("an abstract class does not run for a list of its heirs, but is named where it is asked for", () => {
  const head = `import type { Base } from "./bases/base";`;
  const { di, ran } = watched({
    "bases/base.ts": "export abstract class Base { run() {} }",
    "more/one.ts": `${head.replace("./", "../")} export class One { constructor(it: Base) {} }`,
    ...user("public all: Base[] = []", head),
  });

  expect([di.create("User").all, [...ran]]).toEqual([[], ["user.ts"]]);
  expect(thrown(() => di.create("more/One")).message).toContain('"bases/Base" is abstract');
});

test("a file that only passes on exports is no obstacle, also where every class is a component", () => {
  const barrels = {
    "more/all.ts": `export * from "../mail/smtp"; export { Smtp as Post } from "../mail/smtp";`,
    "more/gone.ts": `export type { default } from "./nowhere";`,
  };
  const { di } = watched({ ...smtp, ...asker, ...barrels }, { exports: "classes" });

  expect(classOf(di.create("User").all)).toEqual(["Smtp"]);
});

test("a data file that cannot be parsed provides nothing, and spoils no list", () => {
  const { di } = watched({ ...smtp, ...asker, "data/settings.json": "{" }, { include: "**/*.{ts,json}" });

  expect(classOf(di.create("User").all)).toEqual(["Smtp"]);
});

test("JavaScript that fails spoils a list, but not a class that is asked for exactly", () => {
  const { di } = watched({
    ...pool,
    "more/broken.js": "throw new Error('broken');",
    "pools.ts": `${importPool} export const pools = (all: Pool[]) => all;`,
    ...user("public pool: Pool", importPool),
  });

  expect(classOf(di.create("User").pool)).toBe("Pool");
  expect(thrown(() => di.create("Pools"))).toMatchObject({ cause: { message: "broken" } });
});

/** What `create` gives once the imports that it starts have finished. Unlike `createAsync`, this cannot hang. */
async function eventually(di, key: string) {
  for (let turn = 0; turn < 10; turn++) {
    try {
      return di.create(key);
    } catch (error) {
      expect(error).toMatchObject({ code: "ASYNC" });
      await new Promise(setImmediate);
    }
  }
}

describe("where every file has to be imported", () => {
  const importing = (files: Record<string, string>, options = {}) =>
    new Container(library(files), {
      defaults,
      lazy: true,
      import: async (file) => require(file),
      ...options,
    });

  test("a wait for JavaScript without types is not taken for its failure", async () => {
    const di = importing({
      "base.ts": "export class Base {}",
      "more/leaf.js": `exports.Leaf = class Leaf extends require("../base").Base {}`,
      ...user("public all: Base[]", `import type { Base } from "./base";`),
    });

    expect(classOf((await eventually(di, "User")).all)).toEqual(["Base", "Leaf"]);
  });

  test("a class is not taken for data while what fills it is on its way", async () => {
    const di = importing(
      {
        "a/url.ts": "export class Url { constructor(public url: string) {} }",
        "b/pool.ts": `import type { Url } from "../a/url"; export class Pool { constructor(public it: Url) {} }`,
        ...user("public pool: Pool", `import type { Pool } from "./b/pool";`),
      },
      { parameters: { url: "pg://" } },
    );

    expect((await eventually(di, "User")).pool.it.url).toBe("pg://");
  });

  test("a decorator waits for what it wraps, and gets no other provider", async () => {
    const retry = `${importMailer} export class Retry { constructor(public inner: Mailer) {} }`;
    const di = await Container.load(library({ ...mail, "retry.ts": retry }), {
      defaults,
      lazy: true,
      import: async (file) => require(file),
      components: { Retry: { decorates: "mail/Smtp" } },
    });

    expect(classOf((await eventually(di, "Retry")).inner)).toBe("Smtp");
  });

  test("a collection that nothing fills is still explained", async () => {
    const di = importing({ ...smtp, ...user("all: Set<Mailer>", importMailer) });

    expect(await rejection(di.createAsync("User"))).toMatchObject({ code: "NOT_FOUND" });
  });
});

test("a `module` definition in JavaScript runs to show its bases, and one that is removed does not run", () => {
  const root = library({
    "lib/base.ts": "export class Base {}",
    "lib/user.ts": `import type { Base } from "./base"; export class User { constructor(public all: Base[]) {} }`,
    "lib/dated.ts": "export class Dated { constructor(locale?: Intl.Locale) {} }",
    "leaf.js": `module.exports = class Leaf extends require("./lib/base").Base {}`,
    "gone.ts": `import { Base } from "./lib/base"; export class Gone extends Base {} throw new Error("ran");`,
  });
  const components = { leaf: { module: join(root, "leaf.js") }, gone: { module: join(root, "gone.ts") } };
  const di = new Container(join(root, "lib"), { defaults, lazy: true, components });
  di.create("Dated");
  di.remove("gone");

  expect(classOf(di.create("User").all)).toEqual(["Base", "Leaf"]);
});

test.each(["extra.ts", "old./extra.ts"])("the module %s is not the file beside the opener", (name) => {
  const root = library({
    [name]: "export default class Extra {}",
    "main.ts": `export default (Container: any, modules: any) => new Container({ modules }, { defaults: { infer: "types" } });`,
  });
  const modules = { [name]: { default: new Function("return class Extra { constructor(it) {} }")() } };

  expect(require(join(root, "main.ts")).default(Container, modules).check()[0].message).toContain(
    "its TypeScript source is not in the library",
  );
});

test("a module that is not imported yet does not hinder the search for a definition", () => {
  const root = library({
    ...pool,
    "other.ts": "export class Other {}",
    "main.ts": `import { Pool } from "./db/pool";
      const modules = { "./db/pool.ts": { Pool }, "./other.ts": async () => require("./other") };
      export default (Container: any) =>
        new Container({ modules }, { defaults: { infer: "types" } }).invoke((it: Pool) => it);`,
  });

  expect(classOf(require(join(root, "main.ts")).default(Container))).toBe("Pool");
});

test("a list is refused for what a mixin in a declaration file may implement, before its class has run", () => {
  const { di } = watched({
    ...smtp,
    ...asker,
    "more/ses.js": "exports.Ses = class Ses {}",
    "more/ses.d.ts": `declare const Mixed: new () => { send(): void }; export declare class Ses extends Mixed { constructor() }`,
  });

  expect(thrown(() => di.create("User")).message).toContain('"more/Ses" may provide it through a mixin');
});

test("a value that is handed over without a source spoils no list", () => {
  const modules = { "size.js": { default: 1 } };
  const di = new Container([library({ ...smtp, ...asker }), { modules }], { defaults });

  expect(classOf(di.create("User").all)).toEqual(["Smtp"]);
});
