// Measures one operation at one size, and prints its milliseconds and the bytes that it leaves on the heap.
const assert = require("node:assert/strict");
const Container = require("../../dist/index.js");

const [operation, given, dir] = process.argv.slice(2);
const size = Number(given);

class Part {
  constructor(...needs) {
    this.needs = needs;
  }
  close() {
    this.closed = true;
  }
}

const keyOf = (n) => `area${n % 100}/Part${n}`;
const singleton = (dependencies) => ({ class: Part, singleton: true, dispose: "close", dependencies });

/** Each singleton needs up to two earlier ones. */
function registered(di = new Container()) {
  for (let n = 0; n < size; n++) {
    di.register(keyOf(n), singleton(n ? [`@${keyOf(n >> 1)}`, `@${keyOf(n >> 2)}`] : []));
  }
  return di;
}

const full = (di) => assert.equal(di.keys().length, size);

/** Each gives the work to time, and a check of its result. */
const operations = {
  scan: () => [() => new Container(dir), full],
  register: () => [registered, full],
  // One for each test of a suite. A single fork is too small to weigh.
  fork: (di = registered()) => [
    () => Array.from({ length: 1000 }, () => di.fork()),
    (all) => full(all.at(-1)),
  ],
  check: (di = registered()) => [() => di.check(), (problems) => assert.deepEqual(problems, [])],
  start: (di = registered()) => [() => di.start(), () => assert.throws(() => di.singleton(keyOf(size - 1)))],
  async dispose(di = registered()) {
    await di.start();
    const first = di.create(keyOf(0));
    return [() => di.dispose(), () => assert.ok(first.closed)];
  },
  layers(di = new Container()) {
    for (let n = 0; n < size; n++) {
      for (const side of "ab") di.register(side + n, singleton(n ? [`@a${n - 1}`, `@b${n - 1}`] : []));
    }
    return [() => di.create(`a${size - 1}`), (top) => assert.equal(top.needs[1], di.create(`b${size - 2}`))];
  },
  namespace(di = new Container()) {
    for (let n = 0; n < size; n++) di.register(`all/Part${n}`, Part);
    return [() => di.inject("@all"), (all) => assert.equal(Object.keys(all).length, size)];
  },
};

function heap() {
  // One collection leaves some garbage behind.
  for (let n = 0; n < 3; n++) globalThis.gc();
  return process.memoryUsage().heapUsed;
}

async function measure() {
  const [work, check] = await operations[operation]();
  const before = heap();
  const start = performance.now();
  const result = await work();
  const ms = performance.now() - start;
  const bytes = heap() - before;
  check(result);
  return { ms, bytes };
}

// The first run in a process, as a program does each of these once.
measure().then((result) => console.log(JSON.stringify(result)));
