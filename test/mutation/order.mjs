// The order in which tests meet a mutant. It changes how soon a kill is found, and not whether.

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
    return { test, round: met.get(way) + (test.timeSpentMs > SLOW_MS ? 3 : 0) };
  });
  return rounds.sort((a, b) => a.round - b.round).map(({ test }) => test);
}
