import { readFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { library } from "../support/library";
import { output } from "../support/packed";
import { app, recipes, WIRINGS, writeWiring } from "./app";
import { expectOwnScopes, serve } from "./serving";
import { QUIET, stack } from "./tools";

/** Each writes handler.js as the ES module out.mjs, for Node, and prints its warnings. */
const BUNDLERS = {
  esbuild: `
    import { build } from "esbuild";
    const options = { bundle: true, minify: true, platform: "node", format: "esm", logLevel: "silent" };
    const { warnings } = await build({ ...options, entryPoints: ["handler.js"], outfile: "out.mjs" });
    console.log(JSON.stringify(warnings));`,
  webpack: `
    import webpack from "webpack";
    const output = { path: process.cwd(), filename: "out.mjs", module: true, library: { type: "module" } };
    const options = { mode: "production", target: "node20", experiments: { outputModule: true } };
    webpack({ ...options, entry: "./handler.js", output, optimization: { minimize: false } }, (error, stats) => {
      if (error) throw error;
      console.log(JSON.stringify([...stats.compilation.errors, ...stats.compilation.warnings].map(String)));
    });`,
  Rollup: `
    import commonjs from "@rollup/plugin-commonjs";
    import resolve from "@rollup/plugin-node-resolve";
    import { rollup } from "rollup";
    const warnings = [];
    const plugins = [resolve({ exportConditions: ["node"] }), commonjs()];
    const bundle = await rollup({ input: "handler.js", plugins, onwarn: ({ message }) => warnings.push(message) });
    await bundle.write({ file: "out.mjs", format: "es" });
    console.log(JSON.stringify(warnings));`,
};

/** The decorator brings no scanner with it. Rollup would still read all of `wirefold`, and warn of what it drops. */
const decorated = (bundler: string) => ({
  "lib/clock.js": `
    import { component } from "${bundler === "Rollup" ? "wirefold/core" : "wirefold"}";
    export default class Clock {}
    component({ singleton: true })(Clock);`,
});

/** Writes a .js file beside each .ts file, since webpack and Rollup read no TypeScript by themselves. */
function stripTypes(dir: string): void {
  buildSync({ absWorkingDir: dir, entryPoints: ["*.ts", "lib/*.ts"], outdir: ".", logLevel: "error" });
}

/** Calls the handler as Lambda does for a function URL, though for many requests at once. */
const HOST = `
  import { createServer } from "node:http";
  import { handler } from "./out.mjs";
  createServer(async ({ headers }, response) => response.end((await handler({ headers })).body))
    .listen(process.env.PORT, "127.0.0.1");`;

describe.each(Object.entries(WIRINGS))("a handler for Lambda, through %s", (_name, { command, di }) => {
  test.each(Object.entries(BUNDLERS))(
    "%s bundles it with no warning, banner or scanner",
    async (bundler, script) => {
      const dir = stack(
        { ...app, ...decorated(bundler), ...recipes("handler.ts"), "di.ts": di, "bundle.js": script },
        ["esbuild"],
      );
      await writeWiring(dir, command);
      stripTypes(dir);

      expect(await output(dir, ["bundle.js"], QUIET)).toBe("[]");
      const bundle = readFileSync(join(dir, "out.mjs"), "utf8");
      expect(bundle.match(/createRequire|Dynamic require|node:fs/g)).toBeNull();
      const alone = library({ "out.mjs": bundle, "host.mjs": HOST });
      expect(await expectOwnScopes(await serve(alone, process.execPath, ["host.mjs"]))).toHaveLength(1);
    },
  );
});
