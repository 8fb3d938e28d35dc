// The application that every stack serves, and the recipes of the manual that serve it.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { wirefold } from "../cli/command";
import { checkout } from "../support/packed";

/** The blocks of docs/stacks.md that begin with these paths, as files. */
export function recipes(...paths: string[]): Record<string, string> {
  const blocks = readFileSync(join(checkout, "docs/stacks.md"), "utf8").split(/^```.*\n/m);
  const blockOf = (path: string) => {
    const block = blocks.find((text) => text.startsWith(`// ${path}\n`));
    if (!block) throw new Error(`docs/stacks.md has no recipe for ${path}`);
    return block;
  };
  return Object.fromEntries(paths.map((path) => [path, blockOf(path)]));
}

/** A singleton that reaches a scoped instance after an await. It tells of its pool and its disposals on the console. */
export const app = (extension = "js") => ({
  "wirefold.config.json": `{ "libraries": "lib", "scopeValues": ["request"] }`,
  [`database.${extension}`]: `
    export function connect() {
      console.log("opened a pool");
      return { id: Math.random().toString(36).slice(2) };
    }`,
  [`lib/pool.${extension}`]: `
    import { connect } from "../database.js";
    export const singleton = true;
    export default () => connect();`,
  [`lib/visit.${extension}`]: `
    export const wiring = { lifetime: "scoped", dependencies: ["@request", "@pool"], dispose: "close" };
    export default class Visit {
      name;
      pool;
      constructor({ headers }, pool) {
        this.name = headers.get ? headers.get("visitor") : headers.visitor;
        this.pool = pool;
      }
      async close() {
        await new Promise((done) => setTimeout(done, 5));
        console.log("disposed " + this.name + ";");
      }
    }`,
  [`lib/greeter.${extension}`]: `
    export const wiring = { lifetime: "singleton", dependencies: [{ lazy: "@Visit" }] };
    export default class Greeter {
      visit;
      constructor(visit) {
        this.visit = visit;
      }
      async greet() {
        await new Promise((done) => setTimeout(done, 10));
        const first = this.visit();
        await new Promise((done) => setTimeout(done, Math.random() * 30));
        return first === this.visit() ? "Hello " + first.name + " from pool " + first.pool.id : "Two instances";
      }
    }`,
});

/** The ways in which a bundle gets its wiring: the command that writes it, and the file that opens it. */
export const WIRINGS = {
  "a compiled module": { command: "compile", di: recipes("di.js")["di.js"] },
  "a manifest": {
    command: "manifest",
    di: `
      import Container from "wirefold/core";
      import manifest, { options } from "./wiring.js";
      export const di = new Container(manifest, options);`,
  },
};

export async function writeWiring(dir: string, command: string, out = "wiring.js"): Promise<void> {
  expect(await wirefold(dir, `${command} --out ${out}`)).toMatchObject({ status: 0 });
}
