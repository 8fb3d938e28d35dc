// The order in which tests meet a mutant. It changes how soon a kill is found, and not whether.
import { existsSync, readFileSync } from "node:fs";
import { relative } from "node:path";

/** How many mutants on each side stand for the code around one. Stryker numbers them in the order of the source. */
const AROUND = 40;
const SLOW_MS = 100;

/**
 * Thousands of tests take the same way through the code around a mutant, and the one that kills it tends to take a
 * rare way. So this gives one test from each file for each way, then a second, and so on. Slow tests wait three rounds.
 */
export function byWayTaken(quickestFirst, id) {
  const met = new Map();
  const rounds = quickestFirst.map((test) => {
    let way = test.file;
    for (let near = Math.max(id - AROUND, 0); near <= id + AROUND; near++) way += test.hits[near] ? 1 : 0;
    met.set(way, (met.get(way) ?? 0) + 1);
    // Any test may feel a constant, but one that runs no code near it is unlikely to.
    const isFar = !way.slice(test.file.length).includes("1");
    return { test, round: met.get(way) + (test.timeSpentMs > SLOW_MS ? 3 : 0) + (isFar ? 10 : 0) };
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
