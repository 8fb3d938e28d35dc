// Puts each server integration under load on loopback, and fails unless no request saw another's scope, every
// scope was disposed once, and the heap ended flat.
//
//   node bench/load.mjs [requests, 100000] [express4 | express | fastify ...]
import { fork } from "node:child_process";
import { once } from "node:events";
import { Agent, request } from "node:http";
import { text } from "node:stream/consumers";

const FRAMEWORKS = ["express4", "express", "fastify"];
const AT_A_TIME = 100;
const MOST_GROWTH_MB = 2;
const MOST_SECONDS = 900;
// Of every twenty requests.
const MIX = Object.entries({ plain: 11, body: 3, stream: 2, fail: 2, leave: 1, vanish: 1 }).flatMap(
  ([kind, count]) => Array(count).fill(kind),
);

const [given = "100000", ...chosen] = process.argv.slice(2);
const total = Number(given);
if (!Number.isInteger(total) || total < 1000 || chosen.some((name) => !FRAMEWORKS.includes(name))) {
  console.error(`Usage: node bench/load.mjs [requests, at least 1000] [${FRAMEWORKS.join(" | ")} ...]`);
  process.exit(2);
}

/** Makes one request, and says whether its answer was right. */
async function ask(port, agent, id) {
  const kind = MIX[id % MIX.length];
  const body = kind === "body" ? JSON.stringify({ id }) : undefined;
  const sent = request({
    host: "127.0.0.1",
    port,
    agent,
    path: `/${kind}/${id}`,
    ...(body && { method: "POST", headers: { "content-type": "application/json" } }),
  }).end(body);

  // One client goes as soon as it has asked, and the other in the middle of the answer.
  if (kind === "vanish") {
    await once(sent, "finish");
    sent.on("error", () => {}).destroy();
    return true;
  }
  const [response] = await once(sent, "response");
  if (kind === "leave") {
    response.destroy();
    return response.statusCode === 200;
  }
  const answer = await text(response);
  return kind === "fail" ? response.statusCode === 500 : answer === String(id);
}

async function askAll(port, from, to) {
  const agent = new Agent({ keepAlive: true });
  let [next, wrong] = [from, 0];
  const client = async () => {
    while (next < to) if (!(await ask(port, agent, next++))) wrong++;
  };
  await Promise.all(Array.from({ length: AT_A_TIME }, client));
  agent.destroy();
  return wrong;
}

async function load(framework) {
  const server = fork(new URL("load.server.mjs", import.meta.url), [framework, String(total)], {
    execArgv: ["--expose-gc"],
  });
  const giveUp = (why) => {
    console.error(`${framework}: ${why}`);
    server.kill();
    process.exit(1);
  };
  const died = () => giveUp("the server ended early");
  const limit = setTimeout(giveUp, MOST_SECONDS * 1000, `not finished after ${MOST_SECONDS} s`);
  server.on("exit", died);
  const heard = async () => (await once(server, "message"))[0];
  const count = () => server.send("count") && heard();

  const port = await heard();
  // The heap is first read when the code is compiled and the pools are full.
  const warm = Math.floor(total / 10);
  let wrong = await askAll(port, 0, warm);
  const before = await count();
  wrong += await askAll(port, warm, total);
  const { heap, ...counts } = await count();

  clearTimeout(limit);
  server.off("exit", died).kill();
  const megabytes = (bytes) => Number((bytes / 1e6).toFixed(1));
  return { ...counts, wrong, heapBefore: megabytes(before.heap), heapAfter: megabytes(heap) };
}

function isSound({ scopes, disposedOnce, crossed, wrong, heapBefore, heapAfter }) {
  // A client that vanishes may be gone before the server has read its request.
  const certain = total - Math.ceil(total / MIX.length);
  const isFlat = heapAfter - heapBefore <= MOST_GROWTH_MB;
  return scopes >= certain && disposedOnce === scopes && !crossed && !wrong && isFlat;
}

const results = {};
for (const framework of chosen.length ? chosen : FRAMEWORKS) results[framework] = await load(framework);
console.log(`${total} requests each, ${AT_A_TIME} at a time, on Node ${process.version}. Heaps are in MB.`);
console.table(results);
const unsound = Object.keys(results).filter((framework) => !isSound(results[framework]));
console.log(unsound.length ? `FAILED: ${unsound.join(", ")}` : "All sound.");
process.exitCode = unsound.length ? 1 : 0;
