import Container from "../../src";
import { Holder, needs, shared, warm } from "../support/wiring";

const route = (name, ...tags) => ({ default: () => name, wiring: { tags: ["route", ...tags] } });

function open() {
  return new Container({
    modules: { "b.js": route("b"), "a/z.js": route("z", "admin"), "c.js": 1 },
  }).register({
    "0": { value: "first by name", tags: ["route", "route"] },
  });
}

test("a tag gives the instances that have it, each once, in scan and then registration order", () => {
  const di = open().register("Router", needs("#route", "#admin", { tag: "route" }));
  const all = ["z", "b", "first by name"];

  expect(warm(() => di.create("Router")).args).toEqual([all, ["z"], all]);
});

test("byKey gives an object", () => {
  const mark = Symbol();
  const di = open().register({
    [mark]: { value: 1, tags: ["admin"] },
    Router: needs({ tag: "admin", byKey: true }),
  });

  expect(warm(() => di.create("Router")).args).toEqual([{ "a/Z": "z", [mark]: 1 }]);
});

test("a tag that nobody has gives nothing, and tags are matched exactly", () => {
  expect(open().inject(["#none", "#Route", "#rou-te", { tag: "none", byKey: true }])).toEqual([
    [],
    [],
    [],
    {},
  ]);
});

test("it leaves out the component that asks for it", () => {
  const di = open().register("All", { ...needs("#admin", { lazy: "#admin" }), tags: ["admin"] });
  const [now, later] = di.create("All").args;

  expect([now, later()]).toEqual([["z"], ["z"]]);
});

test("members keep their lifetimes, and everyone gets an array of their own", () => {
  const di = new Container().register({
    One: { ...shared(), tags: ["t"] },
    Many: { class: Holder, tags: ["t"] },
    User: needs("#t"),
  });
  const [first] = warm(() => di.create("User")).args;
  const [second] = di.create("User").args;

  expect([first === second, first[0] === second[0], first[1] === second[1]]).toEqual([false, true, false]);
});

test("an override keeps its place", () => {
  const di = open();
  di.override("B", { value: "fake" });

  expect(di.inject("#route")).toEqual(["z", "fake", "first by name"]);
});

test("a member that is imported on first use keeps its place in the order", async () => {
  const modules = { "a.js": async () => ({ default: "a", wiring: { tags: ["t"] } }) };
  const di = new Container({ modules }).register("B", { value: "b", tags: ["t"] });

  expect(await di.injectAsync("#t")).toEqual(["a", "b"]);
});

test("byKey follows a change of key when the instance stays the same", () => {
  const inner = new Container().register("n", { value: 1, tags: ["t"] });
  const di = new Container().include(inner, { as: "old" }).register("All", needs({ tag: "t", byKey: true }));
  di.create("All");
  di.remove("old/n").include(inner, { as: "new" });

  expect(di.create("All").args).toEqual([{ "new/n": 1 }]);
});
