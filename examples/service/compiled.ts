// The same service with no container and no scan, as it would be bundled.
// wiring.ts is written by `wirefold compile container.ts --out wiring.ts`.
import { once } from "node:events";
import type { RequestHandler } from "express";
import { scopePerRequest } from "wirefold/express";
import Server from "./lib/http/server";
import JsonLogger from "./lib/log/json-logger";
import open from "./wiring";

async function main(): Promise<void> {
  const signalled = Promise.race([once(process, "SIGTERM"), once(process, "SIGINT")]);

  // What container.ts takes from the environment, or defines in code, is given here.
  const di = open({
    parameters: { port: Number(process.env.PORT ?? 3000), dataDir: process.env.DATA_DIR ?? "memory://" },
    overrides: {
      "http/RequestHandler": (request, response, next) => requestScope(request, response, next),
      ...(process.env.NODE_ENV === "production" && { Logger: new JsonLogger() }),
    },
  });
  const requestScope: RequestHandler = scopePerRequest(di);

  await di.start();
  const server = di.create(Server);
  console.log(`Listening on ${server.url}`);

  await signalled;
  // Before any scope is closed, so that requests under way still have the whole container.
  await server.drain();
  await di.dispose();
}

main().catch((error: unknown) => {
  console.error(error);
  process.exitCode = 1;
});
