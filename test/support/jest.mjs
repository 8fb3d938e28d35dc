// What the Jest configs share.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";

const rootDir = resolve(fileURLToPath(import.meta.url), "../../..");
const tests = join(rootDir, "test");

export const shared = {
  rootDir,
  roots: ["<rootDir>/src", "<rootDir>/test"],
  transform: { "^.+\\.tsx?$": ["ts-jest", { tsconfig: "<rootDir>/test/tsconfig.json" }] },
  moduleNameMapper: { "^(\\.\\.?/.*)\\.js$": ["$1.js", "$1"] },
  modulePathIgnorePatterns: ["<rootDir>/test/mutation/"],
};

/** For a config whose tests use the packed package. */
export const packing = {
  globalSetup: "<rootDir>/test/support/pack.mjs",
  globalTeardown: "<rootDir>/test/support/remove-pack.mjs",
};

const RELATIVE_IMPORT = /^(?:import|export|\}) .*?"(\.\.?\/[^"]+?)(?:\.js)?";$/gm;

/** Whether a file imports test/support/packed.ts, by itself or through another helper of the tests. */
export function needsPackage(file) {
  const reached = new Set([resolve(file)]);
  for (const each of reached) {
    for (const [, source] of readFileSync(each, "utf8").matchAll(RELATIVE_IMPORT)) {
      const helper = resolve(dirname(each), `${source}.ts`);
      if (helper.startsWith(tests + sep) && existsSync(helper)) reached.add(helper);
    }
  }
  return reached.has(join(tests, "support/packed.ts"));
}

function testFilesIn(dir) {
  return readdirSync(dir, { withFileTypes: true }).flatMap((entry) => {
    const path = join(dir, entry.name);
    if (entry.isDirectory()) return entry.name === "node_modules" ? [] : testFilesIn(path);
    return /\.test\.tsx?$/.test(path) ? [path] : [];
  });
}

/** A pattern for each test file that needs the packed package. */
export function packedTests() {
  return testFilesIn(tests)
    .filter(needsPackage)
    .map((file) => `${file.slice(rootDir.length).replaceAll(sep, "/").replaceAll(".", "\\.")}$`);
}
