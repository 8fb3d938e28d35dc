// Users commit their config files and manifests, so every later version must open those in fixtures/released.
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { checkout, node, project } from "../support/packed";

const stored = join(checkout, "fixtures/released");
const read = (name: string) => readFileSync(join(stored, name), "utf8");

let dir: string;
beforeAll(() => {
  dir = project();
  cpSync(stored, dir, { recursive: true });
  // A CommonJS project compiles the TypeScript manifest along with the rest.
  const { code } = transformSync(read("manifest.ts"), { loader: "ts", format: "cjs" });
  writeFileSync(join(dir, "manifest.cjs"), code);
});

test.each(["wirefold.config.yaml", "manifest.mjs", "manifest.lazy.mjs", "manifest.cjs"])(
  "%s of version 0.1.0 gives what it gave then, with no warning",
  async (name) => {
    expect(await node(dir, ["main.mjs", name])).toEqual({
      status: 0,
      stdout: read("expected.json"),
      stderr: "",
    });
  },
);
