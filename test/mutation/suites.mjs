// Which tests meet the mutants. Leaving one out can only lower the score.
import { readdirSync } from "node:fs";
import { join, sep } from "node:path";
import { needsPackage } from "../support/jest.mjs";

/** A mutant that has passed this many tests counts as a survivor. */
export const MOST_TESTS = Number(process.env.MOST_TESTS ?? 3000);

export const FOLDERS = {
  default: ["container", "container/hot", "lifecycle", "predecessors", "scan", "typed", "warnings"],
  compiled: ["container", "predecessors"],
  closures: ["container", "predecessors"],
};

const FILES_LEFT_OUT = [
  // Property tests: too slow to run for each mutant.
  "container/junk",
  "container/properties",
  "container/random-decorators",
  "container/random-lifetimes",
  "container/random-nesting",
  "typed/checker",
  // These load large packages, or a fresh copy of one.
  "predecessors/moduli",
  "scan/orms",
  // These run a bundle or another process, where no mutant is active.
  "predecessors/iti",
  "predecessors/nodeject",
];

/** Slow, or in a child process. */
const TITLES_LEFT_OUT = [
  "on a random library",
  "a chain of constructors has no limit",
  "a chain of 1,000",
  "uses import.meta and top-level await",
];

export const isLeftOut = (title) => TITLES_LEFT_OUT.some((part) => title.includes(part));

/** These folders do the same under every resolver, so their mutants meet each test once. */
const BELOW_RESOLVERS = ["registry", "link", "typed"].map((folder) => `${sep}src${sep}${folder}${sep}`);

export const meets = (test, file) =>
  test.project === "default" || !BELOW_RESOLVERS.some((folder) => file.includes(folder));

/** Each test file, once for each Jest project that runs it. */
export function suites() {
  return Object.entries(FOLDERS).flatMap(([project, folders]) =>
    folders
      .flatMap((folder) => readdirSync(`test/${folder}`).map((name) => `${folder}/${name}`))
      .filter((path) => path.endsWith(".test.js") && !FILES_LEFT_OUT.includes(path.slice(0, -8)))
      .filter((path) => !needsPackage(join(import.meta.dirname, "..", path.replace(/js$/, "ts"))))
      .map((path) => ({ project, file: `test/${path}` })),
  );
}
