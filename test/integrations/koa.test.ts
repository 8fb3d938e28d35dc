import { once } from "node:events";
import { createServer } from "node:http";
import { PassThrough, Readable } from "node:stream";
import { setTimeout } from "node:timers/promises";
import Koa, { type Middleware } from "koa";
import { scopePerRequest } from "../../src/integrations/koa";
import { thrown } from "../support/errors";
import { get, listen, until, working } from "./servers";

function serve(...middleware: Middleware[]) {
  const app = new Koa();
  const errors: any[] = [];
  app.on("error", (error) => errors.push(error));
  for (const each of middleware) app.use(each);
  return listen(createServer(app.callback())).then((server) => ({ ...server, errors }));
}

test("requests that overlap each run inside their own context.di, which has Koa's request and response", async () => {
  const { di, opened, closed } = working();
  const paths = ["/a", "/b", "/c"];
  const server = await serve(scopePerRequest(di), async (context) => {
    const work = context.di.create("Work");
    await until(() => opened.length === paths.length);
    context.body = [
      work === di.create("Work"),
      work.request === context.request,
      work.response === context.response,
    ];
  });

  const answers = await Promise.all(paths.map(async (path) => (await server.fetch(path)).json()));

  expect(answers).toEqual(paths.map(() => [true, true, true]));
  await until(() => closed.length >= paths.length);
  await di.dispose();
  expect(closed.sort()).toEqual(paths);
});

test("the scope outlasts the middleware before it, and one that throws", async () => {
  const { di, closed } = working();
  const server = await serve(
    async (context, next) => {
      await next().catch(() => setTimeout(5));
      context.body = [context.di.create("Work").request.url, ...closed];
    },
    scopePerRequest(di),
    () => di.create("Work") && Promise.reject(new Error("No")),
  );

  expect(await (await server.fetch("/a")).json()).toEqual(["/a"]);
  await until(() => closed.length);
});

test("a streamed body is read inside the scope, which stays open to its end", async () => {
  const { di, closed } = working();
  async function* lines() {
    for (let line = 0; line < 2; line++) {
      yield await setTimeout(5, `${di.create("Work").request.url}${closed};`);
    }
  }
  const server = await serve(scopePerRequest(di), (context) => void (context.body = Readable.from(lines())));

  expect(await (await server.fetch("/a")).text()).toBe("/a;/a;");
  await until(() => closed.length);
});

test.each([
  ["a web stream", (stream: ReadableStream) => stream],
  ["a Response", (stream: ReadableStream) => new Response(stream)],
])("%s is read inside the scope too", async (_what, bodyOf) => {
  const { di, closed } = working();
  let left = 2;
  const pull = async (controller) => {
    await setTimeout(5);
    controller.enqueue(Buffer.from(`${di.create("Work").request.url}${closed};`));
    if (!--left) controller.close();
  };
  const server = await serve(scopePerRequest(di), (context) => {
    context.body = bodyOf(new ReadableStream({ pull }, { highWaterMark: 0 }));
  });

  expect(await (await server.fetch("/a")).text()).toBe("/a;/a;");
  await until(() => closed.length);
});

test("a client that hangs up has its scope disposed, and its handler is told so", async () => {
  const { di, closed } = working();
  const body = new PassThrough();
  body.write("one");
  let code;
  const server = await serve(scopePerRequest(di), (context) => {
    di.create("Work");
    context.body = body;
    void until(() => closed.length).then(() => (code = thrown(() => di.create("Work")).code));
  });

  const socket = server.send(get("/a"));
  await once(socket, "data");
  socket.destroy();

  await until(() => code);
  expect([closed, code]).toEqual([["/a"], "DISPOSED"]);
});

test("a disposer's failure goes to the application's error event, or else to onError with the context", async () => {
  const stuck = new Error("Stuck");
  const { di } = working(() => {
    throw stuck;
  });
  const heard: unknown[] = [];
  const onError = (error, context) => heard.push([error.errors, context.path]);
  const handle = (context) => void (context.body = di.create("Work") && "ok");
  const [plain, own] = [
    await serve(scopePerRequest(di), handle),
    await serve(scopePerRequest(di, { onError }), handle),
  ];

  await Promise.all([plain.fetch("/a"), own.fetch("/b")]);
  await until(() => plain.errors.length && heard.length);

  expect([plain.errors[0].errors, heard, own.errors]).toEqual([[stuck], [[[stuck], "/b"]], []]);
});
