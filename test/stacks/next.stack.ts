import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { node } from "../support/packed";
import { app, recipes, WIRINGS, writeWiring } from "./app";
import { expectOwnScopes, serve } from "./serving";
import { QUIET, stack, tools } from "./tools";

const { command, di } = WIRINGS["a compiled module"];
const ON_LOOPBACK = ["--hostname", "127.0.0.1", "--port", "$PORT"];

// `agentUpgrade` is the look-up of advisories. The other look-up, of newer versions, waits for a browser's WebSocket
// under Turbopack, and none connects here. It also installs the types that it misses, so those are linked in.
const config = () => `export default {
  turbopack: { root: ${JSON.stringify(tools())} },
  agentRules: false,
  experimental: { agentUpgrade: false, agentFeedback: false, cpus: 1 },
};`;

const TSCONFIG = JSON.stringify({
  compilerOptions: {
    ...{ target: "es2022", lib: ["dom", "esnext"], module: "esnext", moduleResolution: "bundler" },
    ...{ jsx: "react-jsx", strict: true, noImplicitAny: false, noEmit: true, skipLibCheck: true },
  },
});

async function nextApp() {
  const files = { ...app, ...recipes("lib/pool.ts", "app/api/route.ts", "app/page.tsx") };
  const dir = stack(
    {
      ...files,
      "di.ts": di.replace("./wiring.js", "./wiring"),
      "app/edge/route.ts": `${files["app/api/route.ts"]}\nexport const runtime = "edge";`,
      "app/layout.tsx": "export default ({ children }) => <html><body>{children}</body></html>;",
      "next.config.js": config(),
      "tsconfig.json": TSCONFIG,
    },
    ["typescript", "@types/node", "@types/react", "@types/react-dom"],
  );
  await writeWiring(dir, command);
  return { dir, next: join(tools(), "node_modules/next/dist/bin/next") };
}

test("built, a page and a route handler share one pool, and an edge route keeps its scope too", async () => {
  const { dir, next } = await nextApp();
  const { status, stdout, stderr } = await node(dir, [next, "build"], QUIET);
  expect({ status, printed: stdout + stderr }).toEqual({
    status: 0,
    printed: expect.not.stringMatching(/wirefold|wiring/),
  });
  const server = await serve(dir, process.execPath, [next, "start", ...ON_LOOPBACK]);

  expect(await expectOwnScopes(server, ["/", "/api"])).toHaveLength(1);
  await expectOwnScopes(server, ["/edge"]);
});

test("in development they share one pool too, and go on with it when an edit shows", async () => {
  const { dir, next } = await nextApp();
  const server = await serve(dir, process.execPath, [next, "dev", ...ON_LOOPBACK]);
  const pools = await expectOwnScopes(server, ["/", "/api"]);
  const file = join(dir, "lib/greeter.ts");

  writeFileSync(file, readFileSync(file, "utf8").replace('"Hello "', '"Edited, Hello "'));
  for (const path of ["/", "/api"]) {
    await server.until(async () => (await server.get(path, "ada")).includes("Edited"));
  }

  expect([pools.length, await expectOwnScopes(server, ["/", "/api"])]).toEqual([1, pools]);
  expect(server.printed().match(/opened a pool/g)).toHaveLength(1);
});
