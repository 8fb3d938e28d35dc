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
  const { metafile } = await build({
    ...options,
    entryPoints: ["src/index.ts"],
    metafile: true,
    logLevel: "silent",
    write: false,
  });
  const names = Object.keys(metafile.inputs)
    .map(nameOf)
    .filter((name) => name !== "index");

  const contents = [
    ...names.map((name, n) => `import * as m${n} from "./${name}.js";`),
    `export const joined = { ${names.map((name, n) => `"${name}": m${n}`).join(", ")} };`,
  ].join("\n");
  await build({ ...options, stdin: { contents, resolveDir: "src" } });

  const { joined } = require(resolve("dist/wirefold.js"));
  for (const name of names) {
    const path = posix.relative(posix.dirname(name), "wirefold.js").replace(/^(?!\.)/, "./");
    // One line an export, which is how an ES module finds them.
    const lines = Object.keys(joined[name]).map((key) => `exports.${key} = joined.${key};\n`);
    const head = `"use strict";\nexports.__esModule = true;\nconst joined = require("${path}").joined["${name}"];\n`;
    writeFileSync(`dist/${name}.js`, head + lines.join(""));
  }

  // The entry is the one file whose way through the stubs would be felt.
  const direct = readFileSync("dist/index.js", "utf8").replace(/require\("\.\/(.+?)\.js"\)/g, (call, name) =>
    names.includes(name) ? `require("./wirefold.js").joined["${name}"]` : call,
  );
  writeFileSync("dist/index.js", direct);
}
