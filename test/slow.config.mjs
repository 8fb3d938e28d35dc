// The suites that need the npm registry, which `npm test` leaves out.
export default {
  testMatch: ["<rootDir>/**/*.slow.ts"],
  transform: { "^.+\\.ts$": ["ts-jest", { tsconfig: "<rootDir>/tsconfig.json" }] },
  testTimeout: 600_000,
  maxConcurrency: 2,
};
