// As much of Jest's module system as the suites use. Each file is compiled once, so a fresh copy of all of them
// costs a few milliseconds, and every mutant can have its own.
import { expect } from "expect";
import { bind } from "jest-each";
import { fn, spyOn } from "jest-mock";
import { AsyncLocalStorage } from "node:async_hooks";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, resolve, sep } from "node:path";
import { compileFunction } from "node:vm";

const NAMES = "exports require module __filename __dirname jest expect describe test afterAll".split(" ");

function memoized(compute) {
  const known = new Map();
  return (key) => known.get(key) ?? known.set(key, compute(key)).get(key);
}

function compiler(rewrite) {
  return memoized((filename) => {
    const native = createRequire(filename);
    const run = compileFunction(rewrite(readFileSync(filename, "utf8")), NAMES, { filename });
    return { run, native, locate: memoized(native.resolve) };
  });
}

// Stryker's probes make the source several times slower, so a file keeps only those that the run needs.
const COUNTERS = /stryCov_\w+\("[^)]+\)/g;
const SWITCHES = /stryMutAct_\w+\(("\d+")\)/g;
const counting = compiler((text) => text.replace(SWITCHES, "false"));
const plain = compiler((text) => text.replace(COUNTERS, "0").replace(SWITCHES, "false"));
const switching = compiler((text) =>
  text.replace(COUNTERS, "0").replace(SWITCHES, "(__stryker__.activeMutant === $1 && $&)"),
);

// Node 20 visits every storage that was ever used for each new promise, until the storage is disabled.
const storages = new Set();
const { run: runInStorage } = AsyncLocalStorage.prototype;
AsyncLocalStorage.prototype.run = function run(...args) {
  storages.add(this);
  return runInStorage.apply(this, args);
};

export function disableStorages() {
  for (const storage of storages) storage.disable();
  storages.clear();
}

/** A fresh copy of the source, as the Jest project of that name sees it. */
export function project(name, { counts = false, mutatedFile } = {}) {
  const ours = ["src", "test"].map((dir) => resolve(dir) + sep);
  const modules = new Map();
  const cleanUps = [];
  const titles = [];
  let found;

  function describe(title, body) {
    titles.push(title);
    body();
    titles.pop();
  }
  const test = (title, body) => void found.push({ title: [...titles, title].join(" "), body });
  describe.each = bind(describe, false);
  test.each = bind(test, false);

  function load(file) {
    if (modules.has(file)) return modules.get(file).exports;
    const { run, native, locate } = (counts ? counting : file === mutatedFile ? switching : plain)(file);
    const module = { exports: {} };
    const require = Object.assign((id) => {
      const isOurs = id.startsWith(".") && ours.some((dir) => locate(id).startsWith(dir));
      return isOurs ? load(locate(id)) : native(id);
    }, native);
    const mock = (id, make) => modules.set(locate(id), { exports: make() });
    const jest = { fn, spyOn, mock, requireActual: require };
    const afterAll = (cleanUp) => cleanUps.push(cleanUp);
    modules.set(file, module);
    run(module.exports, require, module, file, dirname(file), jest, expect, describe, test, afterAll);
    return module.exports;
  }

  if (name !== "default") load(resolve(`test/support/${name}.js`));
  return {
    testsIn: memoized((file) => {
      found = [];
      load(resolve(file));
      return found;
    }),
    close: () => cleanUps.forEach((cleanUp) => cleanUp()),
  };
}
