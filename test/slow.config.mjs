// The suites that install or start other tools, which `npm test` leaves out: every `*.slow.ts` under test/.
import { packing, shared } from "./support/jest.mjs";

export default {
  ...shared,
  ...packing,
  testMatch: ["<rootDir>/test/**/*.slow.ts?(x)"],
  testTimeout: 600_000,
  // One file at a time, since several install the same runtime into one folder.
  maxWorkers: 1,
  maxConcurrency: 2,
};
