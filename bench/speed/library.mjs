import { mkdirSync, writeFileSync } from "node:fs";
import { basename } from "node:path";

/** How a file hands over its class and its dependencies. */
const FORMS = {
  commonjs: (list, text) => `exports.dependencies = ${list};\nexports.default = ${text};\n`,
  module: (list, text) => `export const dependencies = ${list};\nexport default ${text}\n`,
  /** With no wiring of its own, so a lazy look-up has to see whether a barrel file beside it has some. */
  undeclared: (_list, text) => `exports.default = ${text};\n`,
};

const needsNext = (n) => n % 20 < 19;

/** Writes `total` classes, 25 to a folder. `Part0` needs the next 19 in a chain, each in another folder. */
export function writeLibrary(dir, total, form = "commonjs") {
  const folderOf = (n) => `area${n % (total / 25)}`;
  for (let n = 0; n < total; n++) {
    const next = needsNext(n) ? `part${n + 1}` : "";
    const list = `[${next && `"@${folderOf(n + 1)}/Part${n + 1}"`}]`;
    const text = `class Part${n} {
  constructor(${next}) {
    this.next = ${next || "undefined"};
  }
}`;
    mkdirSync(`${dir}/${folderOf(n)}`, { recursive: true });
    writeFileSync(`${dir}/${folderOf(n)}/part${n}.js`, FORMS[form](list, text));
  }
  if (form === "module") writeFileSync(`${dir}/package.json`, `{ "type": "module" }`);
  return dir;
}

/** Writes the module that wires such a library of ES modules by hand, with one function for each class. It lies beside `dir`. */
export function writeWiring(file, dir, total) {
  const all = Array.from({ length: total }, (_, n) => n);
  const from = (n) => `"./${basename(dir)}/area${n % (total / 25)}/part${n}.js"`;
  const lines = [
    ...all.map((n) => `import Part${n} from ${from(n)};`),
    ...all.map((n) => `export const part${n} = () => new Part${n}(${needsNext(n) ? `part${n + 1}()` : ""});`),
  ];
  writeFileSync(file, lines.join("\n"));
}

/**
 * Writes `total` TypeScript classes in chains of 20. Each takes the next by an interface of its own, and the one after
 * that as a `Store<…>`, which they all provide. `declared` adds `dependencies`, and `compiled` writes what tsc would.
 */
export function writeTypedLibrary(dir, total, { declared, compiled }) {
  const folderOf = (n) => `area${n % (total / 25)}`;
  mkdirSync(dir, { recursive: true });
  writeFileSync(`${dir}/store.d.ts`, "export interface Store<T> { get(): T }\n");
  for (let n = 0; n < total; n++) {
    const needs = n % 20 < 18 ? [n + 1, n + 2] : [];
    const [port, store] = needs;
    const file = `${dir}/${folderOf(n)}/part${n}`;
    const head = `import type { Store } from "../store";
${needs.map((other) => `import type { Port${other} } from "../${folderOf(other)}/part${other}";`).join("\n")}
export interface Port${n} {
  run(times: number): string;
}
`;
    const title = `class Part${n} implements Port${n}, Store<Port${n}>`;
    const parameters = (modifier) =>
      port ? `${modifier}port: Port${port}, ${modifier}store: Store<Port${store}>` : "";
    const methods = `run(times) {\n    return "${n}".repeat(times);\n  }\n  get() {\n    return this;\n  }`;
    mkdirSync(`${dir}/${folderOf(n)}`, { recursive: true });
    if (compiled) {
      const constructor = port ? "constructor(port, store) { this.port = port; this.store = store; }" : "";
      writeFileSync(
        `${file}.js`,
        `exports.Part${n} = class Part${n} {\n  ${constructor}\n  ${methods}\n};\n`,
      );
      const members = `constructor(${parameters("")});\n  run(times: number): string;\n  get(): this;`;
      writeFileSync(`${file}.d.ts`, `${head}export declare ${title} {\n  ${members}\n}\n`);
      continue;
    }
    const keys = needs.map((other) => `@${folderOf(other)}/Part${other}`);
    const wiring = declared ? `export const dependencies = ${JSON.stringify(keys)};\n` : "";
    const members = `constructor(${parameters("readonly ")}) {}\n  ${methods.replace("times", "times: number")}`;
    writeFileSync(`${file}.ts`, `${head}${wiring}export ${title} {\n  ${members}\n}\n`);
  }
  return dir;
}
