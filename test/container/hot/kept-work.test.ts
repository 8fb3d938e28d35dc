// What the container has worked out once, and does not throw away or work out again.
import { hotRoutes, probe } from "../../support/heat";
import { container } from "../../support/journal";
import { Holder, needs, shared } from "../../support/wiring";

afterEach(() => jest.restoreAllMocks());

test.each([
  ["a container", (di) => di],
  ["another scope", (di) => di.scope({ tenant: "acme" })],
])("a scope of %s with the same names as the last one is opened without listing them", (_, outerOf) => {
  const outer = outerOf(container({}));
  outer.scope({ user: "Ann", role: "admin" });
  const list = jest.spyOn(Object, "keys");
  const scope = outer.scope({ user: "Bob", role: "guest" });
  const lists = list.mock.calls.length;

  expect([lists, scope.inject(["@user", "@role"])]).toEqual([0, ["Bob", "guest"]]);
});

test("a second listener leaves the injected constructors as they are", () => {
  const di = container({ Holder }).on("created", () => {});
  const before = di.inject("Holder");

  expect(di.on("requested", () => {}).inject("Holder")).toBe(before);
});

test("a listener that leaves in the middle of a build leaves its injected constructors as they are", () => {
  const di = container({ Holder, App: needs("Holder", "@Holder", "Holder") }).once("created", () => {});
  const [first, , second] = di.create("App").args;

  expect(second).toBe(first);
});

test("once the last listener has gone, a built singleton's key is hot again", () => {
  const di = container({ Db: shared() });
  const listener = () => {};
  di.on("requested", listener).create("Db");
  di.off("requested", listener).create("Db");
  const announce = jest.spyOn(di, "emit");
  di.create("Db");

  expect(announce).not.toHaveBeenCalled();
});

test("a scoped factory that has never given a promise is compiled", () => {
  const di = container({ Unit: { factory: probe, lifetime: "scoped" } });

  expect(hotRoutes(() => di.scope().create("Unit"))).toEqual([expect.stringMatching(/generated$/)]);
});

test("an integration that is refused leaves the scope values that were declared before", () => {
  const di = container({ reply: { value: 1 } }, { scopeValues: ["request"] });

  expect(() => di[Symbol.for("wirefold.declare")](["request", "reply"])).toThrow('"reply"');
  expect(() => di.register("request", { value: 1 })).toThrow('"request"');
});
