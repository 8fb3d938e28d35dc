// The order in which tests meet a mutant. It changes how soon a kill is found, and not whether.
import { existsSync, readFileSync } from "node:fs";
import { relative } from "node:path";

/** How many mutants on each side stand for the code around one. Stryker numbers them in the order of the source. */
const AROUND = 40;
const SLOW_MS = 100;

/** Puts first the tests that run the most unusual code for their time, anywhere in the source. */
export function byRarity(tests) {
  const reachedBy = {};
  for (const { hits } of tests) for (const id in hits) reachedBy[id] = (reachedBy[id] ?? 0) + 1;
  const worth = ({ hits, timeSpentMs }) =>
    Object.keys(hits).reduce((sum, id) => sum + 1 / reachedBy[id], 0) / (timeSpentMs + 20);
  return tests
    .map((test) => ({ test, worth: worth(test) }))
    .sort((a, b) => b.worth - a.worth)
    .map(({ test }) => test);
}

/**
 * Thousands of tests take the same way through the code around a mutant. The one that kills it tends to take a rare
 * way, or to be about another subject. So this gives one test for each way and one from each file, then a second of
 * each, and so on. Slow tests wait three rounds.
 */
export function byWayTaken(rarestFirst, id) {
  const met = new Map();
  const meet = (kind) => met.set(kind, (met.get(kind) ?? 0) + 1).get(kind);
  const rounds = rarestFirst.map((test) => {
    let way = "";
    for (let near = Math.max(id - AROUND, 0); near <= id + AROUND; near++) way += test.hits[near] ? 1 : 0;
    // Any test may feel a constant, but one that runs no code near it is unlikely to.
    const delay = (test.timeSpentMs > SLOW_MS ? 3 : 0) + (way.includes("1") ? 0 : 10);
    return { test, round: Math.min(meet(way), meet(test.file)) + delay };
  });
  return rounds.sort((a, b) => a.round - b.round).map(({ test }) => test);
}

/** The repository, as seen from Stryker's sandbox in .ci/cache/mutation. */
const ROOT = "../../../..";
const LAST_REPORT = `${ROOT}/coverage/mutation.json`;

/** Knows a mutant again after other lines of its file have changed. */
const signature = (file, line, column, replacement) => JSON.stringify([file, line, column, replacement]);

function readKillers() {
  const killers = new Map();
  if (!existsSync(LAST_REPORT)) return killers;
  const { files, testFiles } = JSON.parse(readFileSync(LAST_REPORT, "utf8"));
  const names = new Map(
    Object.values(testFiles).flatMap(({ tests }) => tests.map(({ id, name }) => [id, name])),
  );
  for (const [file, { source, mutants }] of Object.entries(files)) {
    const lines = source.split("\n");
    for (const { location, replacement, killedBy } of mutants.filter(({ killedBy }) => killedBy?.length)) {
      // A report counts lines and columns from 1, and a runner from 0.
      const { line, column } = location.start;
      const key = signature(file, lines[line - 1], column - 1, replacement);
      killers.set(key, [...(killers.get(key) ?? []), names.get(killedBy[0])]);
    }
  }
  return killers;
}

let killers;

/** The names of the tests that killed this mutant, or one like it, in the last run. */
export function lastKillersOf({ fileName, location: { start }, replacement }) {
  const line = readFileSync(fileName, "utf8").split("\n")[start.line];
  killers ??= readKillers();
  return killers.get(signature(relative(ROOT, fileName), line, start.column, replacement)) ?? [];
}
