import Container from "../../src";

test("a typed chain on a fork leaves the earlier container unchanged", () => {
  const base = new Container().register("port", { value: 80 });
  const next = base
    .fork()
    .register("url", { factory: ({ port }) => `:${port}`, dependencies: { port: "@port" } });
  const url: string = next.create("url");
  // @ts-expect-error The chain knows that the port is a number.
  const port: string = next.create("port");

  expect([url, port]).toEqual([":80", 80]);
  expect(base.keys()).toEqual(["port"]);
});

test("async factories take one object, containers combine, and only what is needed is built", async () => {
  const unused = jest.fn();
  const data = new Container().register({
    db: { factory: async () => ({ users: ["Ada"] }), singleton: true },
    unused: { factory: unused, singleton: true },
  });
  const app = new Container()
    .include(data)
    .register("first", { factory: async ({ db }) => db.users[0], dependencies: { db: "@db" } });

  const { first, db } = await app.injectAsync({ first: "@first", db: "@db" });

  expect(first).toBe("Ada");
  expect(db).toBe(await data.createAsync("db"));
  expect(unused).not.toHaveBeenCalled();
});
