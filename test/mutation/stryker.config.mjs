import { MOST_TESTS } from "./suites.mjs";

export default {
  mutate: ["src/{registry,link,plan,build,hot,request,features,typed}/**/*.ts"],
  ignorePatterns: ["/*", "!/src", "!/test", "!/fixtures", "!/package.json", "!/tsconfig.json"],
  // The sandbox lies inside the repository, and so finds its packages without a link.
  tempDirName: ".ci/cache/mutation",
  cleanTempDir: "always",
  symlinkNodeModules: false,
  disableTypeChecks: false,
  buildCommand: "node test/mutation/transpile.mjs",
  plugins: ["./test/mutation/runner.mjs"],
  testRunner: "in-process",
  concurrency: "100%",
  // Libraries that tests load stay in Node's module cache.
  maxTestRunnerReuse: 500,
  // The runner finds hangs and loops itself. This is for a mutant that stalls the whole process.
  timeoutFactor: 0,
  timeoutMS: 20_000 + 40 * MOST_TESTS,
  warnings: { slow: false },
  reporters: ["progress-append-only", "html", "json"],
  htmlReporter: { fileName: "coverage/mutation.html" },
  jsonReporter: { fileName: "coverage/mutation.json" },
};
