// Each server, on the packed package, with a container and with a compiled one.
import { wirefold } from "../cli/command";
import { output, project } from "../support/packed";

const scoped = (dependencies: unknown[]) =>
  `export const wiring = { lifetime: "scoped", dependencies: ${JSON.stringify(dependencies)}, dispose: "close" };`;

const FILES = {
  "package.json": `{ "type": "module" }`,
  "wirefold.config.json": `{ "libraries": "lib", "scopeValues": ["request", "response", "user"] }`,
  "lib/cache.js": `${scoped(["@Now"])}
    export default class Cache {
      constructor(now) { this.now = now; }
      close() { log.push("cache closed, and is still the current one: " + (this.now.cache() === this)); }
    }`,
  "lib/account.js": `${scoped(["@user", "@Now"])}
    export default class Account {
      constructor(user, now) { Object.assign(this, { user, now }); }
      close() { log.push("account closed for " + this.now.account().user); }
    }`,
  "lib/now.js": `
    export const wiring = { singleton: true, dependencies: { cache: { lazy: "@Cache" }, account: { lazy: "@Account" } } };
    export default class Now { constructor(getters) { Object.assign(this, getters); } }`,
  "main.js": `
    import { once } from "node:events";
    import { createServer } from "node:http";
    import { setTimeout } from "node:timers/promises";
    import express from "express";
    import Fastify from "fastify";
    import Koa from "koa";
    import Container from "wirefold";
    import * as forExpress from "wirefold/express";
    import * as forFastify from "wirefold/fastify";
    import * as forFetch from "wirefold/fetch";
    import * as forKoa from "wirefold/koa";
    import open from "./wiring.js";

    async function signIn(di, holder) {
      holder.first = di.create("Cache");
      await setTimeout(1);
      holder.di = holder.di.scope({ user: "Ada" });
    }

    async function answer(di, holder) {
      await setTimeout(1);
      const now = di.create("Now");
      return [now.account().user, now.cache() === holder.first, di.currentScope() === holder.di].join();
    }

    async function ask(listener) {
      const server = createServer(listener).listen(0, "127.0.0.1");
      await once(server, "listening");
      const text = await (await fetch("http://127.0.0.1:" + server.address().port)).text();
      server.close().closeAllConnections();
      return text;
    }

    const servers = {
      Express: (di) => ask(express()
        .use(forExpress.scopePerRequest(di), (request, _response, next) => signIn(di, request).then(next, next))
        // Passing the middleware again keeps the nested scope.
        .use(forExpress.scopePerRequest(di), async (request, response) => response.send(await answer(di, request)))),
      async Fastify(di) {
        const app = Fastify().register(forFastify.scopePerRequest(di));
        await app.addHook("preHandler", (request) => signIn(di, request)).get("/", (request) => answer(di, request)).ready();
        return ask(app.routing);
      },
      Koa: (di) => ask(new Koa()
        .use(forKoa.scopePerRequest(di))
        .use((context, next) => signIn(di, context).then(next))
        .use(async (context) => (context.body = await answer(di, context)))
        .callback()),
      async fetch(di) {
        const handle = forFetch.scopePerRequest(di, async (request) => {
          await signIn(di, request);
          async function* body() { yield Buffer.from(await answer(di, request)); }
          return new Response(ReadableStream.from(body()));
        });
        return (await handle(new Request("http://test"))).text();
      },
    };

    const results = {};
    for (const [name, serve] of Object.entries(servers)) {
      globalThis.log = [];
      const di = process.argv[2] === "compiled" ? open() : new Container([], { config: "wirefold.config.json" });
      const text = await serve(di);
      for (let tries = 0; log.length < 2 && tries < 400; tries++) await setTimeout(5);
      results[name] = [text, ...log];
    }
    console.log(JSON.stringify(results));`,
  "react.js": `
    import { createElement } from "react";
    import { renderToReadableStream } from "react-dom/server.edge";
    import { ContainerProvider, useInject } from "wirefold/react";
    import Now from "./lib/now.js";
    import open from "./wiring.js";

    async function render(references, show) {
      const Show = () => show(useInject(references));
      const page = createElement(ContainerProvider, { container: open().scope({ user: "Ada" }) }, createElement(Show));
      return renderToReadableStream(page, { onError() {} }).then((stream) => new Response(stream).text(), (error) => error.message);
    }

    console.log(await render("@Account", ({ user }) => user));
    console.log(await render({ now: Now, ticket: "@Ticket" }, ({ now, ticket }) => (now instanceof Now) + " " + ticket));
    console.log(await render(["Account"], String));`,
  "lib/ticket.js": `export default async () => "waited";`,
};

let dir: string;

beforeAll(async () => {
  dir = project(FILES, ["express", "fastify", "koa", "react", "react-dom"]);
  expect(await wirefold(dir, "compile --out wiring.js")).toMatchObject({ status: 0 });
});

test.each(["scanned", "compiled"])(
  "with a %s container, later handlers and disposers see the nested scope of an earlier one",
  async (kind) => {
    const seen = [
      "Ada,true,true",
      "account closed for Ada",
      "cache closed, and is still the current one: true",
    ];

    expect(JSON.parse(await output(dir, ["main.js", kind]))).toEqual({
      Express: seen,
      Fastify: seen,
      Koa: seen,
      fetch: seen,
    });
  },
);

test(`with a compiled container, useInject takes classes and "@key", waits, and refuses the rest`, async () => {
  expect((await output(dir, ["react.js"])).split("\n")).toEqual([
    "Ada",
    "true waited",
    expect.stringContaining(`takes only classes and "@key"`),
  ]);
});
