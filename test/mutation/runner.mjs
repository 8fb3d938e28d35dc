// A Stryker test runner for the Jest suites. Jest itself takes seconds to start, and there are thousands of mutants.
import { declareClassPlugin, PluginKind } from "@stryker-mutator/api/plugin";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { clearTimeout, setTimeout } from "node:timers";
import { setImmediate } from "node:timers/promises";
import { disableStorages, project } from "./modules.mjs";
import { byWayTaken } from "./order.mjs";
import { isLeftOut, meets, suites } from "./suites.mjs";

/** Where the first run leaves its list of tests for the other workers. */
const LIST = "tests.json";
/** How long a test may take beyond twice what it took in the first run. */
const PATIENCE_MS = 300;
/** A mutant that hangs one test may fail another outright. After this many hangs it counts as a timeout. */
const MOST_HANGS = 3;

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
        const failure = await failureOf(body, 30_000);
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
      JSON.stringify(tests.map((test) => ({ ...test, hits: mutantCoverage.perTest[test.id] ?? {} }))),
    );
    return { status: "complete", tests, mutantCoverage };
  }

  async mutantRun({ activeMutant: { id }, sandboxFileName, testFilter }) {
    this.#tests ??= JSON.parse(readFileSync(LIST, "utf8")).sort((a, b) => a.timeSpentMs - b.timeSpentMs);
    const meeting = this.#tests.filter((test) => meets(test, sandboxFileName));
    // There is no filter for a mutant that runs as a module loads, since any test may feel it.
    const felt = testFilter ? meeting.filter((test) => test.hits[id]) : meeting;
    const killers = this.#killers.filter((test) => felt.includes(test));
    const tests = [...new Set([...killers, ...byWayTaken(felt, Number(id))])];
    const isFirst = this.#runs++ === 0;
    const mutatedFile = sandboxFileName.replace(/ts$/, "js");
    const hangs = [];

    for (let rest = tests; hangs.length < MOST_HANGS;) {
      const failure = await firstFailure(rest, id, mutatedFile);
      if (!failure) break;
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
        return { status: "killed", killedBy: [test.id], failureMessage, nrOfTests: tests.indexOf(test) + 1 };
      }
      rest = rest.slice(rest.indexOf(test) + 1);
    }
    return hangs.length
      ? { status: "timeout", reason: hangs[0].message }
      : { status: "survived", nrOfTests: tests.length };
  }
}

export const strykerPlugins = [declareClassPlugin(PluginKind.TestRunner, "in-process", Runner)];
