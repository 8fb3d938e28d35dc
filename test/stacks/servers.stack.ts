import { installed } from "../runtimes/install";
import { app, recipes } from "./app";
import { expectOwnScopes, serve } from "./serving";
import { stack } from "./tools";

test("Hono on Node, through a scan and wirefold/fetch", async () => {
  const dir = stack({ ...app(), ...recipes("hono.js") });

  expect(await expectOwnScopes(await serve(dir, process.execPath, ["hono.js"]))).toHaveLength(1);
});

test("Hono on Bun, with Bun's own server", async () => {
  const { "hono.js": onNode } = recipes("hono.js");
  const onBun = onNode.replace(/^import \{ serve.*/m, "").replace("serve(", "Bun.serve(");
  const dir = stack({ ...app(), "hono.js": onBun, "bunfig.toml": "telemetry = false" });

  expect(await expectOwnScopes(await serve(dir, installed("Bun"), ["--no-install", "hono.js"]))).toHaveLength(
    1,
  );
});

test("Koa, through a scan and wirefold/koa", async () => {
  const main = `
    import Koa from "koa";
    import Container from "wirefold";
    import { scopePerRequest } from "wirefold/koa";

    const di = new Container("lib");
    new Koa()
      .use(scopePerRequest(di))
      .use(async (context) => void (context.body = await di.create("Greeter").greet()))
      .listen(process.env.PORT, "127.0.0.1");`;
  const dir = stack({ ...app(), "main.js": main }, ["koa"]);

  expect(await expectOwnScopes(await serve(dir, process.execPath, ["main.js"]))).toHaveLength(1);
});
