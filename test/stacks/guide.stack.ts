// The service that the guide builds, served in each way that the guide names. test/docs.test.ts follows the steps before.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { wirefold } from "../cli/command";
import { library } from "../support/library";
import { checkout, output } from "../support/packed";
import { filesOf, read } from "../support/pages";
import { serve } from "./serving";
import { stack } from "./tools";

const chapters = readdirSync(join(checkout, "docs/guide")).map((name) => `docs/guide/${name}`);
const files = filesOf(read(...chapters.sort()));
const TSC = "node_modules/typescript/bin/tsc";

async function notesService(changed: Record<string, string> = {}): Promise<string> {
  const dir = stack({ ...files, ...changed }, ["typescript", "@types/node", "vitest"]);
  const compiled = await wirefold(dir, "compile src/container.ts --out src/wiring.ts");
  expect(compiled).toMatchObject({ status: 0 });
  return dir;
}

async function expectNoteSaved(dir: string, args: string[]): Promise<void> {
  const server = await serve(dir, process.execPath, args);
  const note = { method: "POST", headers: { visitor: "Ada" }, body: "Buy milk" };

  expect(await (await fetch(`${server.url}/notes`, note)).json()).toEqual({ count: 1 });
  expect(await server.stop()).toBe(0);
  expect(readFileSync(join(dir, "notes.json"), "utf8")).toBe(`["Ada: Buy milk"]`);
}

test("it runs under tsx", async () => {
  await expectNoteSaved(await notesService(), ["--import", "tsx", "src/server.ts"]);
});

test("it passes the compiler's strict checks, and runs from the compiler's output", async () => {
  const dir = await notesService();
  await output(dir, [TSC, "--declaration", "--outDir", "dist"]);

  await expectNoteSaved(dir, ["dist/src/server.js"]);
});

test("compiled and bundled, it runs with nothing installed", async () => {
  const server = files["src/server.ts"].replace("./container.js", "./compiled.js");
  const dir = await notesService({ "src/server.ts": server });
  const options = { bundle: true, platform: "node", format: "esm", write: false } as const;
  const { outputFiles } = buildSync({ ...options, absWorkingDir: dir, entryPoints: ["src/server.ts"] });

  await expectNoteSaved(library({ "server.mjs": outputFiles[0].text }), ["server.mjs"]);
});
