// A lazy container opens in spite of a file that fails. What that file may have held is not also reported as missing.
import Container from "../../src";
import { thrown } from "../support/errors";
import { library } from "../support/library";
import { needs } from "../support/wiring";

const files = {
  "db/store.js": "class Pool {}\nthrow new Error('broken');",
  "web/main.js": "module.exports = class Page {}",
};
const codesWith = (user: object, libraries: any = library(files)) =>
  new Container(libraries, { lazy: true })
    .register("User", user as never)
    .check()
    .map(({ code }) => code);

test.each([
  ["@db/Pool", ["LOAD_FAILED"]],
  ["@db", ["LOAD_FAILED"]],
  ["@db/", ["LOAD_FAILED"]],
  ["@db/Po", ["LOAD_FAILED", "NOT_FOUND"]],
  ["@db/Cache", ["LOAD_FAILED", "NOT_FOUND"]],
])("the reference %s gives %j", (reference, codes) => {
  expect(codesWith(needs(reference))).toEqual(codes);
});

test.each([
  [(pool) => pool, ["LOAD_FAILED"]],
  [(cache) => cache, ["LOAD_FAILED", "NOT_FOUND"]],
])("the inferred name of %s gives %j", (factory, codes) => {
  expect(codesWith({ factory, infer: "names" })).toEqual(codes);
});

test("a module that was handed over has no text to tell what it may have held", () => {
  const modules = { "store.js": { default: class {}, dependencies: 5 } };

  expect(codesWith({ factory: (cache) => cache, infer: "names" }, { modules })).toEqual([
    "INVALID",
    "NOT_FOUND",
  ]);
});

test("a folder is not handed out without the file that failed, however it is spelt", () => {
  const di = new Container(library({ ...files, "db/row.js": "module.exports = 1" }), { lazy: true });

  expect(thrown(() => di.inject("@db/")).code).toBe("LOAD_FAILED");
});

test("a class that nothing holds may be the failed file's, and one that is found is not", () => {
  const dir = library(files);
  const Page = require(`${dir}/web/main.js`);
  const open = () => new Container(dir, { lazy: true });

  expect(thrown(() => open().create(class Pool {})).code).toBe("LOAD_FAILED");
  expect(open().create(Page)).toBeInstanceOf(Page);
});

test("of several modules that fail, the first by path is reported", () => {
  const broken = { default: class {}, dependencies: 5 };

  expect(thrown(() => new Container({ modules: { "b.js": broken, "a.js": broken } })).file).toBe("a.js");
});
