import { spawn } from "node:child_process";
import { once } from "node:events";
import { project } from "../support/packed";
import { BIN, classFile, wirefold } from "./command";

const app = (name: string, body: string) => classFile(name, { dependencies: ["@Pool"] }, body);

let dir: string;
beforeAll(() => {
  dir = project({
    "lib/pool.js": classFile(
      "Pool",
      { singleton: true, init: "open", dispose: "close" },
      `async open() { console.log("open"); }
       async close() { if (this.slow) await new Promise((resolve) => setTimeout(resolve, 30)); console.log("close"); if (this.stuck) await new Promise(() => {}); if (this.fails) throw new Error("no close"); }`,
    ),
    "lib/job.js": app(
      "Job",
      `constructor(pool, ...args) { console.log("new", ...args); }
       async main(...args) { await 0; console.log("main", ...args); setTimeout(console.log, 20, "later"); process.exitCode = 3; }`,
    ),
    "lib/plain.js": app("Plain", ""),
    "lib/server.js": app("Server", `main() { setInterval(() => {}, 1000); console.log("up"); }`),
    "lib/stubborn.js": app(
      "Stubborn",
      `constructor(pool) { pool.stuck = true; setInterval(() => {}, 1000); console.log("up"); }`,
    ),
    "lib/fails.js": app("Fails", `async main() { throw new Error("no luck"); }`),
    "lib/crashes.js": app("Crashes", `main() { setTimeout(() => Promise.reject(new Error("no luck"))); }`),
    "lib/repeats.js": app(
      "Repeats",
      `constructor(pool) { pool.slow = true; setInterval(() => Promise.reject(new Error("no luck")), 2); }`,
    ),
    "lib/strays.js": classFile(
      "Strays",
      { dispose: "end" },
      `end() { Promise.reject(new Error("no luck")); }`,
    ),
    "lib/flushes.js": app(
      "Flushes",
      `async main() {
        setInterval(() => {}, 1000);
        await new Promise((resolve) => (process.once("SIGTERM", resolve), console.log("up")));
        throw new Error("no flush");
      }`,
    ),
    "lib/stops.js": classFile(
      "Stops",
      { dependencies: ["@Pool"], dispose: "end" },
      `end() { console.log("end"); }`,
    ),
    "lib/waits.js": app("Waits", `main() { return new Promise(() => {}); }`),
    "lib/spoils.js": app("Spoils", `constructor(pool) { pool.fails = true; }`),
    "lib/hangs.js": app("Hangs", `constructor(pool) { pool.stuck = true; }`),
  });
});

/** Sends each signal once the program has printed its word. */
async function signalled(key: string, signals: Record<string, NodeJS.Signals>) {
  const child = spawn(process.execPath, [BIN, "run", "lib", key], { cwd: dir });
  let stdout = "";
  child.stdout.on("data", (chunk) => {
    stdout += chunk;
    for (const [word, signal] of Object.entries(signals)) {
      if (String(chunk).includes(word)) child.kill(signal);
    }
  });
  const [status] = await once(child, "close");
  return { status, stdout };
}

test.concurrent("run starts, creates, awaits main, and disposes when the program has ended", async () => {
  expect(await wirefold(dir, "run lib Job a.csv --help")).toEqual({
    status: 3,
    stdout: "open\nnew a.csv --help\nmain a.csv --help\nlater\nclose\n",
    stderr: "",
  });
});

test.concurrent("a component needs no main", async () => {
  expect(await wirefold(dir, "run lib Plain")).toEqual({ status: 0, stdout: "open\nclose\n", stderr: "" });
});

test.concurrent("--exit disposes as soon as main has finished", async () => {
  expect(await wirefold(dir, "run --exit lib Server")).toMatchObject({
    status: 0,
    stdout: "open\nup\nclose\n",
  });
});

test.concurrent.each(["SIGINT", "SIGTERM"] as const)(
  "a server runs until %s, and is disposed",
  async (up) => {
    expect(await signalled("Server", { up })).toEqual({ status: 0, stdout: "open\nup\nclose\n" });
  },
);

test.concurrent("a second signal ends a disposal that hangs", async () => {
  expect((await signalled("Stubborn", { up: "SIGTERM", close: "SIGINT" })).status).toBe(130);
});

test.concurrent.each([
  ["Fails", "no luck"],
  ["Crashes", "no luck"],
  ["Repeats", "no luck"],
  ["Strays", "no luck"],
  ["Waits", "The program waits for a promise"],
  ["Spoils", "no close"],
  ["Hangs", "Disposal waits for a promise"],
])("%s is disposed, and exits with 1 and the cause", async (key, words) => {
  expect(await wirefold(dir, `run lib ${key}`)).toEqual({
    status: 1,
    stdout: "open\nclose\n",
    stderr: expect.stringContaining(words),
  });
});

test.concurrent("a misspelt key starts nothing", async () => {
  expect(await wirefold(dir, "run lib Servr")).toEqual({
    status: 1,
    stdout: "",
    stderr: expect.stringContaining(`Did you mean "Server"?`),
  });
});

test.concurrent("run reads a config file's variables", async () => {
  const configured = project({
    "app.json": `{ "libraries": "lib", "parameters": { "name": "\${GREETED}" } }`,
    "lib/greet.js": `module.exports = function greet(name) { console.log(name); }; module.exports.dependencies = ["$name"];`,
  });

  expect((await wirefold(configured, "run app.json greet", { GREETED: "Ada" })).stdout).toBe("Ada\n");
});

test.concurrent("a transient is disposed too, before what it needs", async () => {
  expect(await wirefold(dir, "run lib Stops")).toMatchObject({ status: 0, stdout: "open\nend\nclose\n" });
});

test.concurrent("a failure after the signal still gives 1", async () => {
  expect(await signalled("Flushes", { up: "SIGTERM" })).toEqual({ status: 1, stdout: "open\nup\nclose\n" });
});

test.concurrent("a transient that is run through an alias is disposed", async () => {
  const aliased = project({
    "app.json": `{ "libraries": "lib", "components": { "Nightly": { "alias": "Job" } } }`,
    "lib/job.js": classFile("Job", { dispose: "end" }, `end() { console.log("end"); }`),
  });

  expect(await wirefold(aliased, "run app.json Nightly")).toMatchObject({ status: 0, stdout: "end\n" });
});
