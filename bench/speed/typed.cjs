// Starts a library of singletons, and prints the milliseconds that it took and the bytes that it left on the heap.
const assert = require("node:assert/strict");

const [how, dir, total] = process.argv.slice(2);

function heap() {
  // One collection leaves some garbage behind.
  for (let n = 0; n < 3; n++) globalThis.gc();
  return process.memoryUsage().heapUsed;
}

async function measure() {
  const before = heap();
  const start = performance.now();
  const Container = require("../../dist/index.js");
  const di = new Container(dir, { defaults: { singleton: true, infer: how === "types" && "types" } });
  await di.start();
  const ms = performance.now() - start;
  const bytes = heap() - before;

  const { port, store } = di.create("area0/Part0");
  assert.equal(di.keys().length, Number(total));
  assert.deepEqual([port.constructor.name, store.constructor.name], ["Part1", "Part2"]);
  return { ms, bytes };
}

measure().then((result) => console.log(JSON.stringify(result)));
