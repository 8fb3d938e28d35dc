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
