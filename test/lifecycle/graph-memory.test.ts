// What the graph of a container that lives on lets go of.
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import Container from "../../src";
import { needs, shared } from "../support/wiring";

setFlagsFromString("--expose-gc");
const collectGarbage = runInNewContext("gc");
// V8 holds on to the objects of a function while it optimises that on another thread.
setFlagsFromString("--allow-natives-syntax");
const finishOptimising = runInNewContext("() => %FinalizeOptimization()");

const wants = (value) => [{ value }, "@Pool", "#plugin", "$size", { lazy: "@Pool" }];

const USES: Record<string, (di: Container, value: object) => unknown> = {
  "what inject was given": (di, value) => di.inject(wants(value)),
  "what a getter from inject has given": (di, value) => di.inject([{ lazy: { list: wants(value) } }])[0](),
  "a component that was removed": (di, value) => {
    di.register("Gone", needs(...wants(value)))
      .create("Gone")
      .args[4]();
    di.remove("Gone");
  },
  "what the getter of a removed component has given": (di, value) => {
    di.register("Gone", needs({ lazy: { list: wants(value) } }))
      .create("Gone")
      .args[0]();
    di.remove("Gone");
  },
  "a component that was refused": (di, value) => {
    di.register("User", shared("#plugin")).create("User");
    expect(() => di.register("Plugin", { value, tags: ["plugin"] })).toThrow("User");
    di.remove("User");
  },
  "a class that a removed component asked for": (di, value) => {
    di.register("Gone", needs(value)).check();
    di.remove("Gone");
  },
  "an override that was restored": (di, value) => {
    const { restore } = di.override("App", needs(...wants(value), "@App"));
    di.create("App");
    restore();
  },
  "a disposed container that included it": (di, value) => {
    const outer = new Container().include(di).register("Outer", needs({ value }, "@Pool"));
    outer.create("Outer");
    return outer.dispose();
  },
};

test("a container keeps nothing of past requests, changes and inclusions", async () => {
  const uses = Object.entries(USES).map(([name, use]) => {
    const di = new Container([], { parameters: { size: 1 }, components: { Pool: shared(), App: needs() } });
    const value = class {};
    return { name, di, done: Promise.resolve(use(di, value)).then(() => {}), value: new WeakRef(value) };
  });
  await Promise.all(uses.map(({ done }) => done));
  // A WeakRef keeps its target until the end of the turn in which it was made.
  await new Promise((resolve) => setImmediate(resolve));
  finishOptimising();
  collectGarbage();

  expect(uses.filter(({ value }) => value.deref()).map(({ name }) => name)).toEqual([]);
  expect(uses.map(({ di }) => di.keys())).toEqual(uses.map(() => ["Pool", "App"]));
});
