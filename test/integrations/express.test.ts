import { AsyncResource } from "node:async_hooks";
import { createServer } from "node:http";
import { setTimeout } from "node:timers/promises";
import { scopePerRequest } from "../../src/integrations/express";
import { listen, until, working } from "./servers";

describe.each(["express4", "express"])("%s", (name) => {
  const express = require(name);

  test("the running scope survives a parser that goes on from the request's own events", async () => {
    const { di } = working();
    const app = express()
      .use(scopePerRequest(di))
      .use((request, _response, next) => request.on("end", next).resume())
      .use((request, response) => response.json(di.currentScope() === request.di));
    async function* slowly() {
      yield Buffer.from("a");
      yield Buffer.from(await setTimeout(20, "b"));
    }

    const server = await listen(createServer(app));

    expect(await (await server.fetch("/", { method: "POST", body: slowly(), duplex: "half" })).json()).toBe(
      true,
    );
  });

  test("passing the middleware again enters the same scope, after a library has lost it", async () => {
    const { di, opened } = working();
    const elsewhere = new AsyncResource("pool");
    const seen: unknown[] = [];
    const note = (_request, _response, next) => {
      seen.push(di.currentScope() && di.create("Work").request.url);
      next();
    };
    const lose = (_request, _response, next) => elsewhere.runInAsyncScope(next);
    const app = express().use(
      scopePerRequest(di),
      note,
      lose,
      note,
      express().use(scopePerRequest(di), note),
    );

    await (await listen(createServer(app))).fetch("/a");

    expect(seen).toEqual(["/a", undefined, "/a"]);
    expect(opened).toEqual(["/a"]);
  });

  test("with two containers both scopes run and end, and request.di is the later one", async () => {
    const [outer, inner] = [working(), working()];
    const app = express().use(scopePerRequest(outer.di), scopePerRequest(inner.di), (request, response) =>
      response.json([outer, inner].map(({ di }) => di.create("Work") === request.di.create("Work"))),
    );

    expect(await (await (await listen(createServer(app))).fetch("/a")).json()).toEqual([false, true]);
    await until(() => outer.closed.length && inner.closed.length);
    expect([outer.closed, inner.closed]).toEqual([["/a"], ["/a"]]);
  });

  test("a request gets its scope after a parser has stopped reading it halfway", async () => {
    const { di, closed } = working();
    const app = express()
      .use(async (request, _response, next) => {
        for await (const _chunk of request) break;
        next();
      })
      .use(scopePerRequest(di), (request, response) => response.json(request.di.create("Work").request.url));

    const response = await (await listen(createServer(app))).fetch("/a", { method: "POST", body: "text" });

    expect(await response.text()).toBe('"/a"');
    await until(() => closed.length);
    expect(closed).toEqual(["/a"]);
  });

  test("error middleware runs in the scope of the handler that failed", async () => {
    const { di } = working();
    const app = express()
      .use(scopePerRequest(di))
      .use(() => {
        throw di.create("Work");
      })
      .use((error, _request, response, _next) => response.json(error === di.create("Work")));

    expect(await (await (await listen(createServer(app))).fetch("/")).json()).toBe(true);
  });
});
