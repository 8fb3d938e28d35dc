import { once } from "node:events";
import { createServer } from "node:http";
import { PassThrough } from "node:stream";
import { setTimeout } from "node:timers/promises";
import Fastify from "fastify";
import Container from "../../src";
import * as forExpress from "../../src/integrations/express";
import * as forFastify from "../../src/integrations/fastify";
import { thrown } from "../support/errors";
import { get, listen, until, working } from "./servers";

interface App {
  /** Awaited before the scope is opened. */
  before?(response): Promise<unknown>;
  /** What it returns is sent, as JSON unless it is a stream. */
  handle(request, response): unknown;
  options?: object;
}

const onExpress = (name: string) => ({
  scopePerRequest: forExpress.scopePerRequest as (di, options?) => unknown,
  serve(di, { before, handle, options }: App) {
    const express = require(name);
    const app = express().set("env", "test");
    if (before) app.use((_request, response, next) => void before(response).then(() => next()));
    app.use(forExpress.scopePerRequest(di, options), express.json(), (request, response, next) => {
      Promise.resolve(handle(request, response))
        .then((result) => (result instanceof PassThrough ? result.pipe(response) : response.json(result)))
        .catch(next);
    });
    return listen(createServer(app));
  },
});

const onFastify = {
  scopePerRequest: forFastify.scopePerRequest as (di, options?) => unknown,
  async serve(di, { before, handle, options }: App) {
    const app = Fastify();
    if (before) app.addHook("onRequest", (_request, reply) => before(reply.raw));
    await app.register(forFastify.scopePerRequest(di, options)).all("/*", handle).ready();
    return listen(app.server);
  },
};

const never = () => new Promise(() => {});
const json = { "content-type": "application/json" };

describe.each([
  ["Express 4", onExpress("express4")],
  ["Express 5", onExpress("express")],
  ["Fastify", onFastify],
])("%s", (_name, { scopePerRequest, serve }) => {
  test("a handler runs inside request.di, which has the request and the response and ends after it", async () => {
    const { di, closed } = working();
    const server = await serve(di, {
      async handle(request, response) {
        const work = await request.di.createAsync("Work");
        await setTimeout(1);
        return [work === di.create("Work"), work.request === request, work.response === response, ...closed];
      },
    });

    expect(await (await server.fetch("/a")).json()).toEqual([true, true, true]);
    await until(() => closed.length);
    await di.dispose();
    expect(closed).toEqual(["/a"]);
  });

  test("requests that overlap each have their own scope", async () => {
    const { di, opened, closed } = working();
    const paths = Array.from({ length: 20 }, (_, index) => `/${index}`);
    const server = await serve(di, {
      async handle() {
        di.create("Work");
        await until(() => opened.length === paths.length);
        return [di.create("Work").request.url];
      },
    });

    const answers = await Promise.all(paths.map(async (path) => (await server.fetch(path)).json()));

    expect(answers.flat()).toEqual(paths);
    await until(() => closed.length >= paths.length);
    expect(closed.sort()).toEqual(paths.sort());
  });

  test.each([
    [
      "throws",
      (error) => {
        throw error;
      },
    ],
    ["rejects", (error) => Promise.reject(error)],
  ])("the scope of a handler that %s is disposed", async (_how, fail) => {
    const { di, closed } = working();
    const server = await serve(di, { handle: () => di.create("Work") && fail(new Error("No")) });

    expect((await server.fetch("/a")).status).toBe(500);
    await until(() => closed.length);
    expect(closed).toEqual(["/a"]);
  });

  test("the scope stays open until a streamed response has ended", async () => {
    const { di, closed } = working();
    const stream = new PassThrough();
    stream.write("one ");
    const server = await serve(di, { handle: () => di.create("Work") && stream });

    const response = await server.fetch("/a");
    await setTimeout(20);
    expect(closed).toEqual([]);
    stream.end("two");

    expect(await response.text()).toBe("one two");
    await until(() => closed.length);
    expect(closed).toEqual(["/a"]);
  });

  test("the running scope survives the parsing of a body that arrives later", async () => {
    const { di } = working();
    const server = await serve(di, { handle: (request) => [request.body, di.currentScope() === request.di] });
    async function* slowly() {
      yield Buffer.from(`{ "a":`);
      yield Buffer.from(await setTimeout(20, "1 }"));
    }

    const response = await server.fetch("/", {
      method: "POST",
      headers: json,
      body: slowly(),
      duplex: "half",
    });

    expect(await response.json()).toEqual([{ a: 1 }, true]);
  });

  test("a client that hangs up has its scope disposed, and its handler can build nothing more in it", async () => {
    const { di, opened, closed } = working();
    let seen;
    const server = await serve(di, {
      async handle(request) {
        di.create("Work");
        await until(() => closed.length);
        const codes = [() => request.di.create("Work"), () => di.create("Work")].map(
          (ask) => thrown(ask).code,
        );
        return (seen = [...codes, di.create("Clock").constructor.name]);
      },
    });

    const socket = server.send(get("/a"));
    await until(() => opened.length);
    socket.destroy();
    await until(() => seen);
    await di.dispose();

    expect(seen).toEqual(["DISPOSED", "DISPOSED", "Clock"]);
    expect(closed).toEqual(["/a"]);
  });

  test("so has one that hangs up in the middle of a streamed response", async () => {
    const { di, closed } = working();
    const stream = new PassThrough();
    stream.write("one");
    const server = await serve(di, { handle: () => di.create("Work") && stream });

    const socket = server.send(get("/a"));
    await once(socket, "data");
    socket.resetAndDestroy();

    await until(() => closed.length);
    expect(closed).toEqual(["/a"]);
  });

  test("and one that hangs up in the middle of its body", async () => {
    const { di } = working();
    const scopes: any[] = [];
    const server = await serve(di, { before: async ({ req }) => void scopes.push(req), handle: never });
    let closings = 0;
    const socket = server.send(
      "POST / HTTP/1.1\r\nHost: test\r\nContent-Type: application/json\r\nContent-Length: 9\r\n\r\n{",
    );
    await until(() => scopes.length);
    // The request's events run inside its scope, which is how this test reaches it.
    scopes[0].once("probe", () => (di.create("Work").close = () => closings++)).emit("probe");

    socket.destroy();

    await until(() => closings);
    await di.dispose();
    expect(closings).toBe(1);
  });

  test("and one that hung up before the scope was opened", async () => {
    const { di, closed } = working();
    const server = await serve(di, {
      before(response) {
        socket.destroy();
        return once(response, "close");
      },
      handle: () => di.create("Work") && never(),
    });

    const socket = server.send(get("/a"));

    await until(() => closed.length);
    expect(closed).toEqual(["/a"]);
  });

  test("and every request that was pipelined on a connection that is lost", async () => {
    const { di, opened, closed } = working();
    const paths = Array.from({ length: 15 }, (_, index) => `/${index}`);
    let listeners;
    const server = await serve(di, {
      handle({ socket }) {
        listeners = socket.listenerCount("close");
        return di.create("Work") && never();
      },
    });

    const socket = server.send(paths.map(get).join(""));
    await until(() => opened.length === paths.length);
    socket.destroy();

    await until(() => closed.length >= paths.length);
    expect(closed.sort()).toEqual(paths.sort());
    // More would get Node's warning of a leak.
    expect(listeners).toBeLessThan(10);
  });

  test("a response's listeners see its own scope, still open, even if it was queued behind another", async () => {
    const { di, opened } = working();
    const seen: string[][] = [];
    const server = await serve(di, {
      async handle({ url }, response) {
        di.create("Work");
        (response.raw ?? response).on("finish", () => seen.push([url, di.create("Work").request.url]));
        if (url === "/slow") await until(() => opened.length === 2).then(() => setTimeout(10));
        return [];
      },
    });

    server.send(get("/slow") + get("/quick"));

    await until(() => seen.length === 2);
    expect(seen).toEqual([
      ["/slow", "/slow"],
      ["/quick", "/quick"],
    ]);
  });

  describe("a disposer that fails", () => {
    const stuck = new Error("Stuck");
    async function failing(options?: object) {
      const { di } = working(() => {
        throw stuck;
      });
      const logged = jest.spyOn(console, "error").mockImplementation(() => {});
      const server = await serve(di, { handle: () => di.create("Work") && [], options });
      expect((await server.fetch("/a")).status).toBe(200);
      return logged.mock.calls;
    }

    test("is reported on the console", async () => {
      const logged = await failing();

      await until(() => logged.length);
      expect(logged.map(([error]) => error.errors)).toEqual([[stuck]]);
    });

    test("or else to onError, with the request", async () => {
      const heard: unknown[] = [];
      const logged = await failing({ onError: (error, request) => heard.push([error.errors, request.url]) });

      await until(() => heard.length);
      expect(heard).toEqual([[[stuck], "/a"]]);
      expect(logged).toEqual([]);
    });

    test("and on the console after all, if onError fails too", async () => {
      const logged = await failing({ onError: () => Promise.reject("No logger") });

      await until(() => logged.length);
      expect(logged.map(([error, failure]) => [error.errors, failure])).toEqual([[[stuck], "No logger"]]);
    });
  });

  test("a request to a disposed container fails, and reaches no handler", async () => {
    const { di } = working();
    const handle = jest.fn();
    const server = await serve(di, { handle });
    await di.dispose();

    expect((await server.fetch("/")).status).toBe(500);
    expect(handle).not.toHaveBeenCalled();
  });

  test("check learns of request and response, also in a frozen container", () => {
    const di = working().di.freeze();
    expect(di.check().map(({ code }) => code)).toEqual(["NOT_FOUND", "NOT_FOUND"]);

    scopePerRequest(di);

    expect(di.check()).toEqual([]);
  });

  test("a wrong container, a misspelt option and a component called request are refused at once", () => {
    const { di } = working();

    expect(thrown(() => scopePerRequest(di.scope())).message).toMatch("must be a wirefold Container");
    expect(thrown(() => scopePerRequest(di, { onErorr() {} })).message).toMatch(`"onError"`);
    expect(thrown(() => scopePerRequest(new Container().register("request", { value: 1 }))).code).toBe(
      "CONFLICT",
    );
    expect(di.check()).toHaveLength(2);
  });
});
