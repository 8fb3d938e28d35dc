import { setImmediate, setTimeout } from "node:timers/promises";
import Container from "../../src";
import { scopePerRequest } from "../../src/integrations/fetch";
import { rejection, thrown } from "../support/errors";

const request = (path = "/a", init?: RequestInit) => new Request(`http://test${path}`, init);
const bytes = (text: string) => new TextEncoder().encode(text);

/** A container whose scoped `Work` has the path of its request, and notes it when it is disposed. */
function working(onClose: () => unknown = () => {}) {
  const closed: string[] = [];
  const di: Container = new Container().register("Work", {
    factory: ({ url }) => ({
      path: new URL(url).pathname,
      close: async () => (await onClose(), closed.push(new URL(url).pathname)),
    }),
    dependencies: ["@request"],
    lifetime: "scoped",
    dispose: "close",
  });
  return { di, closed };
}

afterEach(() => jest.restoreAllMocks());

test("requests that overlap each have their own scope after an await, until their body has been read", async () => {
  const { di, closed } = working();
  const handle = scopePerRequest(di, async (request) => {
    await setTimeout(2);
    return Response.json([di.create("Work").path, request.di === di.currentScope()]);
  });

  const [a, b] = await Promise.all([handle(request("/a")), handle(request("/b"))]);
  await setImmediate();
  expect(closed).toEqual([]);

  expect([await b.json(), await a.json()]).toEqual([
    ["/b", true],
    ["/a", true],
  ]);
  await di.dispose();
  expect(closed.sort()).toEqual(["/a", "/b"]);
});

test("a handler that hands its request to another wrapped one shares its scope, and keeps it", async () => {
  const { di, closed } = working();
  const inner = scopePerRequest(di, () => Response.json((di.create("Work").seen = true)));
  const outer = scopePerRequest(di, async (request) => {
    await (await inner(request)).text();
    await setImmediate();
    return Response.json([di.create("Work").seen, ...closed]);
  });

  expect(await (await outer(request())).json()).toEqual([true]);
  await setImmediate();
  expect(closed).toEqual(["/a"]);
});

test("a request that is handed on inside a nested scope stays in that scope", async () => {
  const { di } = working();
  const inner = scopePerRequest(di, () => Response.json(di.currentScope()!.inject("@user")));
  const outer = scopePerRequest(di, async (request) => {
    const answer = await request.di.scope({ user: "Ada" }).run(() => inner(request));
    return Response.json([await answer.json(), request.di.create("Work").path]);
  });

  expect(await (await outer(request())).json()).toEqual(["Ada", "/a"]);
});

test("where a request is handed to another container's handler and back, each sees its own scope", async () => {
  const [shop, admin] = [working().di, working().di];
  const seen: unknown[] = [];
  const last = scopePerRequest(shop, ({ di }) => void seen.push(di));
  const middle = scopePerRequest(admin, async (request) => {
    await last(request);
    seen.push(request.di.container);
  });
  const first = scopePerRequest(shop, async (request) => {
    const { di } = request;
    await middle(request);
    return [seen[0] === di, seen[1] === admin, request.di === di];
  });

  expect(await first(request())).toEqual([true, true, true]);
});

test("one Request that is sent twice at once runs in two scopes", async () => {
  const { di } = working();
  const handle = scopePerRequest(di, async () => {
    const work = di.create("Work");
    await setTimeout(2);
    return Response.json([work === di.create("Work"), (work.uses = (work.uses ?? 0) + 1)]);
  });
  const same = request();

  const answers = await Promise.all([handle(same), handle(same)]);

  expect(await Promise.all(answers.map((answer) => answer.json()))).toEqual([
    [true, 1],
    [true, 1],
  ]);
});

test("the handler gets this and the other arguments, and the response keeps its status and headers", async () => {
  const headers = [
    ["set-cookie", "a=1"],
    ["set-cookie", "b=2"],
  ];
  const handle = scopePerRequest(working().di, function (this: unknown, _request, ...rest: unknown[]) {
    return new Response(JSON.stringify([this, ...rest]), { status: 418, statusText: "Teapot", headers });
  });

  const response = await handle.call("server", request(), "env", null);

  expect([response.status, response.statusText, response.headers.getSetCookie()]).toEqual([
    418,
    "Teapot",
    ["a=1", "b=2"],
  ]);
  expect(await response.json()).toEqual(["server", "env", null]);
});

test("a body is read, and cancelled, inside the scope", async () => {
  const { di, closed } = working();
  const seen: string[] = [];
  const source = {
    pull: async (controller) =>
      controller.enqueue(bytes(await setTimeout(1).then(() => di.create("Work").path))),
    cancel: (reason) => void seen.push(reason, di.create("Work").path, ...closed),
  };
  const handle = scopePerRequest(di, () => new Response(new ReadableStream(source, { highWaterMark: 0 })));
  const reader = (await handle(request())).body!.getReader();

  expect(Buffer.from((await reader.read()).value).toString()).toBe("/a");
  await reader.cancel("gone");
  await setImmediate();

  expect([seen, closed]).toEqual([["gone", "/a"], ["/a"]]);
});

test.each([
  ["is being read", (response: Response) => expect(response.text()).rejects.toThrow("Broken")],
  ["is not", () => setTimeout(10)],
])("a body that fails while it %s ends the scope", async (_when, read) => {
  const { di, closed } = working();
  const start = (controller) => void setTimeout(1).then(() => controller.error(new Error("Broken")));
  const handle = scopePerRequest(di, () => di.create("Work") && new Response(new ReadableStream({ start })));

  await read(await handle(request()));
  await setImmediate();

  expect(closed).toEqual(["/a"]);
});

test.each([
  ["has no body", new Response(null, { status: 204 })],
  ["is left to the server, as for Bun's WebSockets", undefined],
])("a response that %s is passed on as it is, and the scope ends at once", async (_what, response) => {
  const { di, closed } = working();

  expect(await scopePerRequest(di, () => di.create("Work") && response)(request())).toBe(response);
  await setImmediate();
  expect(closed).toEqual(["/a"]);
});

test("the scope of a HEAD request ends, though no server reads its body", async () => {
  const { di, closed } = working();
  const handle = scopePerRequest(di, () => Response.json(di.create("Work")));

  const response = await handle(request("/a", { method: "HEAD" }));
  await setImmediate();

  expect([response.headers.get("content-type"), closed]).toEqual(["application/json", ["/a"]]);
});

test("a handler that throws, or rejects, has its scope disposed and its error passed on", async () => {
  const { di, closed } = working();
  const fail = () => {
    throw new Error(di.create("Work").path);
  };

  expect((await rejection(scopePerRequest(di, fail)(request("/a")))).message).toBe("/a");
  expect((await rejection(scopePerRequest(di, async () => fail())(request("/b")))).message).toBe("/b");
  await setImmediate();
  expect(closed).toEqual(["/a", "/b"]);
});

test.each(["before", "while"])("an abort %s the handler runs disposes the scope at once", async (when) => {
  const { di, closed } = working();
  const client = new AbortController();
  const handle = scopePerRequest(di, async () => {
    di.create("Work");
    await setTimeout(10);
    return Response.json([...closed, thrown(() => di.create("Work")).code]);
  });

  if (when === "before") client.abort();
  const response = handle(request("/a", { signal: client.signal }));
  client.abort();

  expect(await (await response).json()).toEqual(["/a", "DISPOSED"]);
  expect(closed).toEqual(["/a"]);
});

test("waitUntil gets a promise of the whole disposal", async () => {
  const { di, closed } = working(() => setTimeout(10));
  const context = {
    waits: [] as Promise<unknown>[],
    waitUntil(work) {
      this.waits.push(work);
    },
  };
  const handle = scopePerRequest(di, (_request, ..._rest: object[]) => Response.json(di.create("Work")));

  await (await handle(request(), { NAME: "env" }, context)).text();
  expect(closed).toEqual([]);
  await Promise.all(context.waits);

  expect([context.waits.length, closed]).toEqual([1, ["/a"]]);
});

test("a disposer's failure goes to the console, or else to onError with the request", async () => {
  const stuck = new Error("Stuck");
  const { di } = working(() => Promise.reject(stuck));
  const logged = jest.spyOn(console, "error").mockImplementation(() => {});
  const heard: unknown[] = [];
  const handler = () => void di.create("Work");

  await scopePerRequest(di, handler)(request("/a"));
  await scopePerRequest(di, handler, { onError: (error, { url }) => heard.push(error.errors, url) })(
    request("/b"),
  );
  await setImmediate();

  expect(logged.mock.calls.map(([error]) => error.errors)).toEqual([[stuck]]);
  expect(heard).toEqual([[stuck], "http://test/b"]);
});

test("check learns of request, and of no response", () => {
  const { di } = working();
  di.register("Reply", { factory: () => 1, dependencies: ["@response"], lifetime: "scoped" });

  scopePerRequest(di, () => new Response());

  expect(di.check().map(({ chain }) => chain[0])).toEqual(["Reply"]);
});

test.each([
  ["no handler", [new Container()], "The handler must be a function"],
  ["a scope", [new Container().scope(), () => {}], "must be a wirefold Container"],
  ["a promise of a container", [Container.load(), () => {}], "await it first"],
  ["a misspelt option", [new Container(), () => {}, { onErorr() {} }], `no option "onErorr"`],
  ["a function for the options", [new Container(), () => {}, () => {}], "must be an object"],
])("%s is refused at once, with a WiringError", (_what, args, text) => {
  const error = thrown(() => Reflect.apply(scopePerRequest, undefined, args));

  expect(error).toBeInstanceOf(Container.WiringError);
  expect(error).toMatchObject({ code: "INVALID", message: expect.stringContaining(text) });
});
