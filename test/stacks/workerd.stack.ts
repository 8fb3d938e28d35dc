import { createRequire } from "node:module";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { app, recipes, WIRINGS, writeWiring } from "./app";
import { expectOwnScopes, serve } from "./serving";
import { stack, tools } from "./tools";

/** The worker may connect to nothing. The date is one from before `nodejs_compat` was on by default. */
const config = (flags: string[]) => `
  using Workerd = import "/workerd/workerd.capnp";
  const config :Workerd.Config = (
    services = [
      (name = "main", worker = (
        modules = [(name = "out.js", esModule = embed "out.js")],
        compatibilityDate = "2025-10-01",
        compatibilityFlags = ${JSON.stringify(flags)},
      )),
      (name = "internet", network = (allow = [])),
    ],
    sockets = [(name = "http", http = (), service = "main")],
  );`;

describe.each(Object.entries(WIRINGS))("workerd, through %s", (_name, { command, di }) => {
  async function worker(flags: string[]) {
    const dir = stack({ ...app(), ...recipes("worker.js"), "di.js": di, "config.capnp": config(flags) });
    await writeWiring(dir, command);
    // As Wrangler bundles.
    const conditions = ["workerd", "worker", "browser"];
    buildSync({
      absWorkingDir: dir,
      entryPoints: ["worker.js"],
      outfile: "out.js",
      bundle: true,
      format: "esm",
      conditions,
    });
    const workerd = createRequire(join(tools(), "package.json"))("workerd").default;
    return serve(dir, workerd, ["serve", "config.capnp", "--verbose", "--socket-addr=http=127.0.0.1:$PORT"]);
  }

  test("each request keeps its scope across await", async () => {
    expect(await expectOwnScopes(await worker(["nodejs_compat"]))).toHaveLength(1);
  });

  test("without nodejs_compat it cannot, and the error names the await", async () => {
    const server = await worker([]);

    expect(await server.get("/", "ada")).toBe("Internal Server Error");
    await server.until(() => server.printed().includes("WiringError"));
    expect(server.printed()).toMatch(/WiringError: .*await/);
  });
});
