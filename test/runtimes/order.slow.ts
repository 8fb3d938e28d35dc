import { compareLoads, LIBRARIES } from "../support/load-order";
import { installed } from "./install";

describe.each(["Node 20", "Node 22", "Node 24"] as const)("%s", (runtime) => {
  test.each(Object.keys(LIBRARIES))("an ES module program loads %s as import() would", async (name) => {
    const [scanned, imported] = await compareLoads(installed(runtime), name);

    expect(scanned).toEqual(imported);
    expect(scanned).toMatchObject(LIBRARIES[name].gives);
  });
});
