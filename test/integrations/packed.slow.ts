import { output, project } from "../support/packed";

const tsc = require.resolve("typescript/bin/tsc");
const tsconfig = (files: string[]) =>
  JSON.stringify({
    compilerOptions: { module: "node16", strict: true, noEmit: true, skipLibCheck: true, types: ["node"] },
    files,
  });

test.concurrent(
  "each integration is one module, imported or required, and needs neither Express nor Fastify to load",
  async () => {
    const dir = project(
      {
        "main.mjs": `
        import { createRequire } from "node:module";
        const require = createRequire(import.meta.url);
        for (const name of ["wirefold/express", "wirefold/fastify", "wirefold/react"]) {
          const [imported, required] = [await import(name), require(name)];
          console.log(Object.keys(required).filter((key) => imported[key] === required[key]).join());
        }`,
      },
      ["react"],
    );

    expect(await output(dir, ["main.mjs"])).toBe(
      "scopePerRequest\nscopePerRequest\nContainerProvider,useInject",
    );
  },
);

// A line under @ts-expect-error fails the compilation if it has no error.
const program = (result: string, wrongKey: string) => `
  import express from "express";
  import Fastify from "fastify";
  import { createElement } from "react";
  import Container, { type Entry } from "wirefold";
  import { scopePerRequest } from "wirefold/express";
  import * as forFastify from "wirefold/fastify";
  import { ContainerProvider, useInject } from "wirefold/react";

  class Cart { total = 0; }
  export interface Library { Cart: Entry<"scoped", typeof Cart> }

  for (const di of [new Container<Library>()]) {
    express().use(scopePerRequest(di, { onError: (error, request) => [error.errors, request.path] }));
    Fastify().register(forFastify.scopePerRequest(di, { onError: (_error, request) => request.id }));
    Fastify({ http2: true }).register(forFastify.scopePerRequest(new Container()));
    for (const container of [di, di.scope({ user: 1 })]) createElement(ContainerProvider, { container });
    // @ts-expect-error
    scopePerRequest(di.scope());
    // @ts-expect-error
    createElement(ContainerProvider, { container: {} });
  }
  express().get("/", (request) => {
    request.di.create${result}("Cart").total.toFixed();
    // @ts-expect-error
    request.di.create${result}("Cart").totl;
    // @ts-expect-error
    request.di.create(${wrongKey});
  });
  Fastify().get("/", (request) => {
    request.di.create${result}("Cart").total.toFixed();
    // @ts-expect-error
    request.di.create${result}("Cart").totl;
  });
  useInject${result}("@Cart").total.toFixed();
  // @ts-expect-error
  useInject${result}("@Cart").totl;
  // @ts-expect-error
  useInject(${wrongKey});`;

test.concurrent("request.di and useInject are typed in CommonJS, with the types of Express 4", async () => {
  const dir = project(
    { "main.cts": program("<Cart>", "undefined"), "tsconfig.json": tsconfig(["main.cts"]) },
    ["@types/express=@types/express4", "@types/node", "@types/react", "fastify"],
  );

  expect(await output(dir, [tsc])).toBe("");
});

test.concurrent(
  "in an ES module, with Express 5, they take their keys from the library merged into Types",
  async () => {
    const merges = ["express", "fastify", "react"].map(
      (name) => `declare module "wirefold/${name}" { interface Types { library: Library } }`,
    );
    const main = [program("", `"@Crat"`), ...merges, `useInject(["@Cart", "$a"])[0].total.toFixed();`].join(
      "\n",
    );
    const dir = project({ "main.mts": main, "tsconfig.json": tsconfig(["main.mts"]) }, [
      "@types/express",
      "@types/node",
      "@types/react",
      "fastify",
    ]);

    expect(await output(dir, [tsc])).toBe("");
  },
);

test.concurrent.each(["cts", "mts"])(
  "wirefold/core, wirefold/koa and wirefold/fetch are typed in a .%s file",
  async (extension) => {
    const main = `
    import Koa from "koa";
    import Container, { type Entry, token } from "wirefold/core";
    import { scopePerRequest } from "wirefold/fetch";
    import * as forKoa from "wirefold/koa";

    class Cart { total = 0; }
    export interface Library { Cart: Entry<"scoped", typeof Cart> }
    declare module "wirefold/koa" { interface Types { library: Library } }
    const di: Container<Library> = new Container<Library>();
    di.create(token<Cart>("Cart")).total.toFixed();

    new Koa().use(forKoa.scopePerRequest(di, { onError: (_error, context) => context.path })).use((context) => {
      context.di.create("Cart").total.toFixed();
      // @ts-expect-error
      context.di.create("Crat");
    });

    const plain: (request: Request) => Promise<Response> = scopePerRequest(di, (request) => {
      // @ts-expect-error
      request.di.create("Crat");
      return new Response(request.di.create("Cart").total.toFixed());
    });
    const own = scopePerRequest(di, async (request: Request & { cf: string }, env: { name: string }) =>
      Response.json([request.cf, env.name]));
    own(Object.assign(new Request("/"), { cf: "" }), { name: "" }).then((response) => response.status);
    // @ts-expect-error
    own(new Request("/"), { name: "" });
    // @ts-expect-error
    scopePerRequest(di.scope(), plain);`;
    const dir = project({ [`main.${extension}`]: main, "tsconfig.json": tsconfig([`main.${extension}`]) }, [
      "@types/koa",
      "@types/node",
    ]);

    expect(await output(dir, [tsc])).toBe("");
  },
);
