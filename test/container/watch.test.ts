import Container from "../../src";
import { Holder, needs, refusal, shared } from "../support/wiring";

function watching(keys) {
  const di = new Container([], { parameters: { url: "a", other: 1 } }).register({
    "db/Pool": shared("$url"),
    Service: shared("@db/Pool"),
    Later: needs({ lazy: "@Service" }),
    Apart: Holder,
  });
  const heard: unknown[] = [];
  const stop = di.watch(keys, (key) => heard.push(key));
  return { di, heard, stop };
}

test("it calls back with the key each time that is replaced, restored or removed", () => {
  const { di, heard } = watching("Apart");
  di.override("Apart", Holder).restore();
  di.remove("Apart");

  expect(heard).toEqual(["Apart", "Apart", "Apart"]);
});

test("it calls back when a key goes stale, built or not, and only then", () => {
  const { di, heard } = watching(["Service", "Later", "Apart"]);
  di.parameters.set("other", 2);
  di.parameters.set("url", "a");
  di.register("New", Holder).create("Apart");
  expect(heard).toEqual([]);

  di.parameters.set("url", "b");
  di.create("Later");
  di.override("db/Pool", Holder);
  expect(heard).toEqual(["Service", "Later", "Service", "Later"]);
});

test("it takes any reference, and a key that is not there yet", () => {
  const mark = Symbol();
  const { di, heard } = watching(["#t", "@db", "$url", "New", mark]);
  di.register("db/Other", Holder);
  di.register("New", Holder)
    .register(mark, Holder)
    .register("Tagged", { value: 1, tags: ["t"] });
  di.parameters.set("url", "b");

  expect(heard.slice(0, 4)).toEqual(["@db", "New", mark, "#t"]);
  expect(heard.slice(4).sort()).toEqual(["$url", "@db"]);
});

test("a key that looks like a reference is the key", () => {
  const di = new Container().register("$price", { value: 1 });
  const listener = jest.fn();
  di.watch("$price", listener);
  di.override("$price", { value: 2 });

  expect(listener.mock.calls).toEqual([["$price"]]);
});

test("the listener finds the change made", () => {
  const di = new Container().register("n", { value: 1 });
  const seen: number[] = [];
  di.watch("n", (key) => seen.push(di.create(key)));
  di.override("n", { value: 2 }).restore();

  expect(seen).toEqual([2, 1]);
});

test("the function that it returns stops it, also from inside the listener", () => {
  const { di, heard, stop } = watching("Service");
  const once = jest.fn(() => stopOnce());
  const stopOnce = di.watch(["db/Pool", "Service"], once);
  stop();
  di.override("db/Pool", Holder).restore();

  expect([heard, once.mock.calls.length]).toEqual([[], 1]);
});

test("a listener that throws does not keep the news from the others", () => {
  const di = new Container().register("n", { value: 1 });
  const [watcher, replaced] = [jest.fn(), jest.fn()];
  di.watch("n", () => JSON.parse("{"));
  di.on("replaced", replaced).watch("n", watcher);

  expect(() => di.override("n", { value: 2 })).toThrow(SyntaxError);
  expect([di.create("n"), watcher.mock.calls.length, replaced.mock.calls.length]).toEqual([2, 1, 1]);
});

test("a refused change is not heard, and one in an included container is", () => {
  const { di, heard } = watching("db/Pool");
  const listener = jest.fn();
  new Container().include(di, { as: "in" }).watch("in/Service", listener);
  refusal(() => di.remove("db/Pool"));
  expect(heard).toEqual([]);

  di.parameters.set("url", "b");
  expect(listener.mock.calls).toEqual([["in/Service"]]);
});

test("it needs keys and a listener", () => {
  const di = new Container();

  expect(refusal(() => di.watch("a", "b"))).toBe("INVALID: A listener must be a function (got string).");
  expect(refusal(() => di.watch([() => Holder], () => {}))).toBe(
    'INVALID: A key to watch must be a reference, such as "@db/Pool" or { value } (got function).',
  );
});

test("a watcher that hears of a failed start can start again", async () => {
  let tries = 0;
  const flaky = async () => (tries++ ? "open" : Promise.reject(new Error("not yet")));
  const di = new Container().register({ A: shared(), B: { factory: flaky, singleton: true } });
  const again = new Promise((resolve) => di.watch("A", () => resolve(di.start())));

  await expect(di.start()).rejects.toThrow("not yet");
  await again;

  expect(di.create("B")).toBe("open");
});

test("a key may be spelt loosely, and means the instance", () => {
  const di = new Container().register("db/Pool", Holder).register("Cache", { alias: "db/Pool" });
  const heard = jest.fn();
  di.watch(["db/pool", "cache", "./Cache"], heard);
  di.override("db/Pool", Holder);

  expect(heard.mock.calls.flat().sort()).toEqual(["./Cache", "cache", "db/pool"]);
});

test("it follows the dependencies of a module that is imported after it began", async () => {
  const module = { default: Holder, dependencies: ["@n"] };
  const di = new Container().register({ n: { value: 1 }, Late: { import: async () => module } });
  di.register("App", { class: Holder, dependencies: ["@Late"] });
  const heard = jest.fn();
  di.watch("App", heard);
  await di.createAsync("Late");
  di.override("n", { value: 2 });

  expect(heard.mock.calls).toEqual([["App"]]);
});
