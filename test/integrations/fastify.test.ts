import { connect } from "node:http2";
import Fastify from "fastify";
import { scopePerRequest } from "../../src/integrations/fastify";
import { listen, until, working } from "./servers";

test("every hook and the handler run in one scope, under inject() too", async () => {
  const { di, opened, closed } = working();
  const hooks = ["onRequest", "preParsing", "preValidation", "preHandler", "onSend", "onResponse"];
  const seen: string[] = [];
  const app = Fastify().register(scopePerRequest(di));
  for (const hook of hooks) {
    app.addHook(hook as "onRequest", async (request) => {
      if (di.create("Work") === request.di.create("Work")) seen.push(hook);
    });
  }

  await app.post("/a", async () => "").inject({ method: "POST", url: "/a", body: {} });

  await until(() => closed.length);
  expect(seen).toEqual(hooks);
  expect([opened, closed]).toEqual([["/a"], ["/a"]]);
});

test("the plugin covers the context that registers it and those within, where it may be registered again", async () => {
  const { di, opened } = working();
  const app = Fastify().get("/outside", async (request) => typeof request.di);
  app.register(async (api) => {
    api.register(scopePerRequest(di)).addHook("onRequest", async () => void di.create("Work"));
    api.register(async (inner) => {
      inner
        .register(scopePerRequest(di))
        .get("/inside", async (request) => request.di.create("Work").request.url);
    });
  });

  expect((await app.inject("/outside")).body).toBe("undefined");
  expect((await app.inject("/inside")).body).toBe("/inside");
  expect(opened).toEqual(["/inside"]);
});

test("a disposer's failure goes to the request's logger, where there is one", async () => {
  const { di } = working(() => {
    throw new Error("Stuck");
  });
  const lines: string[] = [];
  const app = Fastify({ logger: { level: "error", stream: { write: (line) => lines.push(line) } } });

  await app
    .register(scopePerRequest(di))
    .get("/", async () => di.create("Work") && "")
    .inject("/");

  await until(() => lines.length);
  expect(lines.map((line) => JSON.parse(line))).toMatchObject([
    { reqId: "req-1", msg: "Disposal failed: Stuck" },
  ]);
});

test("over HTTP/2 each stream's scope ends with it, answered or cancelled", async () => {
  const { di, opened, closed } = working();
  const app = Fastify({ http2: true })
    .register(scopePerRequest(di))
    .all("/*", ({ url }) => di.create("Work") && (url === "/answered" ? "" : new Promise(() => {})));
  const session = connect(await app.listen({ host: "127.0.0.1", port: 0 }));
  try {
    const slow = ["GET", "HEAD"].map((method) =>
      session.request({ ":path": `/${method}`, ":method": method }),
    );
    session.request({ ":path": "/answered" }).resume();
    await until(() => opened.length === 3 && closed.length);
    expect(closed).toEqual(["/answered"]);

    for (const stream of slow) stream.destroy();

    await until(() => closed.length >= 3);
    expect(closed.sort()).toEqual(["/GET", "/HEAD", "/answered"]);
  } finally {
    session.destroy();
    await app.close();
  }
});

test("on a real connection, an onResponse hook has the scope though others come before it", async () => {
  const { di, closed } = working();
  const seen: string[] = [];
  const app = Fastify().register(scopePerRequest(di));
  app.addHook("onResponse", async () => {});
  app.addHook("onResponse", async (request) => void seen.push(request.di.create<any>("Work").request.url));
  await app.get("/a", async (request) => typeof request.di.create("Work")).ready();

  await (await listen(app.server)).fetch("/a");

  await until(() => closed.length);
  expect(seen).toEqual(["/a"]);
});
