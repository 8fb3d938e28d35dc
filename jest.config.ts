/** @jest-config-loader-options {"transpileOnly": true} */
import type { Config } from "jest";
import { packedTests, shared } from "./test/support/jest.mjs";

// The tests of the packed package, and those that need a browser, have configs of their own in test/.
const elsewhere = ["/node_modules/", "/test/browser/", ...packedTests()];
const inProcess = { ...shared, testPathIgnorePatterns: elsewhere };

const config: Config = {
  // Jest would leave one core idle, which is half of a small machine.
  maxWorkers: "100%",
  // A property test takes seconds, and many more on a busy machine.
  testTimeout: 150_000,
  projects: [
    { ...inProcess, displayName: "default", testMatch: ["<rootDir>/test/**/*.test.ts?(x)"] },
    // What a container builds must not depend on how hot a key is, so these suites run again on each resolver.
    ...["compiled", "closures"].map((resolver) => ({
      ...inProcess,
      displayName: resolver,
      testMatch: ["<rootDir>/test/{container,predecessors}/*.test.ts"],
      setupFiles: [`<rootDir>/test/support/${resolver}.ts`],
    })),
  ],
};

export default config;
