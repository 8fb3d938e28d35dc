// As much of Jest's module system as the suites use. Each file is compiled once, so a fresh copy of all of them
// costs a few milliseconds, and every mutant can have its own.
import { ModernFakeTimers } from "@jest/fake-timers";
import { expect } from "expect";
import { bind } from "jest-each";
import { ModuleMocker } from "jest-mock";
import { AsyncLocalStorage } from "node:async_hooks";
import { readFileSync } from "node:fs";
import Module, { createRequire } from "node:module";
import { dirname, resolve, sep } from "node:path";
import { compileFunction } from "node:vm";

const NAMES =
  "exports require module __filename __dirname jest expect describe test beforeEach afterEach afterAll".split(
    " ",
  );

// Jest gives each file a `process` of its own, and the browser's tests take this method from theirs.
const { getBuiltinModule } = process;
const restoreProcess = () => Object.assign(process, { getBuiltinModule });

const REAL_TIMERS = { setTimeout: globalThis.setTimeout, clearTimeout: globalThis.clearTimeout };
const clock = new ModernFakeTimers({ global: globalThis, config: {} });

const methodsOf = (object, names) =>
  Object.fromEntries(names.map((name) => [name, object[name].bind(object)]));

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

// Tests of wiring by type write libraries in TypeScript, which Jest would compile, and in which `./a.js` means a.ts.
const transpiled = memoized((text) => {
  const compilerOptions = {
    target: "es2022",
    module: "commonjs",
    esModuleInterop: true,
    experimentalDecorators: true,
  };
  return createRequire(import.meta.url)("typescript").transpileModule(text, { compilerOptions }).outputText;
});
Module._extensions[".ts"] = Module._extensions[".tsx"] = (module, file) =>
  module._compile(transpiled(readFileSync(file, "utf8")), file);
const { _resolveFilename: resolveFilename } = Module;
Module._resolveFilename = function (request, ...rest) {
  try {
    return resolveFilename.call(this, request, ...rest);
  } catch (error) {
    if (!/^\..*\.js$/.test(request)) throw error;
    return resolveFilename.call(this, request.replace(/js$/, "ts"), ...rest);
  }
};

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
  const mocker = new ModuleMocker(globalThis);
  let found;
  /** Those of the file that is being loaded. They run around each of its tests, whichever `describe` they are in. */
  let hooks;

  function describe(title, body) {
    titles.push(title);
    body();
    titles.pop();
  }
  function test(title, body) {
    const { before, after } = hooks;
    async function withHooks() {
      try {
        for (const hook of before) await hook();
        await body();
      } finally {
        for (const hook of after) await hook();
      }
    }
    found.push({ title: [...titles, title].join(" "), body: withHooks });
  }
  const beforeEach = (hook) => hooks.before.push(hook);
  const afterEach = (hook) => hooks.after.push(hook);
  describe.each = bind(describe, false);
  test.each = bind(test, false);
  // Only one test runs at a time, so that coverage is put down to the right one.
  test.concurrent = test;

  function load(file) {
    if (modules.has(file)) return modules.get(file).exports;
    const { run, native, locate } = (counts ? counting : file === mutatedFile ? switching : plain)(file);
    const module = { exports: {} };
    const require = Object.assign((id) => {
      const isOurs = id.startsWith(".") && ours.some((dir) => locate(id).startsWith(dir));
      return isOurs ? load(locate(id)) : native(id);
    }, native);
    const mock = (id, make) => modules.set(locate(id), { exports: make() });
    const jest = {
      mock,
      requireActual: require,
      ...methodsOf(mocker, ["fn", "spyOn", "restoreAllMocks"]),
      ...methodsOf(clock, ["useFakeTimers", "useRealTimers", "advanceTimersByTime", "getTimerCount"]),
    };
    const afterAll = (cleanUp) => cleanUps.push(cleanUp);
    modules.set(file, module);
    // A module that is required on demand loads in the middle of one test, but its constants serve all the others too.
    const stryker = globalThis.__stryker__;
    const { currentTestId } = stryker;
    stryker.currentTestId = undefined;
    run(
      module.exports,
      require,
      module,
      file,
      dirname(file),
      jest,
      expect,
      describe,
      test,
      beforeEach,
      afterEach,
      afterAll,
    );
    stryker.currentTestId = currentTestId;
    return module.exports;
  }

  if (name !== "default") load(resolve(`test/support/${name}.js`));
  return {
    testsIn: memoized((file) => {
      found = [];
      hooks = { before: [], after: [] };
      load(resolve(file));
      const asLoaded = { getBuiltinModule: process.getBuiltinModule };
      hooks.before.unshift(() => Object.assign(process, asLoaded));
      hooks.after.push(restoreProcess);
      restoreProcess();
      return found;
    }),
    // A test that hung has not reached its `afterEach`.
    close() {
      restoreProcess();
      clock.useRealTimers();
      mocker.restoreAllMocks();
      // Restoring a spy on a fake timer has put that fake back.
      Object.assign(globalThis, REAL_TIMERS);
      cleanUps.forEach((cleanUp) => cleanUp());
    },
  };
}
