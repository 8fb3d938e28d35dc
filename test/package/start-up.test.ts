import { node, output, project } from "../support/packed";

const AT_START = "container.js index.js wirefold.js";
const loaded = `Object.keys(require.cache).flatMap((file) => /wirefold.dist.(.*)/.exec(file)?.[1] ?? []).sort().join(" ")`;

test.concurrent.each([false, true])(
  "a scan with lazy: %s and a request load three files of ours",
  async (lazy) => {
    const dir = project({
      "lib/db/pool.js": "module.exports = class Pool {}",
      "lib/app.js": `exports.dependencies = ["@db/Pool"]; exports.default = class App {}`,
      "main.js": `
      new (require("wirefold"))("lib", { lazy: ${lazy} }).create("App");
      console.log(${loaded});`,
    });

    expect(await output(dir, ["main.js"])).toBe(AT_START);
  },
);

test.concurrent("hot calls, scopes, errors and disposal open no further file", async () => {
  const dir = project({
    "lib/app.js": "module.exports = class App {}",
    "main.js": `
      const di = new (require("wirefold"))("lib");
      for (let call = 0; call < 500; call++) di.scope().create("App");
      for (let call = 0; call < 500; call++) di.create("App");
      di.createAsync("Missing").catch(() => di.dispose()).then(() => console.log(${loaded}));`,
  });

  expect(await output(dir, ["main.js"])).toBe(AT_START);
});

test.concurrent(
  "a feature that is first used after the module cache was emptied is still of the same copy",
  async () => {
    const dir = project({
      "main.js": `
      const Container = require("wirefold");
      for (const file of Object.keys(require.cache)) delete require.cache[file];
      const di = new Container().register("App", { class: class {}, dependencies: ["@Missing"] });
      const attempts = [() => di.start(), () => di.inject("@App"), () => di.override("Missing", { value: 1 })];
      Promise.all(attempts.map((attempt) => (async () => attempt())().catch((error) => error instanceof Container.WiringError)))
        .then((results) => console.log(results.join()));`,
    });

    expect(await output(dir, ["main.js"])).toBe("true,true,true");
  },
);

test.concurrent(
  "globs, several classes in a file and namesakes work after the module cache was emptied",
  async () => {
    const dir = project({
      "router.js": "module.exports = () => function router() {};",
      "lib/shapes.js": "exports.Circle = class Circle {}; exports.Square = class Square {};",
      "lib/orders.js": `module.exports = require("../router.js")();`,
      "lib/users.js": `module.exports = require("../router.js")();`,
      "lib/old/pool.js": "module.exports = class Pool {};",
      "main.js": `
      const Container = require("wirefold");
      for (const file of Object.keys(require.cache)) delete require.cache[file];
      console.log(new Container("lib", { ignore: "old", exports: "classes" }).keys().join());
      try { new Container("lib", { ignore: "../old" }); }
      catch (error) { console.log(error instanceof Container.WiringError, error.code); }`,
    });

    expect(await output(dir, ["main.js"])).toBe("Orders,Circle,Square,Users\ntrue INVALID");
  },
);

test.concurrent("an uncaught error shows a short line of our code, and our functions by name", async () => {
  const dir = project({ "main.js": `new (require("wirefold"))().create("Missing");` });

  const { stderr } = await node(dir, ["main.js"]);

  expect(stderr).toMatch(/at (\w+\.)?requireComponent /);
  expect(stderr.split("\n").filter((line) => line.length > 300)).toEqual([]);
});
