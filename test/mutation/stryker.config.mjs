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
  timeoutFactor: 2,
  timeoutMS: 3000,
  warnings: { slow: false },
  reporters: ["progress-append-only", "html", "json"],
  htmlReporter: { fileName: "coverage/mutation.html" },
  jsonReporter: { fileName: "coverage/mutation.json" },
};
