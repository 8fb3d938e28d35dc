import { join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import Container from "../../src";
import { thrown } from "../support/errors";
import { library } from "../support/library";
import { open } from "./open";

const from = (name: string) => JSON.stringify({ parameters: { last: name, [name]: true } });

describe("finding files", () => {
  test("a path may be absolute, relative to the working directory, or a file URL", () => {
    const file = join(library({ "a b.json": from("a") }), "a b.json");

    for (const config of [file, relative(".", file), pathToFileURL(file), pathToFileURL(file).href]) {
      expect(new Container([], { config }).inject("$last")).toBe("a");
    }
  });

  test("a glob's files are merged in sorted order, whatever the case of their extensions", () => {
    const dir = library({
      "z/c.JSON": from("c"),
      "b.yaml": from("b"),
      "a.json": from("a"),
      "z/node_modules/d.json": from("d"),
      "z/.e.json": from("e"),
    });
    const di = new Container([], { config: `${dir}/**/*.{json,yaml}` });

    expect(di.inject(["$last", "$a", "$b", "$d?", "$e?"])).toEqual(["c", true, true, undefined, undefined]);
  });

  test("a folder whose name looks like a glob is taken as it is", () => {
    const dir = library({ "app (copy)/[v2]/.conf/a.json": from("a") });

    for (const name of ["a.json", "*.json"]) {
      expect(new Container([], { config: `${dir}/app (copy)/[v2]/.conf/${name}` }).inject("$last")).toBe("a");
    }
  });

  test("a file named outright keeps that place, though a glob matches it too", () => {
    const dir = library({ "a.json": from("a"), "b.json": from("b") });

    expect(new Container([], { config: [`${dir}/*.json`, `${dir}/a.json`] }).inject("$last")).toBe("a");
    expect(new Container([], { config: [`${dir}/b.json`, `${dir}/*.json`] }).inject("$last")).toBe("a");
  });

  test.each([
    ["missing.json", "NOT_FOUND"],
    ["conf/*.yaml", "NOT_FOUND"],
    ["missing/*.json", "NOT_FOUND"],
    ["conf", "INVALID"],
  ])("%s is an error that names it", (name, code) => {
    const config = join(library({ "conf/a.json": "{}" }), name);

    expect(thrown(() => new Container([], { config }))).toMatchObject({
      code,
      message: expect.stringContaining(config),
    });
  });

  test.each([[3], [null], [""], [{ parameters: {} }], [[["a.json"]]], [new URL("data:,x")]])(
    "%j is not a config file",
    (config) => {
      expect(thrown(() => new Container([], { config: config as never })).code).toBe("INVALID");
    },
  );

  test("a file may name others, which go under it", () => {
    const di = open({
      "main.yaml": "config: parts/*.json\nparameters: { last: main }",
      "parts/a.json": '{ "config": "*.json", "parameters": { "last": "a" } }',
      "parts/b.json": from("b"),
    });

    expect(di.inject(["$last", "$b"])).toEqual(["main", true]);
  });

  test("files that name each other are a cycle", () => {
    const error = thrown(() => open({ "a.yaml": "config: b.yaml", "b.yaml": "config: a.yaml" }));

    expect(error.code).toBe("CYCLE");
    expect(error.message).toMatch(/a\.yaml → .*b\.yaml → .*a\.yaml/);
  });
});

describe("paths", () => {
  test("libraries, modules and packages count from the file that has them", () => {
    const dir = library({
      "one/app.yaml": "libraries: [lib]\ncomponents:\n  mailer: { module: ./mailer.js }",
      "one/lib/a.js": "module.exports = class A {}",
      "one/mailer.js":
        "module.exports = class Mailer { static dependencies = ['$from']; constructor(from) { this.from = from } }",
      "two/app.yaml": `
        libraries: { dir: lib, as: two }
        parameters: { from: me }
        components:
          mailer: { singleton: true }
          pad: { module: pad }`,
      "two/lib/b.js": "module.exports = class B {}",
      "two/node_modules/pad/index.js": "module.exports = { width: 2 }",
    });
    const di = new Container([], { config: `${dir}/*/app.yaml` });

    expect(di.keys().sort()).toEqual(["A", "mailer", "pad", "two/B"]);
    expect(di.inject(["@mailer", "@pad"])).toEqual([{ from: "me" }, { width: 2 }]);
    expect(di.create("mailer")).toBe(di.create("mailer"));
  });

  test("the libraries of files and of code add up, each folder once", () => {
    const dir = library({
      "app.yaml": "libraries: [a, b]",
      "a/a.js": "module.exports = class A {}",
      "b/b.js": "module.exports = class B {}",
      "b/old.js": "module.exports = class Old {}",
      "c/c.js": "module.exports = class C {}",
    });
    const di = new Container([{ dir: `${dir}/b`, ignore: "old.js" }, `${dir}/c`], {
      config: `${dir}/app.yaml`,
    });

    expect(di.keys()).toEqual(["A", "B", "C"]);
  });
});

describe("merging", () => {
  test("objects merge, arrays are replaced, and code beats files", () => {
    const di = open(
      {
        "a.yaml": "parameters: { db: { host: a, port: 1, user: a, hosts: [a, b], tls: { on: true } } }",
        "b.json": '{ "parameters": { "db": { "port": 2, "user": "b", "hosts": ["c"], "tls": null } } }',
      },
      { parameters: { db: { user: "code" } } },
    );

    expect(di.inject("$db")).toEqual({ host: "a", port: 2, user: "code", hosts: ["c"], tls: null });
  });

  test("dotted and nested names are one parameter, and the later one wins", () => {
    const di = open(
      {
        "a.yaml": "parameters: { db.host: a, db.port: 1, db.hosts: [a, b], db.tls: { on: true } }",
        "b.yaml": "parameters: { db: { host: b }, db.tls: { ca: x } }",
      },
      { parameters: { "db.hosts.1": "c" } },
    );

    expect(di.inject("$db")).toEqual({ host: "b", port: 1, hosts: ["a", "c"], tls: { on: true, ca: "x" } });
  });

  test("merging over an alias leaves its anchor alone", () => {
    const di = open({
      "a.yaml": "parameters: { a: &a { n: 1 }, b: *a }",
      "b.yaml": "parameters: { b: { n: 2 } }",
    });

    expect(di.inject(["$a.n", "$b.n"])).toEqual([1, 2]);
  });

  const base = {
    "a.yaml": `
      components:
        store: { module: ./lib/disk.js, lifetime: singleton, dependencies: { size: { value: 1 }, name: $name } }
      parameters: { name: n, size: 2 }`,
    "lib/disk.js": "module.exports = class Disk { constructor(given) { this.disk = given } }",
    "lib/memory.js": "module.exports = class Memory { constructor(given) { this.memory = given } }",
  };

  test("another module keeps the wiring that it does not change", () => {
    const di = open({
      ...base,
      "b.yaml": "components: { store: { module: ./lib/memory.js, dependencies: { size: $size } } }",
    });

    expect(di.create("store")).toEqual({ memory: { size: 2, name: "n" } });
    expect(di.create("store")).toBe(di.create("store"));
  });

  test("another kind of definition starts afresh", () => {
    expect(open({ ...base, "b.yaml": "components: { store: { alias: $size } }" }).create("store")).toBe(2);
  });

  test("singleton in code beats lifetime in a file", () => {
    const di = open(base, { components: { store: { singleton: false } } });

    expect(di.create("store")).not.toBe(di.create("store"));
  });

  test("a value in code is handed out as it is", () => {
    const fake = { b: 2 };
    const di = open(
      { "a.yaml": "components: { x: { value: { a: 1 } }, y: { tags: [t] } }" },
      { components: { x: { value: fake }, y: { value: undefined } } },
    );

    expect(di.create("x")).toBe(fake);
    expect(di.inject("#t")).toEqual([undefined]);
  });

  test("defaults and groups merge field by field", () => {
    const di = open({
      "a.yaml":
        "libraries: lib\ndefaults: { singleton: true }\ngroups: { jobs: { match: jobs/**, suffix: Job } }",
      "b.yaml": "defaults: { tags: [all] }\ngroups: { jobs: { lifetime: transient } }",
      "lib/db.js": "module.exports = class Db {}",
      "lib/jobs/mail.js": "module.exports = class Mail {}",
    });

    expect(di.inject("#all")).toHaveLength(2);
    expect(di.create("Db")).toBe(di.create("Db"));
    expect(di.create("jobs/MailJob")).not.toBe(di.create("jobs/MailJob"));
  });
});

test.each([
  ["parameter: {}", 'Did you mean "parameters"?'],
  ["lazy: yes", '"lazy" must be true or false'],
  ["[a, b]", "must be an object of options"],
  ["parsers: {}", "Give it in code"],
  ["libraries: [{ dir: lib, ass: x }]", 'Did you mean "as"?'],
  ["libraries: [{ as: x }]", '"dir" must be a path'],
  ["libraries: nowhere", "nowhere"],
  ["defaults: { lifetme: singleton }", 'Did you mean "lifetime"?'],
  ["groups: { a: { mach: x } }", 'Did you mean "match"?'],
  ["groups: { a: { match: x, extends: b } }", '"b"'],
  ["components: { a: ./a.js }", "A definition must be an object"],
  ["components: { a: { modul: ./a.js } }", 'Did you mean "module"?'],
  ["components: { a: { module: ./missing.js } }", "there is no such module"],
  ["components: { a: { module: ./a.js, value: 1 } }", "only one of"],
  ["components: { a: { alias: { lasy: b } } }", 'Did you mean "lazy"?'],
  ["components: { Nope: { singleton: true } }", 'Nothing is called "Nope"'],
  ["parameters: { a..b: 1 }", "dotted name"],
  ["environments: { unused: { lazi: true } }", 'Did you mean "lazy"?'],
])("the error for %j names the file", (text, expected) => {
  const error = thrown(() => open({ "a.json": "{}", "bad.yaml": text, "c.json": "{}" }));

  expect(error.message).toContain(expected);
  expect(error.file).toMatch(/bad\.yaml$/);
});

test("a missing reference of a definition names the file that has it", () => {
  const error = thrown(() => open({ "a.yaml": "components: { a: { alias: b } }" }).create("a"));

  expect(error).toMatchObject({ code: "NOT_FOUND", file: expect.stringMatching(/a\.yaml$/) });
});
