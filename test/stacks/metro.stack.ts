import { output } from "../support/packed";
import { stack } from "./tools";

// Metro's own resolver, with the settings of React Native's config.
const RESOLVE = `
  import { readFileSync, realpathSync, statSync } from "node:fs";
  import { join, relative } from "node:path";
  import metro from "metro-resolver";

  const rootPath = join(process.cwd(), "node_modules/wirefold");
  const getPackage = (file) => JSON.parse(readFileSync(file, "utf8"));
  const statOf = (path) => statSync(path, { throwIfNoEntry: false });
  const context = {
    originModulePath: join(process.cwd(), "App.js"),
    mainFields: ["react-native", "browser", "main"],
    unstable_conditionNames: ["react-native"],
    unstable_conditionsByPlatform: {},
    unstable_enablePackageExports: process.argv[2] === "exports",
    sourceExts: ["js", "json"],
    assetExts: new Set(),
    nodeModulesPaths: [],
    isESMImport: true,
    getPackage,
    getPackageForModule: (path) =>
      path.startsWith(rootPath)
        ? { rootPath, packageJson: getPackage(join(rootPath, "package.json")), packageRelativePath: relative(rootPath, path) }
        : null,
    doesFileExist: (path) => !!statOf(path)?.isFile(),
    fileSystemLookup: (path) =>
      statOf(path) ? { exists: true, type: statOf(path).isFile() ? "f" : "d", realPath: realpathSync(path) } : { exists: false },
    redirectModulePath: (path) => path,
  };
  console.log(relative(rootPath, metro.resolve(context, "wirefold", "ios").filePath));`;

test.each(["exports", "the main fields"])(
  "Metro, reading %s, gives React Native wirefold/core",
  async (how) => {
    expect(await output(stack({ "resolve.js": RESOLVE }), ["resolve.js", how])).toBe("dist/core.js");
  },
);

test("wirefold/core and wirefold/react pass React Native's Babel preset, and the container then runs", async () => {
  const main = `
    const { readFileSync, writeFileSync } = require("node:fs");
    const { join } = require("node:path");
    const { transformFileSync } = require("@babel/core");
    const entries = ["wirefold/core", "wirefold/react"];
    // As Metro does, it follows each call of require, also those that wait for a feature's first use.
    const files = new Set(entries.map((entry) => require.resolve(entry)));
    for (const file of files) {
      for (const [, name] of readFileSync(file, "utf8").matchAll(/require\\("(?!react")(.*?)"\\)/g)) {
        files.add(join(file, "..", name));
      }
      writeFileSync(file, transformFileSync(file, { presets: ["@react-native/babel-preset"] }).code);
    }
    const [Container] = entries.map(require);
    const di = new Container().register({
      pool: { factory: async () => ["a pool"], singleton: true },
      Visit: { factory: (...needs) => needs.flat(), dependencies: ["@pool", "@user"], lifetime: "scoped" },
    });
    di.scope({ user: "Ada" }).createAsync("Visit").then(async (visit) => {
      await di.dispose();
      try { di.create("pool"); } catch (error) { console.log(visit.join(), error instanceof Container.WiringError); }
    });`;

  expect(await output(stack({ "main.cjs": main }), ["main.cjs"])).toBe("a pool,Ada true");
});
