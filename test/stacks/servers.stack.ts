import { installed } from "../runtimes/install";
import { app, recipes } from "./app";
import { expectOwnScopes, serve } from "./serving";
import { stack } from "./tools";

test("Hono on Node, through a scan and wirefold/fetch", async () => {
  const dir = stack({ ...app, ...recipes("hono.ts") });

  expect(
    await expectOwnScopes(await serve(dir, process.execPath, ["--import", "tsx", "hono.ts"])),
  ).toHaveLength(1);
});

test("Hono on Bun, with Bun's own server", async () => {
  const { "hono.ts": onNode } = recipes("hono.ts");
  const onBun = onNode.replace(/^import \{ serve.*/m, "").replace("serve(", "Bun.serve(");
  const dir = stack({ ...app, "hono.ts": onBun, "bunfig.toml": "telemetry = false" });

  expect(await expectOwnScopes(await serve(dir, installed("Bun"), ["--no-install", "hono.ts"]))).toHaveLength(
    1,
  );
});

test("Koa, through a scan and wirefold/koa", async () => {
  const main = `
    import Koa from "koa";
    import { scopePerRequest } from "wirefold/koa";
    import di from "./container.js";

    new Koa()
      .use(scopePerRequest(di))
      .use(async (context) => void (context.body = await di.create("Greeter").greet()))
      .listen(process.env.PORT, "127.0.0.1");`;
  const dir = stack({ ...app, "main.js": main }, ["koa"]);

  expect(
    await expectOwnScopes(await serve(dir, process.execPath, ["--import", "tsx", "main.js"])),
  ).toHaveLength(1);
});
