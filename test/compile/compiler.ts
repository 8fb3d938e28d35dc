// Compiles a library in this process, which is quick enough for property tests. command.slow.ts has the command itself.
import { createRequire } from "node:module";
import { join } from "node:path";
import { transformSync } from "esbuild";
import Container from "../../src";
import { writeModule } from "../../src/cli/compile/write";
import { engineOf } from "../../src/container";
import { library } from "../support/library";

export interface Both {
  /** Each call gives a new real container. `overrides` are instances, as for `open`. */
  real(overrides?: object): any;
  open(options?: object): any;
  text: string;
  /** What a file of the library exports. */
  load(file: string): any;
}

/** The text of the compiled module of the library in `dir`, as it would be written to the file `name` beside it. */
async function textOf(dir: string, options: object = {}, { name = "wiring.js", ...flags }: any = {}) {
  const container: any = new Container(join(dir, "lib"), options);
  const { registry } = engineOf(container);
  const target = {
    kind: "config",
    path: dir,
    container,
    registry,
    failures: [],
    variables: new Map(),
  } as const;
  return (await writeModule(target, { file: join(dir, name), lazy: false, ...flags })).text;
}

/** The real container and the compiled one of the same files. */
export async function both(
  files: Record<string, string>,
  options: object = {},
  flags: object = {},
): Promise<Both> {
  const dir = library(Object.fromEntries(Object.entries(files).map(([name, text]) => [`lib/${name}`, text])));
  const text = await textOf(dir, options, flags);
  const require = createRequire(join(dir, "wiring.js"));
  const module = { exports: {} as any };
  const { code } = transformSync(text, {
    loader: "ts",
    format: "cjs",
    supported: { "dynamic-import": false },
  });
  new Function("require", "module", code)(require, module);
  return {
    real(overrides = {}) {
      const di: any = new Container(join(dir, "lib"), options);
      for (const [key, value] of Object.entries(overrides)) di.override(key, { value });
      return di;
    },
    open: module.exports.default,
    text,
    load: (file) => require(`./lib/${file}`),
  };
}

/** The same for definitions in code. Each class or factory gets a file, which hands on what is given here. */
export function bothOf(
  definitions: Record<string, any>,
  options: object = {},
  flags: object = {},
): Promise<Both> {
  const [files, components, modules] = [{}, {}, {}];
  for (const [key, { class: made, factory, value, ...wiring }] of Object.entries(definitions)) {
    const kind = made ? "class" : factory ? "factory" : "value";
    if (wiring.alias) components[key] = wiring;
    else {
      modules[key] = {
        default: made ?? factory ?? value,
        wiring: { ...wiring, kind, name: key.split("/").at(-1) },
      };
      files[`${key}.js`] = `module.exports = globalThis.compiledModules[${JSON.stringify(key)}];`;
    }
  }
  Object.assign(globalThis, { compiledModules: modules });
  return both({ ".keep": "", ...files }, { ...options, components }, flags);
}
