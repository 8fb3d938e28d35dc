// Which tests meet the mutants. Leaving one out can only lower the score.
import { readdirSync } from "node:fs";
import { sep } from "node:path";
import { needsPackage } from "../support/jest.mjs";

const FOLDERS = {
  default: ["container", "container/hot", "predecessors", "scan"],
  compiled: ["container", "predecessors"],
  closures: ["container", "predecessors"],
};

const FILES_LEFT_OUT = [
  // Property tests: too slow to run for each mutant.
  "container/junk",
  "container/properties",
  "container/random-lifetimes",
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

/** The registry does the same under every resolver, so its mutants meet each test once. */
export const meets = (test, file) => test.project === "default" || !file.includes(`${sep}registry${sep}`);

/** Each test file, once for each Jest project that runs it. */
export function suites() {
  return Object.entries(FOLDERS).flatMap(([project, folders]) =>
    folders
      .flatMap((folder) => readdirSync(`test/${folder}`).map((name) => `${folder}/${name}`))
      .filter((path) => path.endsWith(".test.js") && !FILES_LEFT_OUT.includes(path.slice(0, -8)))
      .filter((path) => !needsPackage(`test/${path.replace(/js$/, "ts")}`))
      .map((path) => ({ project, file: `test/${path}` })),
  );
}
