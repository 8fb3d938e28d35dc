// What is read of the file that calls `register`: the keys that it writes, and the files that it imports.
import { join } from "node:path";
import Container from "../../src/index";
import { library } from "../support/library";
import { classOf } from "./open";

/** Runs `body` in a file beside the library, with `di` open. */
function afterRunning(body: string, head = "", files = {}) {
  const root = library({
    "lib/pool.js": "exports.Pool = class Pool {};",
    "lib/pool.d.ts": "export declare class Pool { query(): void }",
    "lib/clock.js": "exports.Clock = class Clock {};",
    "lib/clock.d.ts": "export declare class Clock { now(): void }",
    "main.ts": `import { Pool } from "./lib/pool"; import { Clock } from "./lib/clock"; ${head}
      export default (open: any) => { const di = open(); ${body}; return di; };`,
    ...files,
  });
  const opened = () => new Container(join(root, "lib"), { defaults: { infer: "types" } });
  return require(join(root, "main.ts")).default(opened);
}

test("classes and functions that look alike are told apart by their keys, which may be classes", () => {
  const di = afterRunning(`
    abstract class First {} abstract class Second {}
    di.register(First, { factory: function (it: Pool) { return { it } } });
    di.register(Second, { factory: function (it: Clock) { return { it } } });
    di.register("third", { class: class { constructor(public it: Pool) {} } });
    di.register("fourth", { class: class { constructor(public it: Clock) {} } })`);
  const got = ["First", "Second", "third", "fourth"].map((key) => di.create(key).it);

  expect(classOf(got)).toEqual(["Pool", "Clock", "Pool", "Clock"]);
});

test("a class is looked for in a file that `import()` names", () => {
  const extra = `import type { Pool } from "./lib/pool"; export class Extra { constructor(public it: Pool) {} }`;
  // Jest cannot run `import()`, so the class comes by another way.
  const body = `const load = () => import("./extra"), other = require; di.register("made", other("./extra").Extra)`;
  const di = afterRunning(body, "", { "extra.ts": extra });

  expect(classOf(di.create("made").it)).toBe("Pool");
});

test("a package is not run because its types are imported, or its name is written in a call", () => {
  const ran = jest.fn();
  Object.assign(globalThis, { ran });
  const di = afterRunning(
    `String("other"); [, 1].join(); di.register({ client: { class: Client, dependencies: [] }, made: (it: Client) => it })`,
    `import type { Unused } from "other"; import { Client } from "acme";`,
    {
      "node_modules/other/index.js": "ran();",
      "node_modules/acme/index.js": "exports.Client = class Client {};",
    },
  );

  expect(classOf(di.create("client"))).toBe("Client");
  expect(di.check()).toEqual([]);
  expect(ran).not.toHaveBeenCalled();
});

test("two files' local types of one name stay apart", () => {
  const other = `export default (di: any) => { interface Port { open(): void } di.register("port", (): Port => ({ open() {} })); };`;
  const di = afterRunning(
    `interface Port { close(): void } wire(di); di.register("made", (it?: Port) => ({ it }))`,
    `import wire from "./other";`,
    { "other.ts": other },
  );

  expect(di.create("made").it).toBeUndefined();
});

describe("a factory in the calling file provides its result", () => {
  const head = `interface Port { connect(): void } interface Ports { main: Port; spare?: Port }
    function connect(): Port; function connect(size: number): Port; function connect(): any { return "port"; }`;
  const asking = (definition: string) =>
    afterRunning(`di.register("port", ${definition}); di.register("made", (all: Port[] = []) => all)`, head);

  test.each([
    ["if it is overloaded", "{ factory: connect, dependencies: [] }"],
    ["if that is an indexed type", `{ factory: (): Ports["main"] => connect() }`],
  ])("%s", (_, definition) => {
    expect(asking(definition).create("made")).toEqual(["port"]);
  });

  test.each([`{ factory: (): Ports["spare"] => connect() }`, `{ value: connect() as Ports["spare"] }`])(
    "and where %s only might, a list is refused",
    (definition) => {
      expect(() => asking(definition).create("made")).toThrow('"port" may provide it');
    },
  );
});
