// Writes the JavaScript of dist/, with Rolldown.
import { isBuiltin } from "node:module";
import { dirname, resolve, sep } from "node:path";
import { build } from "rolldown";
import { entries, hasWrapper, manifest, nameOf, root, sourceOf } from "./entries.mjs";
import { pureDeclarations } from "./pure.mjs";
import { START_UP, startUpChunks } from "./start-up.mjs";

const installed = Object.keys({
  ...manifest.dependencies,
  ...manifest.peerDependencies,
  [manifest.name]: "",
});

/** Whether users have this package. Any other, that is a development dependency, is copied into the bundle. */
const isInstalled = (id) => installed.some((name) => id === name || id.startsWith(`${name}/`));

const common = {
  cwd: root,
  // Rolldown only warns of an import that it cannot find, such as a Node module in the browser's entry.
  onLog: (level, log, report) => report(level === "warn" ? "error" : level, log),
  // An entry keeps its "use client", and a busy machine is no fault of the build.
  checks: { moduleLevelDirective: false, bundlerTimings: false },
};

const isOurs = (source, importer) =>
  source.startsWith(".") && importer?.startsWith(resolve(root, "src") + sep);

/** An ES module that only imports the CommonJS build. */
function bundleWrapper(name) {
  return build({
    ...common,
    input: sourceOf(name, ".mts"),
    external: () => true,
    makeAbsoluteExternalsRelative: false,
    output: { file: `dist/${name}.mjs`, format: "esm" },
  });
}

/** One ES module with its own copy of all that it needs, and nothing of Node: for browsers and bundlers. */
function bundleAlone(name) {
  return build({
    ...common,
    input: sourceOf(name),
    platform: "browser",
    external: isInstalled,
    plugins: [pureDeclarations],
    transform: { target: "es2022" },
    output: { file: `dist/${name}.mjs`, format: "esm", topLevelVar: true, comments: { jsdoc: false } },
  });
}

/**
 * To load a module on demand, the source calls `require("./x.js")` inside a function. A bundler would copy that module
 * into the caller's file, so this makes it an entry of the same build, and leaves the call as it is.
 */
function entriesOnDemand(names) {
  const known = new Set(names);
  return {
    name: "entries-on-demand",
    resolveId(source, importer, { kind }) {
      if (kind !== "require-call" || !isOurs(source, importer)) return null;
      const file = resolve(dirname(importer), source);
      const name = nameOf(file);
      if (file.endsWith(".js") && !known.has(name)) {
        known.add(name);
        this.emitFile({
          type: "chunk",
          id: sourceOf(name),
          fileName: `${name}.js`,
          preserveSignature: "strict",
        });
      }
      return { id: file, external: "relative" };
    },
  };
}

/** All that Node runs. Each module is in one file only, so every entry sees the same classes and state. */
function bundleCommonJs(names) {
  return build({
    ...common,
    input: { ...START_UP, ...Object.fromEntries(names.map((name) => [name, sourceOf(name)])) },
    // The start-up files also export what the others need of them. An entry does that by assignment, and a shared chunk
    // through getters, which take longer to define and to call.
    preserveEntrySignatures: "allow-extension",
    platform: "node",
    external: (id) => isBuiltin(id) || isInstalled(id),
    plugins: [entriesOnDemand(names)],
    // React Native's Babel refuses a class's `static {}` block, the one thing here that this Firefox lacks.
    transform: { target: ["node20", "firefox92"] },
    output: {
      dir: "dist",
      format: "cjs",
      exports: "named",
      esModule: true,
      strict: true,
      // One character beyond ASCII, and Node decodes and keeps the whole file as two-byte text.
      charset: "ascii",
      // A top-level `const` is checked for having been set at each use, which hot paths would pay for.
      topLevelVar: true,
      generatedCode: { symbols: false },
      chunkFileNames: "chunks/[name].js",
      minifyInternalExports: false,
      // Most of a load is V8 reading the text, so variables get short names. Stack traces need those of functions and
      // classes, and line breaks stay because Node prints the whole line that an uncaught error was thrown from.
      minify: {
        compress: false,
        mangle: { keepNames: true, reserved: ["exports", "module"] },
        codegen: { removeWhitespace: false },
      },
      comments: { legal: true, annotation: false, jsdoc: false },
      codeSplitting: {
        groups: [{ debugName: "start-up", name: startUpChunks() }],
      },
    },
  });
}

export async function bundle() {
  const modules = entries(".mjs").map((name) => (hasWrapper(name) ? bundleWrapper(name) : bundleAlone(name)));
  await Promise.all([bundleCommonJs(entries(".js")), ...modules]);
}
