import { project, run } from "../support/packed";
import { installed } from "./install";

const report = `(error) => console.log(error.name, error.code, error.message)`;

describe.each(["Node 22", "Node 24", "Node 26"] as const)("%s", (runtime) => {
  test.each([
    ["a parameter property", `export default class Pool { constructor(private url: string) {} }`],
    ["an enum", `enum Mode { Read } export default class Pool { mode = Mode.Read; }`],
  ])("TypeScript with %s says to compile it or to use tsx", async (_name, source) => {
    const dir = project({
      "lib/pool.ts": source,
      "more/pool.ts": source,
      "main.mjs": `
        import Container from "wirefold";
        await (async () => new Container("lib"))().catch(${report});
        await Container.load("more").catch(${report});`,
    });

    const { stdout } = await run(installed(runtime), dir, ["main.mjs"]);

    const explained = expect.stringMatching(
      /^WiringError LOAD_FAILED (?=[^]*pool\.ts)(?=[^]*compile)(?=[^]*tsx)/i,
    );
    expect(stdout.split(/^(?=WiringError)/m)).toEqual([explained, explained]);
  });

  test("a synchronous scan during an asynchronous one works, or says to await Container.load", async () => {
    const dir = project({
      "lib/pool.mjs": `import "../driver.mjs"; export default class Pool {}`,
      "driver.mjs": "",
      "main.mjs": `
        import Container from "wirefold";
        // The race is lost only at some moments of the import, so each moment gets a library of its own.
        import { cpSync } from "node:fs";
        for (let ticks = 0; ticks < 20; ticks++) {
          const lib = "lib" + ticks;
          cpSync("lib", lib, { recursive: true });
          const loading = Container.load(lib);
          for (let tick = 0; tick < ticks; tick++) await (tick < 10 ? 0 : new Promise(setImmediate));
          await (async () => new Container(lib).create("Pool"))().then(
            async (pool) => console.log("Works", pool.constructor === (await loading).create("Pool").constructor),
            ${report},
          );
          await loading;
        }`,
    });

    const { status, stdout } = await run(installed(runtime), dir, ["main.mjs"]);

    const outcomes = stdout.split(/^(?=Works|WiringError)/m);
    expect([status, outcomes.length]).toEqual([0, 20]);
    for (const outcome of outcomes) {
      expect(outcome).toMatch(
        /^Works true\n$|^WiringError LOAD_FAILED (?=[^]*pool\.mjs)(?=[^]*Container\.load)/,
      );
    }
  });
});
