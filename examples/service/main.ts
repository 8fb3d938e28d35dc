import { once } from "node:events";
import di from "./container";
import Server from "./lib/http/server";

async function main(): Promise<void> {
  const signalled = Promise.race([once(process, "SIGTERM"), once(process, "SIGINT")]);

  await di.start();
  const server = di.create(Server);
  // This is awaited before any scope is closed, so requests under way still have the whole container.
  di.on("disposing", () => server.drain());
  console.log(`Listening on ${server.url}`);

  await signalled;
  await di.dispose();
}

main().catch((error: unknown) => {
  console.error(error);
  process.exitCode = 1;
});
