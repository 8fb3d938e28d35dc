// A Fastify server that builds three scoped classes for each request. It prints the microseconds of CPU time that a
// request costs it. Its client is a child process, on loopback.
import assert from "node:assert/strict";
import { fork } from "node:child_process";
import { once } from "node:events";
import { connect } from "node:net";
import { fileURLToPath } from "node:url";
import { contenders } from "./contenders.mjs";

const CONNECTIONS = 20;
const BATCH = 4000;
const BATCHES = 12;

/** Each gives the function that makes a request's Handler. */
const servers = {
  "no container": async () => (await contenders["hand-written"]()).request,
  async wirefold(app) {
    const { scopePerRequest } = await import("../../dist/integrations/fastify.js");
    await app.register(scopePerRequest((await contenders.wirefold()).di));
    return (request) => request.di.create("Handler");
  },
  async "@fastify/awilix"(app) {
    const { fastifyAwilixPlugin } = await import("@fastify/awilix");
    const { container, asValue } = await contenders["awilix/factories"]();
    await app.register(fastifyAwilixPlugin, { container });
    return (request) => request.diScope.register("request", asValue(request)).resolve("Handler");
  },
};

async function serve(name) {
  const app = (await import("fastify")).default();
  const handlerFor = await servers[name](app);
  app.get("/:id", async (request) => ({ id: handlerFor(request).Repository.Session.request.params.id }));
  await app.listen({ host: "127.0.0.1", port: 0 });
  const client = fork(fileURLToPath(import.meta.url), [app.server.address().port]);
  client.on("exit", (code) => code && process.exit(code));
  let best = Infinity;
  for (let batch = 0; batch < BATCHES; batch++) {
    const before = process.cpuUsage();
    client.send("go");
    await once(client, "message");
    const { user, system } = process.cpuUsage(before);
    best = Math.min(best, (user + system) / BATCH);
  }
  client.disconnect();
  await app.close();
  console.log(best);
}

/** Each connection asks again when it has its answer. */
function ask(port) {
  let [asked, answered] = [0, 0];
  const connections = Array.from({ length: CONNECTIONS }, () => {
    const socket = connect(port, "127.0.0.1").setEncoding("latin1");
    let [id, answer] = [0, ""];
    const next = () =>
      asked < BATCH && socket.write(`GET /${(id = asked++)} HTTP/1.1\r\nHost: bench\r\n\r\n`);
    socket.on("data", (text) => {
      if (!(answer += text).endsWith("}")) return;
      assert.ok(answer.endsWith(`{"id":"${id}"}`), answer);
      answer = "";
      if (++answered === BATCH) process.send("done");
      next();
    });
    return next;
  });
  process.on("disconnect", () => process.exit());
  process.on("message", () => {
    [asked, answered] = [0, 0];
    for (const next of connections) next();
  });
}

if (process.send) ask(Number(process.argv[2]));
else await serve(process.argv[2]);
