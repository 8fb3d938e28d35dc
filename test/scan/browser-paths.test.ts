// Nothing here loads the Node entry, which shortens paths for every container in the process.
import { Container } from "../../src/browser";
import { thrown } from "../support/errors";

test("an error names a module by the name that it was given under", () => {
  const di = new Container({ modules: { "./a.ts": { default: class {}, dependencies: ["$port"] } } });

  expect(thrown(() => di.create("A")).message).toMatch(/\n {2}asked for in \.\/a\.ts$/);
});
