import { wirefold } from "../cli/command";
import { output, project } from "../support/packed";

test("the integrations take a compiled container in TypeScript, and its keys through Types", async () => {
  const compilerOptions = {
    module: "nodenext",
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    types: ["node"],
  };
  const typed = project(
    {
      "package.json": `{ "type": "module" }`,
      "tsconfig.json": JSON.stringify({ compilerOptions }),
      "wirefold.config.json": `{ "libraries": "lib", "scopeValues": ["request", "response"] }`,
      "lib/cart.ts": `export const wiring = { lifetime: "scoped" }; export default class Cart { total = 0; }`,
      "main.ts": `
        import express from "express";
        import { createElement } from "react";
        import * as forExpress from "wirefold/express";
        import * as forFetch from "wirefold/fetch";
        import { ContainerProvider, useInject } from "wirefold/react";
        import Cart from "./lib/cart.js";
        import open from "./wiring.js";

        const di = open();
        declare module "wirefold/express" { interface Types { container: typeof di } }

        express().use(forExpress.scopePerRequest(di), (request) => {
          request.di.create("Cart").total.toFixed();
          // @ts-expect-error
          request.di.create("Crat");
        });
        forFetch.scopePerRequest(di, (request) => {
          // @ts-expect-error
          request.di.create("Crat");
          return new Response(request.di.create("Cart").total.toFixed());
        });
        createElement(ContainerProvider, { container: di });
        useInject(Cart).total.toFixed();
        useInject([Cart])[0].total.toFixed();`,
    },
    ["tsx", "@types/express", "@types/node", "@types/react"],
  );
  expect(await wirefold(typed, "compile --out wiring.ts")).toMatchObject({ status: 0 });

  expect(await output(typed, [require.resolve("typescript/bin/tsc")])).toBe("");
});
