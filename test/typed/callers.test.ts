// A required parameter that no component fills is left to the caller, wherever there is one.
import { thrown } from "../support/errors";
import { heat } from "../support/heat";
import { needs } from "../support/wiring";
import { importPool, open, pool, user } from "./open";

const files = { ...pool, ...user("public pool: Pool, public name: string, public age?: number", importPool) };
const found = (di) => di.check().map(({ code, chain }) => [code, chain.join(" ")]);

test("aliases pass the caller's arguments on, and are no problem to check", () => {
  const di = open(files, { components: { first: { alias: "User" }, second: { alias: "first" } } });

  expect(di.create("second", "Ada")).toMatchObject({ name: "Ada", age: undefined });
  expect(thrown(() => di.create("second")).message).toContain("name");
  expect(found(di)).toEqual([]);
});

test.each([
  ["is injected", { App: needs("@User") }],
  ["is injected through an alias", { App: needs("@other"), other: { alias: "User" } }],
  ["is in a list that an alias stands for", { App: { alias: { list: ["@User"] } } }],
  ["is behind a singleton alias", { App: { alias: "User", singleton: true } }],
])("there is no caller where the class %s", (_, components) => {
  const di = open(files, { components });

  expect(found(di)).toEqual([["NOT_FOUND", "App User"]]);
  expect(thrown(() => di.create("App", "Ada")).chain).toEqual(["App", "User"]);
});

test.each(["singleton", "scoped"])(
  "a %s class has no caller, and its dependents are not blamed",
  (lifetime) => {
    const di = open(files, { components: { User: { lifetime }, App: { ...needs("@User"), lifetime } } });

    expect(found(di)).toEqual([["NOT_FOUND", "User"]]);
  },
);

test("a singleton that singleton() gave its arguments needs none however often it is asked for", () => {
  const di = open(files, { components: { User: { singleton: true, start: false } } });
  const ada = di.singleton("User", "Ada");

  expect(heat(() => di.create("User"))).toBe(ada);
});

test("only a singleton that is not started may wait for singleton() to give its arguments", () => {
  const opened = (lifetime) => open(files, { components: { User: { lifetime, start: false } } });
  const di = opened("singleton");

  expect(found(di)).toEqual([]);
  expect(di.singleton("User", "Ada").name).toBe("Ada");
  expect(found(opened("scoped"))).toEqual([["NOT_FOUND", "User"]]);
});
