// The server of load.mjs, in a process of its own so that its heap is the one that is measured.
import { once } from "node:events";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { PassThrough } from "node:stream";
import { setImmediate, setTimeout } from "node:timers/promises";

const require = createRequire(new URL("../package.json", import.meta.url));
const Container = require("wirefold");

const [framework, total] = process.argv.slice(2);
const [builds, disposals] = [new Uint8Array(Number(total)), new Uint8Array(Number(total))];
const counts = { failed: 0, cutShort: 0, crossed: 0 };

class Work {
  static dependencies = ["@request", "@response"];
  static wiring = { lifetime: "scoped", init: "open", dispose: "close" };

  constructor(request, response) {
    this.id = Number(request.url.split("/")[2]);
    this.response = response.raw ?? response;
    builds[this.id]++;
  }

  async open() {
    await setImmediate();
  }

  async close() {
    if (!this.response.writableEnded) counts.cutShort++;
    await setImmediate();
    disposals[this.id]++;
  }
}

const di = new Container().register({
  Work,
  currentId: { factory: (work) => () => work().id, dependencies: [{ lazy: "@Work" }], singleton: true },
});

async function handle({ params, body, di: scope }) {
  const { kind, id } = params;
  const work = await di.createAsync("Work");
  await setTimeout(id % 3);
  if (di.currentScope() !== scope) counts.crossed++;
  const ids = [work.id, scope.create("Work").id, di.create("currentId")(), body?.id ?? work.id];
  if (ids.some((seen) => seen !== Number(id))) counts.crossed++;

  if (kind === "vanish") {
    // This handler outlives its client.
    if (!work.response.destroyed) await once(work.response, "close");
    await setImmediate();
    if (di.currentScope() !== scope) counts.crossed++;
  }
  if (kind === "fail") {
    counts.failed++;
    throw new Error("This handler fails");
  }
  if (kind !== "stream" && kind !== "leave") return id;
  const stream = new PassThrough();
  stream.write(id);
  if (kind === "stream") setImmediate().then(() => stream.end());
  return stream;
}

function onExpress() {
  const express = require(framework);
  const app = express().use(require("wirefold/express").scopePerRequest(di), express.json());
  app.all("/:kind/:id", (request, response) => {
    handle(request).then(
      (result) => (result.pipe ? result.pipe(response) : response.send(result)),
      () => response.sendStatus(500),
    );
  });
  return createServer(app);
}

async function onFastify() {
  const app = require("fastify")().register(require("wirefold/fastify").scopePerRequest(di));
  await app.all("/:kind/:id", handle).ready();
  return app.server;
}

const server = await (framework === "fastify" ? onFastify() : onExpress());
await di.start();
await once(server.listen(0, "127.0.0.1"), "listening");

process.on("disconnect", () => process.exit());
process.on("message", async () => {
  // The last connections are still closing. A scope that is open after ten seconds shows in the counts.
  for (let waits = 0; waits < 100; waits++) {
    await setTimeout(100);
    if (builds.every((count, id) => count <= disposals[id])) break;
  }
  globalThis.gc();
  await setTimeout(100);
  globalThis.gc();
  process.send({
    // First, because the counting below leaves megabytes of garbage.
    heap: process.memoryUsage().heapUsed,
    scopes: builds.reduce((sum, count) => sum + count, 0),
    disposedOnce: builds.filter((count, id) => count === 1 && disposals[id] === 1).length,
    ...counts,
  });
});
process.send(server.address().port);
