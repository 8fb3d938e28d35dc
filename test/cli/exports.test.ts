import { project } from "../support/packed";
import { wirefold } from "./command";

test.concurrent.each([
  ["its cradle", "{ di, cradle: di.cradle }"],
  ["a scope's cradle, first", "{ cradle: di.scope().cradle, di }"],
  [
    "settings that throw at an unknown name",
    "{ settings: new Proxy({}, { get() { throw new Error('unset') } }), di }",
  ],
  ["a getter that throws", "{ get pool() { return di.create('Missing') }, di }"],
])("the container is found in a module that also exports %s", async (_, exports) => {
  const dir = project({
    "di.js": `const di = new (require("wirefold"))().register("A", class {}); module.exports = ${exports};`,
  });

  expect(await wirefold(dir, "check di.js")).toMatchObject({
    status: 0,
    stdout: "No problems in 1 component.\n",
  });
});

test.concurrent.each([
  [500, ""],
  [
    501,
    "note: Mermaid refuses a diagram of over 500 edges. Draw a part with --from KEY, or use --format html.\n",
  ],
])("a Mermaid graph of %i edges gets the note %j", async (edges, stderr) => {
  const dir = project({
    "di.js": `const di = new (require("wirefold"))().register("All", { factory() {}, dependencies: ["#part"] });
      for (let n = 0; n < ${edges}; n++) di.register("P" + n, { value: n, tags: ["part"] });
      module.exports = di;`,
  });

  expect(await wirefold(dir, "graph di.js --format mermaid")).toMatchObject({ status: 0, stderr });
});
