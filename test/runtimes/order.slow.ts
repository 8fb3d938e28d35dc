import { compareLoads, LIBRARIES } from "../support/load-order";
import { project, run } from "../support/packed";
import { installed } from "./install";

describe.each(["Node 20", "Node 22", "Node 24"] as const)("%s", (runtime) => {
  test.each(Object.keys(LIBRARIES))("an ES module program loads %s as import() would", async (name) => {
    const [scanned, imported] = await compareLoads(installed(runtime), name);

    expect(scanned).toEqual(imported);
    expect(scanned).toMatchObject(LIBRARIES[name].gives);
  });
});

test("Node 20 takes the short cut for a file whose imports have run, and for no other", async () => {
  const how = `console.log(new Error().stack.includes("ModuleJobSync") ? "directly" : "imported");`;
  const dir = project({
    "lib/a.mjs": "export default class A {}",
    "lib/b.mjs": `import "node:os"; export default class B {} ${how}`,
    "lib/c.mjs": `import "node:os"; import B from "./b.mjs"; ${how}`,
    "main.mjs": `import Container from "wirefold"; await Container.load("lib");`,
  });

  expect((await run(installed("Node 20"), dir, ["main.mjs"])).stdout).toBe("imported\ndirectly\n");
});
