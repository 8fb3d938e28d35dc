import type { Config } from "jest";

const shared: Config = {
  roots: ["<rootDir>/src", "<rootDir>/test"],
  transform: { "^.+\\.tsx?$": ["ts-jest", { tsconfig: "<rootDir>/test/tsconfig.json" }] },
  moduleNameMapper: { "^(\\.\\.?/.*)\\.js$": ["$1.js", "$1"] },
  modulePathIgnorePatterns: ["<rootDir>/test/mutation/"],
};

const config: Config = {
  // Jest would leave one core idle, which is half of a small machine.
  maxWorkers: "100%",
  // The first test that needs the packed package waits for the build.
  testTimeout: 150_000,
  projects: [
    {
      ...shared,
      displayName: "default",
      testMatch: ["<rootDir>/test/**/*.test.ts?(x)"],
      testPathIgnorePatterns: ["/node_modules/", "/test/browser/"],
    },
    // What a container builds must not depend on how hot a key is, so these suites run again on each resolver.
    ...["compiled", "closures"].map((resolver) => ({
      ...shared,
      displayName: resolver,
      testMatch: ["<rootDir>/test/{container,predecessors}/*.test.ts"],
      setupFiles: [`<rootDir>/test/support/${resolver}.ts`],
    })),
  ],
};

export default config;
