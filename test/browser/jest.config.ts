import type { Config } from "jest";

// Apart from the main config, because `npm test` must need nothing but Node.
const config: Config = {
  rootDir: "../..",
  roots: ["<rootDir>/test/browser"],
  transform: { "^.+\\.tsx?$": ["ts-jest", { tsconfig: "<rootDir>/test/tsconfig.json" }] },
  moduleNameMapper: { "^(\\.\\.?/.*)\\.js$": ["$1.js", "$1"] },
  testTimeout: 90_000,
};

export default config;
