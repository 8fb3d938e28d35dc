// What a disposal waits for in a stream or a logger's sink, step by step.
import { EventEmitter } from "node:events";
import { PassThrough } from "node:stream";
import Fastify from "fastify";
import { container, idle, stateOf } from "../support/journal";

function disposing(instance: unknown, wiring = {}): Promise<void> {
  const di = container({ It: { factory: () => instance, singleton: true, ...wiring } });
  di.create("It");
  return di.dispose();
}

describe("a sink like pino's", () => {
  const sink = (fields: object) =>
    Object.assign(
      new EventEmitter(),
      { flushSync() {}, end: jest.fn(), ref: jest.fn(), writable: true },
      fields,
    );

  test.each([
    [{ _opening: true }, "ready", { _opening: false }],
    [{ ready: false }, "ready", { ready: true }],
    [{ ready: false }, "close", { destroyed: true }],
  ])("with %p is not ended before %s", async (before, event, after) => {
    const it = sink(before);
    const disposal = disposing(it, { dispose: "end" });
    await idle();
    it.emit(event);
    await idle();

    expect(it.end).not.toHaveBeenCalled();

    Object.assign(it, after).emit(event);

    expect([await stateOf(disposal), it.end.mock.calls.length]).toEqual(["fulfilled", 1]);
  });

  test.each([
    [{ _ending: true }, "finish", { writableFinished: true }],
    [{ writable: false }, "close", { destroyed: true }],
  ])("with %p keeps the process alive until %s", async (ending, event, after) => {
    const it = sink(ending);
    const disposal = disposing(it, { dispose: "end" });

    expect([await stateOf(disposal), it.ref.mock.calls.length]).toEqual(["pending", 1]);

    Object.assign(it, after).emit(event);

    expect(await stateOf(disposal)).toBe("fulfilled");
  });

  test("that fails while it ends makes dispose() reject", async () => {
    const it = sink({ _ending: true });
    const disposal = disposing(it, { dispose: "end" });
    await idle();
    it.emit("error", new Error("disk full"));

    expect(await stateOf(disposal)).toBe("rejected");
  });
});

test.each([
  ["data", (stream) => stream.on("data", () => {}).pause()],
  ["readable", (stream) => stream.on("readable", () => {})],
])("a stream with a %s listener is waited for until it has been read", async (_, listen) => {
  const stream = new PassThrough();
  listen(stream).write("last words");
  const disposal = disposing(stream);

  expect(await stateOf(disposal)).toBe("pending");
  expect(String(stream.read())).toBe("last words");

  await disposal;
});

test("a stream whose disposer does not end it is not waited for", async () => {
  expect(await stateOf(disposing(new PassThrough().resume(), { dispose: "cork" }))).toBe("fulfilled");
});

test("Fastify's close() still takes a callback during a disposal, and is its own again afterwards", async () => {
  const app = Fastify();
  const { close } = app;
  let returned: unknown;
  const dispose = () => new Promise<void>((resolve) => (returned = app.close(resolve)));
  await disposing({ app }, { dispose });

  expect([returned instanceof Promise, app.close]).toEqual([false, close]);
});
