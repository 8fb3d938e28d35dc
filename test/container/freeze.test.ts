import Container from "../../src";
import { Holder, refusal, shared } from "../support/wiring";

function open() {
  return new Container([], { parameters: { n: 1 } }).register({ Many: Holder, One: shared("$n") });
}

test.each<[string, (di) => unknown]>([
  ["register", (di) => di.register("New", Holder)],
  ["override", (di) => di.override("Many", Holder)],
  ["remove", (di) => di.remove("Many")],
  ["include", (di) => di.include(new Container())],
  ["parameters.set", (di) => di.parameters.set("n", 2)],
  ["parameters.delete", (di) => di.parameters.delete("n")],
  ["making a transient a singleton", (di) => di.singleton("Many")],
])("a frozen container refuses %s, and its fork allows it", (_, change) => {
  const di = open().freeze();

  expect(refusal(() => change(di))).toBe("FROZEN: The container is frozen. Change a fork() of it.");
  change(di.fork());
  expect([di.keys(), di.create("One").args]).toEqual([["Many", "One"], [1]]);
});

test("it refuses restore", () => {
  const di = open();
  const handle = di.override("Many", { value: 1 });

  expect(di.freeze()).toBe(di);
  expect(refusal(() => handle.restore())).toMatch(/^FROZEN/);
  expect(di.create("Many")).toBe(1);
});

test("it still builds, also a declared singleton with arguments", () => {
  expect(open().freeze().singleton("One", 2).args).toEqual([1, 2]);
});
