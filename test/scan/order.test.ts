// `Container.load` takes a short cut for ES modules where it can. Each library here is also loaded with one plain
// `import()` after the other, in a process of its own, and the two must agree on everything that a program can see.
import { compareLoads, LIBRARIES } from "../support/load-order";

test.concurrent.each(Object.keys(LIBRARIES))(
  "an ES module program loads %s as import() would",
  async (name) => {
    const [scanned, imported] = await compareLoads(process.execPath, name);

    expect(scanned).toEqual(imported);
    expect(scanned).toMatchObject(LIBRARIES[name].gives);
  },
);
