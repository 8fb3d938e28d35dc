import { createRequire } from "node:module";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { app, recipes, WIRINGS, writeWiring } from "./app";
import { expectOwnScopes, serve } from "./serving";
import { stack, tools } from "./tools";

const CONFIG = recipes("config.capnp")["config.capnp"];

/**
 * The manual's config file with these flags, for a worker that may connect to nothing. Its date is one from before
 * `nodejs_compat` was on by default.
 */
const config = (flags: string[]) =>
  CONFIG.replace('["nodejs_compat"]', JSON.stringify(flags)).replace(
    "services = [",
    '$&(name = "internet", network = (allow = [])), ',
  );

/** Bundles worker.ts as Wrangler does, and serves it. */
async function worker(files: Record<string, string>, command: string, flags = ["nodejs_compat"]) {
  const dir = stack({ ...app, ...files, "config.capnp": config(flags) });
  await writeWiring(dir, command);
  buildSync({
    absWorkingDir: dir,
    entryPoints: ["worker.ts"],
    outfile: "out.js",
    bundle: true,
    format: "esm",
    conditions: ["workerd", "worker", "browser"],
    external: ["cloudflare:*"],
  });
  const workerd = createRequire(join(tools(), "package.json"))("workerd").default;
  return serve(dir, workerd, ["serve", "config.capnp", "--verbose", "--socket-addr=http=127.0.0.1:$PORT"]);
}

test("the recipe gives a class the bindings, and leaves out the class that needs Node", async () => {
  const files = {
    ...recipes("worker.ts"),
    "container.ts": app["container.ts"].replace("scopeValues", "components: { Env: { value: {} } }, $&"),
    "env.d.ts": "interface Env { GREETING: string }",
    "lib/disk.ts": `import { readFileSync } from "node:fs"; export class Disk { read = readFileSync; }`,
    "lib/greeter.ts": app["lib/greeter.ts"]
      .replace("constructor(", "$&private env: Env, ")
      .replace('"Hello "', 'this.env.GREETING + " "'),
  };

  expect(await expectOwnScopes(await worker(files, "compile --from Greeter"))).toHaveLength(1);
});

describe.each(Object.entries(WIRINGS))("workerd, through %s", (_name, { command, di }) => {
  const files = {
    "di.ts": di,
    "worker.ts": `
      import { scopePerRequest } from "wirefold/fetch";
      import di from "./di.js";
      export default { fetch: scopePerRequest(di, async () => new Response(await di.create("Greeter").greet())) };`,
  };

  test("each request keeps its scope across await", async () => {
    expect(await expectOwnScopes(await worker(files, command))).toHaveLength(1);
  });

  test("without nodejs_compat it cannot, and the error names the await", async () => {
    const server = await worker(files, command, []);

    expect(await server.get("/", "ada")).toBe("Internal Server Error");
    await server.until(() => server.printed().includes("WiringError"));
    expect(server.printed()).toMatch(/WiringError: .*await/);
  });
});
