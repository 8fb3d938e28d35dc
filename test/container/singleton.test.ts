import Container from "../../src";
import { thrown } from "../support/errors";
import { Holder, needs, refusal, shared, warm } from "../support/wiring";

const EXISTS = 'CONFLICT: The one instance of "Pool" exists already. Get it with create().\n  Pool';

test.each([needs(1), shared(1)])("it builds the one instance of %j now, with the arguments", (definition) => {
  const di = new Container().register("Pool", definition);
  const pool = di.singleton("pool", "a", "b");

  expect(pool.args).toEqual([1, "a", "b"]);
  expect(warm(() => di.create("Pool", "c"))).toBe(pool);
  expect(di.graph().components[0].lifetime).toBe("singleton");
});

test("later injections get it, also those of hot keys and of constructors received before", () => {
  const di = new Container().register({ Pool: Holder, User: needs("@Pool", "Pool", { lazy: "@Pool" }) });
  const [, Earlier, earlier] = warm(() => di.create("User")).args;
  warm(() => [new Earlier(), earlier(), di.create("Pool")]);
  const pool = di.singleton("Pool", 1);
  const [instance, Later] = warm(() => di.create("User")).args;

  for (const got of [instance, new Later(), new Earlier(), earlier(), di.create("Pool")]) {
    expect(got).toBe(pool);
  }
});

test("nothing already built is dropped", () => {
  const di = new Container().register({ Pool: Holder, Service: shared("@Pool") });
  const service = di.create("Service");

  expect(di.singleton("Pool")).not.toBe(service.args[0]);
  expect(di.create("Service")).toBe(service);
});

test("it is an error if the instance exists", () => {
  const built = new Container().register("Pool", shared());
  const pinned = new Container().register("Pool", Holder);
  built.create("Pool");
  const pool = pinned.singleton("Pool");

  for (const di of [built, pinned, new Container().register("Pool", { value: 1 })]) {
    expect(refusal(() => di.singleton("Pool"))).toBe(EXISTS);
  }
  expect(pinned.create("Pool")).toBe(pool);
});

test("a scoped component is refused, and so is one that would capture it", () => {
  const di = new Container().register({ Tx: { class: Holder, lifetime: "scoped" }, User: needs("@Tx") });
  warm(() => di.scope().create("User"));

  expect(refusal(() => di.singleton("Tx"))).toBe(
    'INVALID: "Tx" is scoped, so it cannot be a singleton. Create it in a scope.',
  );
  expect(thrown(() => di.singleton("User")).code).toBe("CAPTIVE");
  expect(di.scope().create("User")).toBeInstanceOf(Holder);
});

test("if the constructor throws, the component stays as it was", () => {
  const di = new Container().register({
    Many: { factory: (text = "{}") => JSON.parse(text) },
    One: { factory: (text = "{}") => JSON.parse(text), singleton: true },
  });
  for (const key of ["Many", "One"]) expect(thrown(() => di.singleton(key, "{")).name).toBe("SyntaxError");

  expect(di.create("Many")).not.toBe(di.create("Many"));
  expect(di.create("One")).toEqual({});
});

test("after a change below it, it is built again with the same arguments", () => {
  const di = new Container([], { parameters: { url: "a" } }).register("Pool", needs("$url"));
  di.singleton("Pool", 5);
  di.parameters.set("url", "b");

  expect(thrown(() => di.override("Pool", { class: 1 })).code).toBe("INVALID");
  expect(di.create("Pool").args).toEqual(["b", 5]);
  expect(di.create("Pool")).toBe(di.create("Pool"));
});

test("an override stays a singleton, unless it gives its own lifetime", () => {
  const di = new Container().register("Pool", Holder);
  di.singleton("Pool", 5);
  const fake = di.override("Pool", needs("$fake?"));

  expect(di.create("Pool").args).toEqual([undefined, 5]);
  expect(di.create("Pool")).toBe(di.create("Pool"));
  const many = di.override("Pool", { singleton: false });
  expect(di.create("Pool")).not.toBe(di.create("Pool"));
  many.restore();
  fake.restore();
  expect(di.create("Pool").args).toEqual([5]);
});

test("through an alias, the arguments reach the target", () => {
  const di = new Container().register({ Pool: Holder, Db: { alias: "Pool" } });

  expect(di.singleton("Db", 1).args).toEqual([1]);
  expect(di.create("Db")).toBe(di.create("Db"));
});

test("through an alias of a singleton, the arguments are not lost", () => {
  const di = new Container().register({ Pool: shared(), Db: { alias: "Pool" } });

  expect(di.singleton("Db", 1).args).toEqual([1]);
  expect(di.create("Pool")).toBe(di.create("Db"));
  expect(refusal(() => di.singleton("Db", 2))).toBe(EXISTS);
});

test("a key that is missing is an error", () => {
  expect(thrown(() => new Container().singleton("Pool")).code).toBe("NOT_FOUND");
});

describe("of an alias", () => {
  test("gives the arguments to the singleton at the end of any number of aliases", () => {
    const di = new Container().register({ A: { alias: "B" }, B: { alias: "Pool" }, Pool: shared() });
    di.singleton("A", 1);

    expect(di.create("Pool").args).toEqual([1]);
  });

  test("of a transient leaves that a transient", () => {
    const di = new Container().register({ A: { alias: "Pool" }, Pool: Holder });

    expect(di.singleton("A", 1)).toBe(di.create("A"));
    expect(di.create("Pool")).not.toBe(di.create("A"));
  });

  test("that is a singleton itself is refused once that is built", () => {
    const di = new Container().register({ A: { alias: "Pool", singleton: true }, Pool: Holder });
    di.create("A");

    expect(thrown(() => di.singleton("A"))).toMatchObject({ code: "CONFLICT", chain: ["A"] });
  });

  test("of a parameter gives its value", () => {
    const di = new Container([], { parameters: { n: 1 } }).register("A", { alias: "$n" });

    expect(di.singleton("A")).toBe(1);
  });
});

describe("that fails", () => {
  const picky = (n, given) => {
    if (given === "bad") throw new Error("bad");
    return { n, given };
  };
  const open = () =>
    new Container([], { parameters: { n: 1 } }).register("A", { factory: picky, dependencies: ["$n"] });

  test("leaves the arguments of an earlier call for the next build", () => {
    const di = open();
    di.singleton("A", "good");
    di.parameters.set("n", 2);
    thrown(() => di.singleton("A", "bad"));

    expect(di.create("A")).toEqual({ n: 2, given: "good" });
  });

  test("leaves a transient, also after a later change", () => {
    const di = open();
    thrown(() => di.singleton("A", "bad"));
    di.parameters.set("n", 2);

    expect(di.create("A")).not.toBe(di.create("A"));
  });
});

test("adjusting its wiring keeps it a singleton, with its arguments", () => {
  const di: Container = new Container([], { parameters: { url: "old" } }).register("Pool", needs("$url"));
  di.singleton("Pool", 5);
  di.parameters.set("url", "new");
  di.register("Pool", { tags: ["db"] });

  expect(di.create("Pool").args).toEqual(["new", 5]);
  expect(di.inject("#db")[0]).toBe(di.create("Pool"));
});
