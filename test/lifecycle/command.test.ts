// What the command asks of a container beyond its public calls, without a process of its own.
import { Command } from "commander";
import Container from "../../src";
import { writeManifest } from "../../src/cli/manifest/write";
import { verdictOn } from "../../src/cli/report";
import { addRun } from "../../src/cli/run";
import { loadPackages, openTarget, rootsOf } from "../../src/cli/target";
import { pass, settled, withStoppedClock } from "../support/clock";
import { deferred, idle, journal } from "../support/journal";
import { library } from "../support/library";

withStoppedClock();
afterEach(() => jest.restoreAllMocks());

const file = (source: string, wiring = {}) =>
  `exports.wiring = ${JSON.stringify(wiring)}; exports.default = ${source};`;

async function verdict(files: Record<string, string>, from?: string, given = "") {
  const target = await openTarget(library(files) + given);
  const { components, problems, warnings, unchecked } = await verdictOn(
    target,
    from ? rootsOf(target, from) : undefined,
  );
  return {
    components,
    unchecked,
    found: [...problems, ...warnings].map(({ message }) => message.split("\n")[0]),
  };
}

describe("check --from", () => {
  test("counts and checks only what that reaches, in whole files too", async () => {
    const files = {
      "app.js": file("class App {}", { dependencies: ["@Db", "@Typo", "@Broken"] }),
      "db.js": file("class Db {}"),
      "broken.js": "throw new Error('no licence');",
      "job.js": file("class Job {}", { dependencies: ["@Other"] }),
      "stray.js": "exports.singleton = true; exports.one = () => 1; exports.two = () => 2;",
    };

    expect(await verdict(files, "App")).toMatchObject({
      components: 2,
      found: [expect.stringContaining("no licence"), expect.stringContaining('"Typo"')],
    });
  });

  test("asks only for the variables that are read", async () => {
    const parameters = { url: "${WIREFOLD_UNSET_URL}", key: "${WIREFOLD_UNSET_KEY}" };
    const files = {
      "di.json": JSON.stringify({ libraries: ["./lib"], parameters }),
      "lib/db.js": file("class Db {}", { dependencies: ["$url"] }),
    };

    expect((await verdict(files, "Db", "/di.json")).found).toEqual([expect.stringContaining("UNSET_URL")]);
  });
});

test("check names the components that read a cradle freely, or a folder of one", async () => {
  const reading = (parameter: string) => file(`(${parameter}) => ({ ...x })`, { infer: "cradle" });
  const files = {
    "db/pool.js": file("class Pool {}"),
    "free.js": reading("x"),
    "folder.js": reading("{ named, db: x }"),
    "named.js": reading("{ free: x }"),
    "plain.js": file("class Plain {}", { dependencies: ["@free", 1] }),
  };

  expect((await verdict(files)).unchecked).toEqual(["Folder", "Free"]);
});

test("check names a component that reads a cradle freely though it is decorated", async () => {
  const files = {
    "free.js": file("(x) => ({ ...x })", { infer: "cradle" }),
    "logged.js": file("class Logged {}", { decorates: "Free", dependencies: ["@Free"] }),
  };

  expect((await verdict(files)).unchecked).toEqual(["Free"]);
});

test("the command waits for the packages that references name, and imports no component for that", async () => {
  const dir = library({
    "app.js": file("class App {}", { dependencies: ["npm:broken"] }),
    "node_modules/broken/index.js": "throw new Error('no licence');",
  });
  const target = await openTarget(dir);
  const load = jest.fn();
  target.container.register("Late", { import: load });

  expect((await loadPackages(target)).map(({ message }) => message)).toEqual([
    expect.stringContaining("no licence"),
  ]);
  expect(load).not.toHaveBeenCalled();
});

describe("a definition whose module is missing", () => {
  const files = {
    "lib/app.js": file("class App { constructor(pool) {} }", { infer: "names" }),
    "lib/job.js": file("class Job {}"),
    "c.json": JSON.stringify({ libraries: ["lib"], components: { "db/pool": { module: "./gone.js" } } }),
  };
  const found = ['Could not load "./gone.js": there is no such module. Install it, or correct its path.'];

  test("is one problem, and what needs it is none", async () => {
    expect(await verdict(files, undefined, "/c.json")).toMatchObject({ components: 2, found });
  });

  test("counts under --from too, since it might replace or wrap anything", async () => {
    expect(await verdict(files, "Job", "/c.json")).toMatchObject({ components: 1, found });
  });
});

test("a manifest says which calls of singleton() it leaves out", async () => {
  const dir = library({ "db.js": file("class Db {}"), "job.js": file("class Job {}") });
  const target = await openTarget(dir);
  target.container.singleton("Db", "url");
  const { text } = await writeManifest(target, { file: `${dir}/manifest.mjs`, lazy: false });

  expect(text).toContain('// Left out: the calls of singleton() for "Db". Make them in the bundled program.');
});

describe("run", () => {
  /** Runs `App`. The library's files tell the journal, and the process's events are the test's to emit. */
  async function running(wiring: Record<string, object>) {
    const story = journal();
    const files = Object.keys(wiring).map((name) => [
      `${name.toLowerCase()}.js`,
      `const { class: Part, ...wiring } = require("./.parts.js").${name};
       Object.assign(exports, { wiring, default: class ${name} extends Part {} });`,
    ]);
    const dir = library({ ...Object.fromEntries(files), ".parts.js": "" });
    for (const [name, fields] of Object.entries(wiring)) {
      require(`${dir}/.parts.js`)[name] = { ...story.part(name), ...fields };
    }
    const listeners = {};
    jest
      .spyOn(process, "on")
      .mockImplementation((event, listener) => ((listeners[event] = listener), process));
    const printed = jest.spyOn(process.stderr, "write").mockReturnValue(true);
    const program = new Command().enablePositionalOptions();
    addRun(program);
    const run = program.parseAsync(["run", "--exit", dir, "App"], { from: "user" });
    await idle();
    const ended = async () => (await idle(), await settled(run), printed.mock.calls.map(([text]) => text));
    return { ...story, ended, interrupt: () => listeners["SIGINT"]() };
  }

  test.each([
    ["a transient is disposed before what it needs", "transient"],
    ["a singleton is disposed once", "singleton"],
  ])("%s", async (_, lifetime) => {
    const { ended, disposed } = await running({ Db: {}, App: { lifetime, dependencies: ["@Db"] } });

    expect([await ended(), disposed()]).toEqual([[], ["App", "Db"]]);
  });

  test("says what a slow start and a slow disposal wait for", async () => {
    const { ended, finish } = await running({ App: { init: "open", dispose: "drain" } });
    await pass(5000);
    await finish("App");
    await pass(5000);
    await finish("dispose App");

    expect(await ended()).toEqual([
      expect.stringMatching(/^Still waiting for:\n {2}- the init of "App"/),
      expect.stringMatching(/^Still waiting for:\n {2}- the disposer of "App"/),
    ]);
  });

  test("says nothing of a slow start that has not reached the container yet", async () => {
    const wrapped = deferred();
    jest.spyOn(Container.prototype, "start").mockReturnValue(wrapped.promise);
    const { ended } = await running({ App: {} });
    await pass(5000);
    wrapped.resolve();

    expect(await ended()).toEqual([]);
  });

  test.each([
    ["a singleton that is no object", { lifetime: "singleton" }, () => {}],
    ["a transient", { lifetime: "transient" }, () => {}],
    [
      "a transient that changes what it needs",
      { lifetime: "transient" },
      (di) => di.parameters.set("port", 2),
    ],
  ])("disposes once %s, which the start has put in place", async (_, wiring, change) => {
    const dispose = jest.fn();
    jest.spyOn(Container.prototype, "start").mockImplementation(async function (this: any) {
      this.parameters.set("port", 1);
      const factory = (port) => (change(this), port);
      this.override("App", { factory, dependencies: ["$port"], dispose, ...wiring });
    });
    const { ended } = await running({ App: {} });

    expect([await ended(), dispose.mock.calls]).toEqual([[], [[1]]]);
  });

  test("takes a start that a signal has ended for no failure", async () => {
    const { ended, finish, interrupt, disposed } = await running({ App: { init: "open" } });
    interrupt();
    await finish("App");

    expect([await ended(), disposed()]).toEqual([[], ["App"]]);
  });
});
