// The application that every stack serves, and the recipes of the manual that serve it.
import { wirefold } from "../cli/command";
import { filesOf, read } from "../support/pages";

/** The files of docs/recipes/platforms.md that have these paths. */
export function recipes(...paths: string[]): Record<string, string> {
  const files = filesOf(read("docs/recipes/platforms.md"));
  const missing = paths.filter((path) => !files[path]);
  if (missing.length) throw new Error(`The manual has no recipe for ${missing}`);
  return Object.fromEntries(paths.map((path) => [path, files[path]]));
}

/** A singleton that reaches a scoped instance after an await. It tells of its pool and its disposals on the console. */
export const app = {
  "container.ts": `
    import Container from "wirefold";
    const options = { defaults: { infer: "types" as const }, scopeValues: ["request"] };
    export default await Container.load(process.cwd() + "/lib", options);`,
  "database.ts": `
    export interface Pool { id: string }
    export function connect(): Pool {
      console.log("opened a pool");
      return { id: Math.random().toString(36).slice(2) };
    }`,
  "lib/pool.ts": `
    import { connect, type Pool } from "../database.js";
    export const wiring = { lifetime: "singleton" };
    export default (): Pool => connect();`,
  "lib/visit.ts": `
    import type { Pool } from "../database.js";
    export const wiring = { lifetime: "scoped", dispose: "close" };
    export class Visit {
      name: string;
      constructor(request: { headers: any }, readonly pool: Pool) {
        this.name = request.headers.get ? request.headers.get("visitor") : request.headers.visitor;
      }
      async close() {
        await new Promise((done) => setTimeout(done, 5));
        console.log("disposed " + this.name + ";");
      }
    }`,
  "lib/greeter.ts": `
    import type { Visit } from "./visit.js";
    export const wiring = { lifetime: "singleton" };
    export class Greeter {
      constructor(private visit: () => Visit) {}
      async greet() {
        await new Promise((done) => setTimeout(done, 10));
        const first = this.visit();
        await new Promise((done) => setTimeout(done, Math.random() * 30));
        return first === this.visit() ? "Hello " + first.name + " from pool " + first.pool.id : "Two instances";
      }
    }`,
};

/** The ways in which a bundle gets its wiring: the command that writes it, and the file that opens it. */
export const WIRINGS = {
  "a compiled module": { command: "compile", di: recipes("di.ts")["di.ts"] },
  "a manifest": {
    command: "manifest",
    di: `
      import Container from "wirefold/core";
      import manifest, { options } from "./wiring.js";
      export default new Container(manifest, options);`,
  },
};

export async function writeWiring(dir: string, command: string): Promise<void> {
  expect(await wirefold(dir, `${command} container.ts --out wiring.ts`)).toMatchObject({ status: 0 });
}
