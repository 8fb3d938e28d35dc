// A Stryker test runner for the Jest suites. Jest itself takes seconds to start, and there are thousands of mutants.
import { declareClassPlugin, PluginKind } from "@stryker-mutator/api/plugin";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { clearTimeout, setTimeout } from "node:timers";
import { setImmediate } from "node:timers/promises";
import { disableStorages, project } from "./modules.mjs";
import { byRarity, byWayTaken, lastKillersOf } from "./order.mjs";
import { isLeftOut, meets, MOST_TESTS, suites } from "./suites.mjs";

/** Where the first run leaves its list of tests for the other workers. */
const LIST = "tests.json";
/** How long a test may take beyond twice what it took in the first run. */
const PATIENCE_MS = 300;
/** A mutant that hangs one test may fail another outright, so the search goes on. A hang costs as much as this many tests. */
const HANG_COST = 30;

/** What the instrumented source reads and writes. */
const stryker = (globalThis.__stryker__ ??= {});

class Hang extends Error {}

/** Fails the running test. */
let interrupt;

/** Gives `{ error }` if the test fails. */
async function failureOf(body, patience) {
  let timer;
  try {
    await new Promise((resolve, reject) => {
      interrupt = reject;
      // The extra turn lets a rejection that nobody handles come to light.
      Promise.resolve(body())
        .then(() => setImmediate())
        .then(resolve, reject);
      timer = setTimeout(() => reject(new Hang("The test never settled")), patience);
    });
  } catch (error) {
    return { error };
  } finally {
    clearTimeout(timer);
    disableStorages();
  }
}

/** Runs the tests on a fresh copy of the source, as far as the first that fails. */
async function firstFailure(tests, mutant, mutatedFile) {
  const projects = {};
  stryker.activeMutant = mutant;
  try {
    for (const test of tests) {
      // Counting, unlike a clock, finds an endless loop however busy the machine is.
      Object.assign(stryker, { hitCount: 0, hitLimit: 100 * (test.hits[mutant] ?? 0) + 100_000 });
      const body = () => {
        projects[test.project] ??= project(test.project, { mutatedFile });
        return projects[test.project].testsIn(test.file)[test.at].body();
      };
      const failure = await failureOf(body, PATIENCE_MS + 2 * test.timeSpentMs);
      if (stryker.hitCount > stryker.hitLimit) return { test, error: new Hang("An endless loop") };
      if (failure) return { test, ...failure };
    }
  } finally {
    stryker.activeMutant = undefined;
    for (const { close } of Object.values(projects)) close();
  }
}

class Runner {
  #tests;
  /** The latest first. Neighbouring mutants tend to fall to the same test. */
  #killers = [];
  #runs = 0;

  capabilities() {
    return { reloadEnvironment: true };
  }

  async init() {
    // Stack traces and scratch folders are much of what a test costs.
    Error.stackTraceLimit = 1;
    if (existsSync("/dev/shm")) process.env.TMPDIR = "/dev/shm";
    for (const event of ["unhandledRejection", "uncaughtException"]) {
      process.on(event, (error) => interrupt?.(error));
    }
  }

  async dryRun() {
    const tests = [];
    for (const suite of suites()) {
      const { testsIn, close } = project(suite.project, { counts: true });
      for (const [at, { title, body }] of testsIn(suite.file).entries()) {
        if (isLeftOut(title)) continue;
        const id = (stryker.currentTestId = String(tests.length));
        const start = performance.now();
        const failure = await failureOf(body, 10_000);
        stryker.currentTestId = undefined;
        tests.push({
          ...suite,
          id,
          at,
          name: `${suite.project}: ${suite.file.slice(5, -8)}: ${title}`,
          timeSpentMs: performance.now() - start,
          status: failure ? 1 : 0,
          failureMessage: failure && String(failure.error),
        });
      }
      close();
    }
    const { mutantCoverage } = stryker;
    writeFileSync(
      LIST,
      JSON.stringify(
        byRarity(tests.map((test) => ({ ...test, hits: mutantCoverage.perTest[test.id] ?? {} }))),
      ),
    );
    // Stryker needs to know only that a mutant is reached. Listing every test for each would not fit in its report.
    const reached = Object.assign({}, ...Object.values(mutantCoverage.perTest));
    return { status: "complete", tests, mutantCoverage: { ...mutantCoverage, perTest: { 0: reached } } };
  }

  /** The tests that may feel the mutant, the likeliest killers first. Sorting them is put off, since it costs more than most kills. */
  *#testsFor(mutant, file, isStatic) {
    this.#tests ??= JSON.parse(readFileSync(LIST, "utf8"));
    const feels = (test) => meets(test, file) && (isStatic || test.hits[mutant.id]);
    const names = lastKillersOf(mutant);
    const likely = new Set([
      ...this.#tests.filter((test) => names.includes(test.name)),
      ...this.#killers.filter(feels),
    ]);
    yield* likely;
    yield* byWayTaken(this.#tests.filter(feels), Number(mutant.id)).filter((test) => !likely.has(test));
  }

  async mutantRun({ activeMutant, sandboxFileName, testFilter }) {
    const { id } = activeMutant;
    const isFirst = this.#runs++ === 0;
    const mutatedFile = sandboxFileName.replace(/ts$/, "js");
    const hangs = [];
    // There is no filter for a mutant that runs as a module loads, since any test may feel it.
    const tests = this.#testsFor(activeMutant, sandboxFileName, !testFilter);
    let nrOfTests = 0;
    function* rest() {
      while (nrOfTests + HANG_COST * hangs.length < MOST_TESTS) {
        const { done, value } = tests.next();
        if (done) return;
        nrOfTests++;
        yield value;
      }
    }

    for (let failure; (failure = await firstFailure(rest(), id, mutatedFile));) {
      const { test } = failure;
      // A kill is a test that fails by itself with the mutant, and passes without it.
      // It has to fail twice, since a stream that an earlier mutant left open may throw into any test.
      const alone = failure.error instanceof Hang ? failure : await firstFailure([test], id, mutatedFile);
      if (alone?.error instanceof Hang) hangs.push(alone.error);
      else if (alone) {
        // An earlier mutant may have spoilt a global. On a rejection, Stryker tries again in a new process.
        if (!isFirst && (await firstFailure([test]))) throw new Error(`Fails with no mutant: ${test.name}`);
        this.#killers = [...new Set([test, ...this.#killers])].slice(0, 30);
        const failureMessage = String(alone.error?.message).slice(0, 200);
        return { status: "killed", killedBy: [test.id], failureMessage, nrOfTests };
      }
    }
    return hangs.length ? { status: "timeout", reason: hangs[0].message } : { status: "survived", nrOfTests };
  }
}

export const strykerPlugins = [declareClassPlugin(PluginKind.TestRunner, "in-process", Runner)];
