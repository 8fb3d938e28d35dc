// A transient's parameters are left to its caller, so they are a slip only where it is injected.
import Container from "../../src";
import { saying, warningsOf } from "./warnings";

class Orders {
  constructor(readonly db) {}
}

const holding = (reference) => ({ factory: () => ({}), dependencies: [reference] });

test.each<[string, object, string[]]>([
  ["an alias, which passes arguments on", { Latest: { alias: "Orders" } }, []],
  ["a lazy reference", { App: holding({ lazy: "@Orders" }) }, []],
  ["an alias that is injected", { Latest: { alias: "Orders" }, App: holding("@Latest") }, ['"App"']],
  ["a shared alias", { Latest: { alias: "Orders", singleton: true } }, ['"Latest"']],
  ["an alias of a tag", { Orders: { class: Orders, tags: ["all"] }, All: { alias: "#all" } }, ['"All"']],
])("a transient behind %s", (_, components, named) => {
  expect(warningsOf(new Container().register({ Orders, ...components }))).toEqual(saying(...named));
});

test("the arguments of singleton() fill a parameter", () => {
  const di = new Container().register({ Orders });
  di.singleton("Orders", "db");

  expect(warningsOf(di)).toEqual([]);
});

test("an unknown option of check is called an option", () => {
  expect(() => new Container().check({ deep: true } as never)).toThrow(/option "deep"/);
});
