import { rejection, thrown } from "../support/errors";
import { container, journal, scoped, stateOf, transient } from "../support/journal";

const notBuilt = (key, chain, otherwise = "await start() first") =>
  `"${key}" is asynchronous and not built yet. Use createAsync(), or ${otherwise}.\n  ${chain}`;

test("create names the asynchronous singleton, whose build carries on and is shared", async () => {
  const { log, part, slow, finish } = journal();
  const di = container({ Db: slow("Db"), Repo: part("Repo", "@Db"), App: transient(part("App", "@Repo")) });

  for (let n = 0; n < 2; n++) {
    expect(thrown(() => di.create("App"))).toMatchObject({
      code: "ASYNC",
      message: notBuilt("Db", "App → Repo → Db"),
    });
  }
  const db = di.createAsync("Db");
  await finish("Db");

  expect(di.create("App").args[0].args[0]).toBe(await db);
  expect(log).toEqual(["new Db", "ready Db", "new Repo", "new App"]);
});

test("a singleton over an asynchronous transient carries on too", async () => {
  const { log, part, slow, finish } = journal();
  const di = container({ Socket: transient(slow("Socket")), Db: part("Db", "@Socket") });

  expect(thrown(() => di.create("Db")).message).toBe(notBuilt("Socket", "Db → Socket", "injectAsync()"));
  await finish("Socket");

  expect(di.create("Db").args[0].ready).toBe(true);
  expect(log).toEqual(["new Socket", "ready Socket", "new Db"]);
});

test("a scoped build carries on in its own scope alone", async () => {
  const { log, part, slow, finish } = journal();
  const di = container({ Tx: scoped(slow("Tx")), Page: scoped(part("Page", "@Tx")) });
  const scope = di.scope();

  expect(thrown(() => scope.create("Page")).message).toBe(notBuilt("Tx", "Page → Tx", "injectAsync()"));
  await finish("Tx");

  expect(scope.create("Page").args[0].ready).toBe(true);
  expect(log).toEqual(["new Tx", "ready Tx", "new Page"]);
  expect(thrown(() => di.scope().create("Page")).code).toBe("ASYNC");
});

test("a build that carries on and fails is tried again by the next request", async () => {
  const { slow, finish, fail } = journal();
  const di = container({ Db: slow("Db") });

  expect(thrown(() => di.create("Db")).code).toBe("ASYNC");
  await fail("Db", new Error("refused"));
  const db = di.createAsync("Db");
  await finish("Db");

  expect((await db).ready).toBe(true);
});

test("a transient that is declared async is refused before anything is built", () => {
  const { log, part } = journal();
  class Socket {
    constructor() {
      log.push("new Socket");
    }
    async open() {}
  }
  const di = container({
    Db: part("Db"),
    Id: async () => log.push("new Id"),
    Socket: { class: Socket, init: "open" },
    A: transient(part("A", "@Db", "@Id")),
    B: transient(part("B", "@Db", "@Socket")),
  });

  expect(thrown(() => di.create("A")).message).toBe(notBuilt("Id", "A → Id", "injectAsync()"));
  expect(thrown(() => di.inject(["@B"])).message).toBe(notBuilt("Socket", "B → Socket", "injectAsync()"));
  expect(log).toEqual([]);
});

test("a transient whose factory turns out to give a promise is refused, and disposal waits for it", async () => {
  const { part, wait, fail } = journal();
  const di = container({ Id: () => wait("Id"), App: transient(part("App", "@Id")) });

  expect(thrown(() => di.create("App")).message).toBe(notBuilt("Id", "App → Id", "injectAsync()"));
  const disposal = di.dispose();
  expect(await stateOf(disposal)).toBe("pending");
  await fail("Id", new Error("nobody is listening"));

  expect(await stateOf(disposal)).toBe("fulfilled");
});

test("calling the injected constructor of an asynchronous transient is the same error", async () => {
  const { slow } = journal();
  const di = container({ Id: async () => 7, Socket: transient(slow("Socket")) });
  const [id, Socket] = await di.injectAsync(["Id", "Socket"]);

  expect(thrown(id).message).toBe(notBuilt("Id", "Id", "injectAsync()"));
  expect(thrown(() => new Socket()).message).toBe(notBuilt("Socket", "Socket", "injectAsync()"));
});

test("a singleton that is reached only through a constructor is needed all the same", () => {
  const { log, part, slow } = journal();
  const di = container({ Db: slow("Db"), App: transient(part("App", "Db")) });

  expect(thrown(() => di.create("App")).message).toBe(notBuilt("Db", "App → Db"));
  expect(log).toEqual(["new Db"]);
});

test("singleton() begins an asynchronous build with its arguments", async () => {
  const { slow, finish } = journal();
  const di = container({ Db: transient(slow("Db")) });

  expect(thrown(() => di.singleton("Db", "url")).code).toBe("ASYNC");
  await finish("Db");

  expect(di.create("Db").args).toEqual(["url"]);
});

test("a factory that gives a promise only now and then is awaited when it does", async () => {
  const factory = jest.fn().mockReturnValueOnce(1).mockReturnValueOnce(2).mockResolvedValueOnce(3);
  const di = container({ Next: { factory: factory.mockRejectedValue(new Error("empty")) } });

  expect([di.create("Next"), await di.createAsync("Next"), await di.createAsync("Next")]).toEqual([1, 2, 3]);
  expect((await rejection(di.createAsync("Next"))).message).toBe("empty");
});
