import { symlinkSync } from "node:fs";
import { join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import Container from "../../src";
import { thrown } from "../support/errors";
import { library } from "../support/library";

const asking = (...references: string[]) =>
  `exports.dependencies = ${JSON.stringify(references)}; exports.default = (...got) => got`;

test("node: and npm: references give modules, resolved from the declaring file", () => {
  const dir = library({
    "node_modules/paint/index.js": "module.exports = { from: 'top' }",
    "node_modules/@kit/tools/saw.js": "module.exports = 'saw'",
    "a.js": asking("npm:paint", "npm:@kit/tools/saw", "node:path", "npm:path"),
    "inner/node_modules/paint/index.js": "module.exports = { from: 'inner' }",
    "inner/b.js": asking("npm:paint"),
  });
  const di = new Container(dir);

  expect(di.create("A")).toEqual([{ from: "top" }, "saw", require("node:path"), require("node:path")]);
  expect(di.create("inner/B")).toEqual([{ from: "inner" }]);
});

test("a linked file finds the packages beside its real place", () => {
  const dir = library({
    "lib/.keep": "",
    "store/a.js": asking("npm:paint"),
    "store/node_modules/paint.js": "module.exports = 1",
  });
  symlinkSync("../store/a.js", join(dir, "lib/a.js"));

  expect(new Container(join(dir, "lib")).create("A")).toEqual([1]);
});

test.each(["npm:not-installed", "node:nothing"])("%s is an error, unless it is optional", (reference) => {
  const dir = library({ "a.js": asking(reference), "b.js": asking(`${reference}?`) });
  const di = new Container(dir);

  expect(thrown(() => di.create("A"))).toMatchObject({ file: join(dir, "a.js") });
  expect(di.create("B")).toEqual([undefined]);
});

test("a module definition takes a path with or without its extension, a folder or a file URL", () => {
  const dir = library({
    "pool.js": "module.exports = class Pool {}",
    "bean/index.cjs": "module.exports = class Bean {}",
  });
  const built = (module: string) => new Container().register("X", { module }).create("X") as object;

  expect(built(join(dir, "pool")).constructor.name).toBe("Pool");
  expect(built(relative(process.cwd(), join(dir, "pool.js"))).constructor.name).toBe("Pool");
  expect(built(pathToFileURL(join(dir, "pool.js")).href).constructor.name).toBe("Pool");
  expect(built(join(dir, "bean")).constructor.name).toBe("Bean");
  expect(thrown(() => built(join(dir, "nothing"))).code).toBe("LOAD_FAILED");
});

test("a module definition in code finds a package from the working directory", () => {
  const di = new Container().register("parse", { module: "acorn", export: "parse" });

  expect(di.create("parse")).toBe(require("acorn").parse);
});
