import { rejection, thrown } from "../support/errors";
import { container, journal, scoped, transient } from "../support/journal";

describe("CAPTIVE", () => {
  test("singleton → transient → scoped is found at planning, in a scope or outside", async () => {
    const { log, part } = journal();
    const di = container({
      Log: transient(part("Log")),
      App: part("App", "@Log", "@Repo"),
      Repo: transient(part("Repo", "@Log", "@Tx")),
      Tx: scoped(part("Tx")),
    });
    const errors = [
      thrown(() => di.create("App")),
      thrown(() => di.scope().create("App")),
      await rejection(di.scope().createAsync("App")),
      await rejection(di.start()),
      ...di.check(),
    ];

    expect(errors.map(({ code, message }) => [code, message])).toEqual(
      Array(5).fill([
        "CAPTIVE",
        'The singleton "App" would capture the scoped "Tx". Make it scoped, or use { lazy: reference }.\n  App → Repo → Tx',
      ]),
    );
    expect(log).toEqual([]);
  });

  test.each([
    ["an instance", "@db/Tx"],
    ["a constructor", "db/Tx"],
    ["a namespace", "@db"],
    ["a tag", "#unit"],
    ["an optional reference", "@db/Tx?"],
    ["a field", { field: "name", of: "@db/Tx" }],
  ])("%s captures", (_, reference) => {
    const { part } = journal();
    const di = container({ App: part("App", reference), "db/Tx": scoped({ ...part("Tx"), tags: ["unit"] }) });

    expect(thrown(() => di.scope().create("App"))).toMatchObject({
      code: "CAPTIVE",
      chain: ["App", "db/Tx"],
    });
  });

  test("it is found through aliases, requires and constructor cycles, and blames the nearest singleton", () => {
    const { part } = journal();
    const di = container({
      Page: scoped(part("Page", "@Outer")),
      Outer: part("Outer", "@Inner"),
      Inner: { ...part("Inner"), requires: ["Tree"] },
      Tree: transient(part("Tree", "Inner", "@Unit")),
      Unit: { alias: "Tx" },
      Tx: scoped(part("Tx")),
    });

    const { message, chain } = thrown(() => di.scope().create("Page"));

    expect(message).toMatch(/^The singleton "Inner" would capture the scoped "Tx"\./);
    expect(chain).toEqual(["Page", "Outer", "Inner", "Tree", "Unit", "Tx"]);
    expect(di.check()).toHaveLength(1);
  });

  test("it is found though the scoped part has been planned and built before", () => {
    const { part } = journal();
    const scope = container({
      App: part("App", "@Repo"),
      Repo: transient(part("Repo", "@Tx")),
      Tx: scoped(part("Tx")),
    }).scope();
    scope.create("Repo");

    for (let n = 0; n < 2; n++) {
      expect(thrown(() => scope.create("App")).chain).toEqual(["App", "Repo", "Tx"]);
    }
    expect(scope.create("Repo").args[0]).toBe(scope.create("Tx"));
  });

  test("it is found behind a lazy reference", () => {
    const { part } = journal();
    const di = container({
      Job: transient(part("Job", { lazy: "@App" })),
      App: part("App", "@Tx"),
      Tx: scoped(part("Tx")),
    });

    expect(thrown(() => di.create("Job"))).toMatchObject({ code: "CAPTIVE", chain: ["Job", "App", "Tx"] });
  });

  test("singleton() cannot make a captor, and leaves the component as it was", () => {
    const { part } = journal();
    const di = container({ Repo: transient(part("Repo", "@Tx")), Tx: scoped(part("Tx")) });
    const scope = di.scope();

    expect(thrown(() => scope.run(() => di.singleton("Repo"))).code).toBe("CAPTIVE");
    expect(scope.create("Repo")).not.toBe(scope.create("Repo"));
  });
});

describe("NO_SCOPE", () => {
  test("a scoped component outside a scope is an error before anything is built", async () => {
    const { log, part } = journal();
    const di = container({
      Db: part("Db"),
      Page: transient(part("Page", "@Db", "@Tx")),
      Tx: scoped(part("Tx")),
    });
    const errors = [
      thrown(() => di.create("Page")),
      thrown(() => di.inject("Page")),
      await rejection(di.createAsync("Page")),
    ];

    for (const error of errors) {
      expect(error).toMatchObject({
        code: "NO_SCOPE",
        message:
          '"Tx" needs a scope that has it. Ask di.scope(values), or call inside scope.run().\n  Page → Tx',
      });
    }
    expect([log, di.check()]).toEqual([[], []]);
  });

  test("it is still one after the key has been used in scopes, unless the reference is optional", () => {
    const { part } = journal();
    const di = container({ Tx: scoped(part("Tx")) });
    for (let n = 0; n < 3; n++) di.scope().run(() => di.create("Tx"));

    expect(thrown(() => di.create("Tx")).code).toBe("NO_SCOPE");
    expect(di.inject("@Tx?")).toBeUndefined();
  });

  test("a singleton's lazy reference fails only when it is called outside a scope", () => {
    const { part } = journal();
    const di = container({ App: part("App", { lazy: "@Tx" }), Tx: scoped(part("Tx")) });
    const [tx] = di.scope().create("App").args;

    for (let n = 0; n < 2; n++) expect(thrown(tx)).toMatchObject({ code: "NO_SCOPE", chain: ["Tx"] });
  });
});
