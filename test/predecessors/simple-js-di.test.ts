import Container from "../../src";

class Recorder {
  got: unknown[];
  constructor(...got: unknown[]) {
    this.got = got;
  }
}

test("services are added one or many at a time, looked for and removed", () => {
  const di = new Container().register("a", Recorder).register({ b: Recorder, c: Recorder });
  di.remove("b");

  expect(["a", "b", "c"].map((key) => di.has(key))).toEqual([true, false, true]);
});

test("parameters are added, read, looked for and removed", () => {
  const { parameters } = new Container();

  parameters.set("port", 80);
  expect([parameters.has("port"), parameters.get("port")]).toEqual([true, 80]);

  parameters.delete("port");
  expect(parameters.has("port")).toBe(false);
});

test("many parameters are set in one call", () => {
  const { parameters } = new Container([], { parameters: { host: "local" } });
  parameters.set({ port: 80, user: "ada" });

  expect(["host", "port", "user"].map((name) => parameters.get(name))).toEqual(["local", 80, "ada"]);
});

test("arguments are services, parameters or literals", () => {
  const di = new Container([], { parameters: { port: 80 } }).register({
    inner: Recorder,
    outer: {
      class: Recorder,
      dependencies: ["@inner", "$port", { value: "@text" }, { value: [1] }, 2, false],
    },
  });

  expect(di.create("outer").got).toStrictEqual([new Recorder(), 80, "@text", [1], 2, false]);
});

test("a service is shared or not, and is found by its tag", () => {
  const di = new Container().register({
    shared: { class: Recorder, singleton: true, tags: ["kept"] },
    fresh: { class: Recorder, singleton: false },
  });

  const kept = di.inject("#kept");

  expect(di.create("fresh")).not.toBe(di.create("fresh"));
  expect(kept).toHaveLength(1);
  expect(kept[0]).toBe(di.create("shared"));
});
