import { output, project } from "./support/packed";
import { filesOf, read } from "./support/pages";

test("the recipes for Express, Fastify, Koa and a former awilix server each greet the visitor of the request", async () => {
  const main = `
    import { once } from "node:events";
    import { app as express } from "./express.js";
    import { app as fastify } from "./fastify.js";
    import { app as koa } from "./koa.js";
    import { app as migrated } from "./awilix/server.js";

    await fastify.ready();
    for (const app of [express, fastify.server, koa, migrated]) {
      const server = app.listen(0, "127.0.0.1");
      await once(server, "listening");
      for (const visitor of ["Ada", "Bob"]) {
        const answer = await fetch("http://127.0.0.1:" + server.address().port, { headers: { visitor } });
        console.log(await answer.text());
      }
      server.close();
    }`;
  const files = { ...filesOf(read("docs/recipes/servers.md")), "package.json": `{ "type": "module" }` };
  const awilix = {
    "awilix/server.js": filesOf(read("docs/migrating.md"))["server.js"],
    "awilix/container.js": `
      import Container from "wirefold";
      export const di = new Container([], { defaults: { infer: "cradle" }, scopeValues: ["currentUser"] })
        .register("greeter", ({ currentUser }) => ({ greet: () => "Hello, " + currentUser }));`,
  };
  const dir = project({ ...files, ...awilix, "main.ts": main }, ["tsx", "express", "fastify", "koa"]);

  expect(await output(dir, ["--import", "tsx", "main.ts"])).toBe("Hello, Ada\nHello, Bob\n".repeat(4).trim());
});
