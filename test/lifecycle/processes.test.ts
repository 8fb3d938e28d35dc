// What only a whole process shows: that it does not end in silence, and what stays in its memory.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { BIN, classFile, wirefold } from "../cli/command";
import { node, output, project } from "../support/packed";

const NEVER = "new Promise(() => {})";
const pool = { singleton: true, dispose: "close" };

let dir: string;
beforeAll(() => {
  dir = project(
    {
      "stuck/db.js": classFile(
        "Db",
        { singleton: true, init: "open" },
        `open() { console.log("up"); if (process.env.BUSY) setInterval(() => {}, 1000); return ${NEVER}; }`,
      ),
      "stuck/app.js": classFile("App", { singleton: true, dependencies: ["@Db"] }),
      "endless/db.js": classFile("Db", pool, `close() { return ${NEVER}; }`),
      "slow/app.js": classFile(
        "App",
        pool,
        `main() { this.timer = setInterval(() => {}, 1000); console.log("up"); }
         async close() { console.log("closing"); await new Promise((done) => setTimeout(done, 400)); console.log("closed"); }`,
      ),
    },
    ["knex"],
  );
});

const program = (text: string) => [
  "--expose-gc",
  "-e",
  `const Container = require("wirefold"); (async () => { ${text} })()`,
];

test.concurrent(
  "a process that runs out of work in a start names the component, its file and who waits",
  async () => {
    const { status, stderr } = await node(dir, program(`await new Container("./stuck").start();`));

    expect(status).toBe(1);
    expect(stderr).toContain('the init of "Db" (stuck/db.js), awaited by "App"');
  },
);

test.concurrent(
  "one that does so in a disposal disposes the rest, even from a beforeExit listener",
  async () => {
    const { stdout, stderr } = await node(
      dir,
      program(`const di = new Container().register({
      Pool: { factory: () => ({}), singleton: true, dispose: () => console.log("closed") },
      Queue: { factory: () => ({}), singleton: true, dependencies: ["@Pool"], dispose: () => ${NEVER} },
    });
    await di.start();
    process.once("beforeExit", () => di.dispose());`),
    );

    expect(stdout).toBe("closed\n");
    expect(stderr).toContain('the disposer of "Queue"');
  },
);

test.concurrent("once a start and a disposal are over, no listener and no promise hook is left", async () => {
  const left = await output(
    dir,
    program(`const wait = () => new Promise((done) => setTimeout(done, 5));
    const di = new Container().register("Db", { factory: () => ({}), singleton: true, init: wait, dispose: wait });
    for (const call of ["start", "dispose"]) {
      await di[call]({ timeout: 60000 });
      await null;
      console.log(process.listenerCount("beforeExit"), require("node:async_hooks").executionAsyncId());
    }`),
  );

  expect(left).toBe("0 0\n0 0");
});

test.concurrent("a query builder that an init returns is run", async () => {
  const ran = await output(
    dir,
    program(`const knex = require("knex")({ client: "pg" });
    knex.client.runner = (builder) => ({ run: async () => console.log(builder.toString()) });
    const init = (db) => db.schema.dropTable("old");
    await new Container().register("Db", { factory: () => knex, singleton: true, init }).start();
    console.log("started");`),
  );

  expect(ran).toBe('drop table "old"\nstarted');
});

test.concurrent(
  "disposed forks are collected, though they built on and watched an included key",
  async () => {
    const alive = await output(
      dir,
      program(`const inner = new Container().register("Pool", { factory: () => ({}), singleton: true });
    const di = new Container().include(inner).register("App", { factory: () => ({}), singleton: true, dependencies: ["@Pool", { lazy: "@Pool" }] });
    async function use() {
      const fork = di.fork();
      fork.create("App");
      fork.watch("Pool", () => {});
      await fork.dispose();
      return new WeakRef(fork);
    }
    const forks = [];
    while (forks.length < 100) forks.push(await use());
    await new Promise((done) => setTimeout(done));
    gc();
    console.log(forks.filter((fork) => fork.deref()).length, inner.has("Pool"));`),
    );

    expect(alive).toBe("0 true");
  },
);

describe("wirefold run", () => {
  function started(args: string, env = {}) {
    const child = spawn(process.execPath, [BIN, "run", ...args.split(" ")], {
      cwd: dir,
      env: { ...process.env, ...env },
    });
    const printed = { stdout: "", stderr: "" };
    for (const name of ["stdout", "stderr"] as const) {
      child[name].on("data", (chunk) => (printed[name] += chunk));
    }
    async function until(name: "stdout" | "stderr", text: string) {
      while (!printed[name].includes(text)) await sleep(10);
    }
    return { child, printed, until, ended: once(child, "close").then(([status]) => status) };
  }

  test.concurrent.each([
    ["that nothing can finish", "run stuck App", {}],
    ["that passes --timeout", "run --timeout 50 stuck App", { BUSY: "1" }],
  ])("names what is stuck in a start %s", async (_, call, env) => {
    const { status, stderr } = await wirefold(dir, call, env);

    expect(status).toBe(1);
    expect(stderr).toMatch(
      /^TIMEOUT: The start .*\n {2}- the init of "Db" \(stuck\/db.js\), awaited by "App"\n$/,
    );
  });

  test.concurrent("without --timeout, says what it is waiting for, and two signals end it", async () => {
    const { child, until, ended, printed } = started("stuck App", { BUSY: "1" });
    await until("stderr", "Still waiting");
    child.kill("SIGTERM");
    child.kill("SIGINT");

    expect([130, 143]).toContain(await ended);
    expect(printed.stderr).toContain('the init of "Db" (stuck/db.js)');
  });

  test.concurrent("takes a signal that comes twice within a moment for one keypress", async () => {
    const { child, until, ended, printed } = started("slow App");
    await until("stdout", "up");
    child.kill("SIGINT");
    await until("stdout", "closing");
    child.kill("SIGINT");

    expect([await ended, printed.stdout]).toEqual([0, "up\nclosing\nclosed\n"]);
  });
});

test.concurrent("a worker's standard output stays open", async () => {
  const inWorker = `const Container = require("wirefold");
    const di = new Container().register("Out", { factory: () => process.stdout, singleton: true });
    di.start().then(() => di.dispose()).then(() => process.stdout.write("still open"));`;
  const { stdout } = await node(
    dir,
    program(`new (require("node:worker_threads").Worker)(${JSON.stringify(inWorker)}, { eval: true });`),
  );

  expect(stdout).toBe("still open");
});

test.concurrent("wirefold run names a stuck disposer once, with no stack of ours", async () => {
  const { status, stderr } = await wirefold(dir, "run --timeout 50 endless Db");

  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/^TIMEOUT: .*\n {2}- the disposer of "Db" \(endless\/db.js\)\n$/),
  ]);
});
