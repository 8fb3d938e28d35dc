/** @jest-config-loader-options {"transpileOnly": true} */
import type { Config } from "jest";
import { packedTests, packing, shared } from "./test/support/jest.mjs";

const elsewhere = ["/node_modules/", "/test/browser/"];
const packed = packedTests();
const inProcess = { ...shared, testPathIgnorePatterns: [...elsewhere, ...packed] };

const config: Config = {
  // Jest would leave one core idle, which is half of a small machine.
  maxWorkers: "100%",
  // Tests that run at once wait for each other's processes.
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
    { ...shared, ...packing, displayName: "packed", testRegex: packed, testPathIgnorePatterns: elsewhere },
  ],
};

export default config;
