// Joins the modules that every program loads into dist/wirefold.js: requiring some seventy small files would
// cost several times as much as a lazy start. Each of them leaves a stub behind, so that the modules that are
// loaded on demand, the command and the integrations all share the one copy.
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { posix, relative, resolve, sep } from "node:path";

const require = createRequire(import.meta.url);

/** `src/scan/host.ts` is `scan/host`. */
const nameOf = (file) =>
  relative("src", file)
    .replaceAll(sep, "/")
    .replace(/\.[jt]s$/, "");

/** A `require` in the source is there to put loading off, so its module stays a file of its own. */
const onDemand = {
  name: "on-demand",
  setup(build) {
    build.onResolve({ filter: /^\./ }, ({ kind, path, resolveDir }) =>
      kind === "require-call"
        ? { path: `./${nameOf(resolve(resolveDir, path))}.js`, external: true }
        : undefined,
    );
  },
};

export async function join() {
  const { build } = require("esbuild");
  const options = {
    bundle: true,
    platform: "node",
    format: "cjs",
    target: "node20",
    packages: "external",
    plugins: [onDemand],
    // The source is strict, as ES modules are. Joined, it would not be.
    banner: { js: '"use strict";' },
    outfile: "dist/wirefold.js",
  };
  const survey = async (settings) =>
    (await build({ ...settings, metafile: true, logLevel: "silent", write: false })).metafile;
  const { inputs } = await survey({ ...options, entryPoints: ["src/index.ts"] });
  const files = Object.keys(inputs).filter((file) => nameOf(file) !== "index");
  const names = files.map(nameOf);
  const { outputs } = await survey({ entryPoints: files, format: "esm", outdir: "dist" });
  const exported = Object.fromEntries(
    Object.values(outputs).map(({ entryPoint, exports }) => [nameOf(entryPoint), exports]),
  );
  // Name by name, since `import *` would define a getter for each export at every start.
  const listOf = (name, n, link) => `{ ${exported[name].map((key) => `${key}${link} m${n}_${key}`)} }`;
  const contents = [
    ...names.map((name, n) => `import ${listOf(name, n, " as")} from "./${name}.js";`),
    `export const joined = { ${names.map((name, n) => `"${name}": ${listOf(name, n, ":")}`)} };`,
  ].join("\n");
  await build({ ...options, stdin: { contents, resolveDir: "src" } });

  for (const name of names) {
    const path = posix.relative(posix.dirname(name), "wirefold.js").replace(/^(?!\.)/, "./");
    // One line an export, which is how an ES module finds them.
    const lines = exported[name].map((key) => `exports.${key} = joined.${key};\n`);
    const head = `"use strict";\nexports.__esModule = true;\nconst joined = require("${path}").joined["${name}"];\n`;
    writeFileSync(`dist/${name}.js`, head + lines.join(""));
  }

  // The entry is the one file whose way through the stubs would be felt.
  const direct = readFileSync("dist/index.js", "utf8").replace(/require\("\.\/(.+?)\.js"\)/g, (call, name) =>
    names.includes(name) ? `require("./wirefold.js").joined["${name}"]` : call,
  );
  writeFileSync("dist/index.js", direct);
}
