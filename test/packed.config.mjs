// The tests that build the package and run it in other processes: each `*.test.ts` that uses support/packed.ts.
import { packedTests, packing, shared } from "./support/jest.mjs";

export default {
  ...shared,
  ...packing,
  testRegex: packedTests(),
  testPathIgnorePatterns: ["/test/browser/"],
  maxWorkers: "100%",
  // Tests that run at once wait for each other's processes.
  testTimeout: 150_000,
};
