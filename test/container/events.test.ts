import { EventEmitter } from "node:events";
import Container from "../../src";
import { Holder, needs, refusal, shared, warm } from "../support/wiring";

function listening(di, ...events: string[]) {
  const heard: unknown[] = [];
  for (const event of events) di.on(event, (payload) => heard.push([event, payload]));
  return heard;
}

test("the container is an EventEmitter, for the user's events too", () => {
  const di = new Container();
  const heard = listening(di, "mine");

  expect([di instanceof EventEmitter, di.emit("mine", 1), heard]).toEqual([true, true, [["mine", 1]]]);
});

test("changes are told once they are made, and refused ones are not", () => {
  const di = new Container();
  const heard = listening(di, "registered", "replaced", "removed");
  di.once("registered", () => heard.push(di.keys()));
  di.register({ a: Holder, b: Holder }).override("A", Holder).restore();
  refusal(() => di.register({ c: Holder, a: Holder }));
  di.remove("b").parameters.set("n", 1);

  expect(heard).toEqual([
    ["registered", { key: "a" }],
    ["a", "b"],
    ["registered", { key: "b" }],
    ["replaced", { key: "a" }],
    ["replaced", { key: "a" }],
    ["removed", { key: "b" }],
  ]);
});

test("requested is told for each request, and created for each instance, dependencies first", () => {
  const di = new Container().register({
    Pool: shared(),
    Db: { alias: "Pool" },
    n: { value: 1 },
    User: needs("@Db", "@n"),
  });
  const heard = listening(di, "requested", "created");
  const [first, second] = [di.create("User"), di.create("User")];

  expect(heard).toEqual([
    ["requested", { key: "User" }],
    ["created", { key: "Pool", instance: first.args[0] }],
    ["created", { key: "User", instance: first }],
    ["requested", { key: "User" }],
    ["created", { key: "User", instance: second }],
  ]);
});

test("every way of asking is a request", async () => {
  const di = new Container().register({ a: Holder, b: Holder });
  const heard = listening(di, "requested");
  di.inject("@a");
  di.inject({ first: "b", second: 1 });
  di.scope().create("a");
  di.invoke(() => {}, ["@b"]);
  await di.createAsync("a");
  expect(di.cradle.b).toBeInstanceOf(Holder);

  expect(heard.map(([, { key }]: any) => key).join("")).toBe("ababab");
});

describe.each(["requested", "created"])("a listener for %s", (event) => {
  test.each(["on", "once", "addListener", "prependListener", "prependOnceListener"])(
    "added by %s hears a hot key",
    (add) => {
      const di = new Container().register("User", Holder);
      const listener = jest.fn();
      warm(() => di.create("User"));
      di[add](event, listener);
      warm(() => di.create("User"));

      expect(listener).toHaveBeenCalledTimes(/once/i.test(add) ? 1 : 3);
    },
  );

  test("can go, and another can come", () => {
    const di = new Container().register("User", Holder);
    const listener = jest.fn();
    for (let round = 0; round < 2; round++) {
      warm(() => di.on(event, listener).off(event, listener).create("User"));
      warm(() => di.create("User"));
      di.on(event, listener).create("User");
      di.off(event, listener);
    }

    expect(listener).toHaveBeenCalledTimes(2);
  });
});

test("an injected constructor's instances are told of too", () => {
  const di = new Container().register("User", Holder);
  const User = di.inject("User");
  warm(() => new User());
  const heard = listening(di, "created");

  expect([["created", { key: "User", instance: new User(1) }]]).toEqual(heard);
});

test("a container hears of changes to those that it includes, under its own keys", () => {
  const inner = new Container().register("a", Holder);
  const di = new Container();
  const heard = listening(di, "registered", "removed");
  di.include(inner, { as: "in" });
  inner.remove("a");

  expect(heard).toEqual([
    ["registered", { key: "in/a" }],
    ["removed", { key: "in/a" }],
  ]);
});

test("requested is told only for the references of a request that are keys", () => {
  const keys: unknown[] = [];
  const di = new Container([], { parameters: { n: 1 } }).register("A", Holder);
  di.on("requested", ({ key }) => keys.push(key));
  di.inject(["$n", "@A", "#t", 1]);

  expect(keys).toEqual(["A"]);
});

test("a listener to created can ask for the singleton that it hears of", () => {
  const di = new Container().register({
    Log: { factory: () => [] as unknown[], singleton: true },
    A: shared(),
  });
  di.on("created", ({ key }) => di.create("Log").push(key));

  di.create("A");

  expect(di.create("Log")).toEqual(["Log", "A"]);
});
