// What a disposal waits for in a stream, step by step.
import { EventEmitter } from "node:events";
import net from "node:net";
import { Duplex, PassThrough, Readable, Writable } from "node:stream";
import { failure, settled, unwatched } from "../support/clock";
import { container, idle, stateOf } from "../support/journal";

function disposing(instance: unknown, wiring = {}): Promise<void> {
  const di = container({ It: { factory: () => instance, singleton: true, ...wiring } });
  di.create("It");
  return unwatched(di.dispose());
}

/** A stream whose first write ends only when `finishWrite` is called. */
function slow(options = {}, Stream: any = Writable) {
  const stream = new Stream({
    ...options,
    read() {},
    write: (_chunk, _encoding, done) => (stream.finishWrite = done),
  });
  return stream;
}

function written(stream) {
  stream.write("last words");
  return stream;
}

describe("a writable stream", () => {
  test.each([
    ["closes by itself", () => slow()],
    ["does not close by itself", () => slow({ autoDestroy: false })],
    ["can be read too", () => slow({}, Duplex)],
    ["is waiting for something else", () => Object.assign(slow(), { pending: true })],
  ])("that %s is destroyed only after its last write", async (_, open) => {
    const stream = written(open());
    const disposal = disposing(stream);

    expect([await stateOf(disposal), stream.destroyed]).toEqual(["pending", false]);

    stream.finishWrite();

    await settled(disposal);
    expect([stream.writableFinished, stream.destroyed]).toEqual([true, true]);
  });

  test("that is destroyed meanwhile is waited for no longer", async () => {
    const stream = written(slow());
    const disposal = disposing(stream);
    await idle();
    stream.destroy();

    expect(await stateOf(disposal)).toBe("fulfilled");
  });

  test.each([
    ["ended", (stream) => stream.end()],
    ["destroyed", (stream) => stream.destroy()],
  ])("that its user has %s is not ended again", async (_, close) => {
    const stream = close(new Writable());
    const end = jest.spyOn(stream, "end");

    await settled(disposing(stream));
    expect(end).not.toHaveBeenCalled();
  });

  test("that failed after its end(), and does not close by itself, makes dispose() reject", async () => {
    const full = new Error("disk full");
    const stream = written(slow({ autoDestroy: false })).on("error", () => {});
    stream.end().finishWrite(full);
    await idle();

    expect((await failure(disposing(stream))).errors).toEqual([full]);
  });

  test("that fails after its disposal does not end the process", async () => {
    const stream = written(slow());
    const disposal = disposing(stream, { dispose: "end" });
    await idle();
    stream.finishWrite();
    await settled(disposal);

    expect(() => stream.emit("error", new Error("too late"))).not.toThrow();
  });

  test("that has failed makes dispose() reject with its error", async () => {
    const full = new Error("disk full");
    const stream = new Writable().on("error", () => {}).destroy(full);
    await idle();

    expect((await failure(disposing(stream))).errors).toEqual([full]);
  });

  test.each([
    ["the default disposer", {}, "fulfilled"],
    ["a disposer of the user's", { dispose: "end" }, "rejected"],
  ])("whose input is cut short by %s, with %p, leaves dispose() %s", async (_, wiring, state) => {
    const cutShort = Object.assign(new Error("unexpected end of file"), { code: "Z_BUF_ERROR" });
    const stream = written(slow());
    const disposal = disposing(stream, wiring);
    await idle();
    stream.finishWrite(cutShort);

    expect(await stateOf(disposal)).toBe(state);
  });

  test("has the disposer that it was given called once, and stays as that leaves it", async () => {
    const stream = new Writable({ autoDestroy: false });
    const dispose = jest.fn(() => stream.end());

    await settled(disposing(stream, { dispose }));
    expect([dispose.mock.calls.length, stream.destroyed]).toEqual([1, false]);
  });

  test.each([
    ["itself", (dispose) => Object.assign(new Writable(), { [Symbol.asyncDispose]: dispose })],
    [
      "itself, for Symbol.dispose",
      (dispose) =>
        Object.assign(new Writable(), { [Symbol.asyncDispose]: undefined, [Symbol.dispose]: dispose }),
    ],
    [
      "its class, below one that has a cork() of its own",
      (dispose) => {
        class Base extends Writable {}
        class Corked extends Base {
          override cork() {}
        }
        Base.prototype[Symbol.asyncDispose] = dispose;
        return new Corked();
      },
    ],
  ])("is not ended if it has a disposer on %s", async (_, open) => {
    const dispose = jest.fn();
    const stream = open(dispose);

    await settled(disposing(stream));
    expect([dispose.mock.calls.length, stream.writableEnded]).toEqual([1, false]);
  });

  test.each(["stdout", "stderr"] as const)("that is a worker's %s stays open", async (name) => {
    const stream = new Writable();
    const replaced = jest.spyOn(process, name, "get").mockReturnValue(stream as never);
    try {
      await settled(disposing(stream));
    } finally {
      replaced.mockRestore();
    }

    expect(stream.writableEnded).toBe(false);
  });

  test("that Node marks as standard output stays open, though process.stdout has been replaced", async () => {
    const stream = Object.assign(new Writable(), { _isStdio: true });

    await settled(disposing(stream));
    expect(stream.writableEnded).toBe(false);
  });
});

test("a readable stream is destroyed", async () => {
  const stream = new Readable();

  await settled(disposing(stream));
  expect(stream.destroyed).toBe(true);
});

describe("a socket", () => {
  test("that has nothing to send need not connect first", async () => {
    const socket = net.connect({ host: "localhost", port: 1, lookup() {} });
    const end = disposing(socket, { dispose: "end" });

    expect(await stateOf(end).finally(() => socket.destroy())).toBe("fulfilled");
  });

  test("that has something to send is waited for while it connects", async () => {
    const socket = written(net.connect({ host: "localhost", port: 1, lookup() {} }));
    const end = disposing(socket, { dispose: "end" });

    expect(await stateOf(end).finally(() => socket.on("error", () => {}).destroy())).toBe("pending");
  });
});

describe.each([
  ["a stream", { connecting: undefined, pending: true }],
  ["a connected socket", { connecting: false, pending: false }],
])("%s with nothing left to write", (_, fields) => {
  test("is waited for until it has finished", async () => {
    let finish;
    const disposal = disposing(Object.assign(new Writable({ final: (done) => (finish = done) }), fields));

    expect(await stateOf(disposal)).toBe("pending");
    finish();
    await settled(disposal);
  });
});

describe("a transform", () => {
  const full = () => written(written(new PassThrough({ highWaterMark: 1 })));

  test.each([
    ["nobody reads", () => {}],
    ["is piped to one that nobody reads", (stream) => stream.pipe(new PassThrough({ highWaterMark: 1 }))],
  ])("that %s is not waited for", async (_, prepare) => {
    const stream = full();
    prepare(stream);

    await settled(disposing(stream));
    expect(stream.destroyed).toBe(true);
  });

  test.each([
    ["directly", (stream, file) => stream.pipe(file)],
    ["through another", (stream, file) => stream.pipe(new PassThrough()).pipe(file)],
    [
      "beside one that nobody reads",
      (stream, file) => [new PassThrough(), file].map((to) => stream.pipe(to)),
    ],
  ])("that is piped to a file %s is waited for until that is written", async (_, connect) => {
    const [stream, file] = [new PassThrough(), slow()];
    connect(stream, file);
    const disposal = disposing(written(stream));

    expect(await stateOf(disposal)).toBe("pending");

    file.finishWrite();

    await settled(disposal);
    expect(file.writableFinished).toBe(true);
  });

  test("may be piped to something that only has write() and end(), such as a response", async () => {
    const response = Object.assign(new EventEmitter(), { write: jest.fn(), end: jest.fn() });
    const stream = new PassThrough();
    stream.pipe(response as never);

    await settled(disposing(written(stream)));
    expect([response.write.mock.calls.join(), response.end.mock.calls.length]).toEqual(["last words", 1]);
  });

  test("may be piped to an emitter that is not Node's, and leaves that as it was", async () => {
    const names = ["on", "once", "prependListener", "removeListener", "emit", "write", "end"];
    const sink = Object.fromEntries(names.map((name) => [name, jest.fn(() => true)]));
    const stream = new PassThrough();
    stream.pipe(sink as never);

    await settled(disposing(written(stream)));
    expect([Object.keys(sink), sink.end.mock.calls.length]).toEqual([names, 1]);
  });

  test("leaves no listener on a destination that lives on", async () => {
    const [stream, log] = [new PassThrough(), new Writable({ write: (_chunk, _encoding, done) => done() })];
    stream.pipe(log, { end: false });

    await settled(disposing(written(stream)));
    await idle();
    expect(log.eventNames()).toEqual([]);
  });

  test("that flows with no listener is waited for", async () => {
    let flush;
    const stream = new PassThrough({ flush: (done) => (flush = done), autoDestroy: false }).resume();
    const disposal = disposing(stream);

    expect(await stateOf(disposal)).toBe("pending");
    flush();
    await settled(disposal);
  });

  test("is waited for no longer once its reader has left", async () => {
    const stream = full();
    stream.pipe(slow({ highWaterMark: 1 }));
    const disposal = disposing(stream);

    expect(await stateOf(disposal)).toBe("pending");
    stream.unpipe();
    await settled(disposal);
  });

  test.each([
    ["directly", (stream) => stream],
    ["through another", (stream) => stream.pipe(new PassThrough({ highWaterMark: 1 }))],
  ])("makes dispose() reject if the file that it is piped to, %s, fails", async (_, through) => {
    const [stream, file] = [new PassThrough({ highWaterMark: 1 }), slow({ highWaterMark: 1 })];
    through(stream).pipe(file.on("error", () => {}));
    for (let line = 0; line < 9; line++) written(stream);
    const disposal = disposing(stream);

    expect(await stateOf(disposal)).toBe("pending");
    file.finishWrite(new Error("disk full"));
    expect((await failure(disposal)).message).toBe("Disposal failed: disk full");
  });

  test.each([
    ["its only data listener is removed", "data", (stream, reader) => stream.off("data", reader)],
    ["all data listeners are removed", "data", (stream) => stream.removeAllListeners("data")],
    ["its only readable listener is removed", "readable", (stream, reader) => stream.off("readable", reader)],
  ])("that is paused is waited for no longer once %s", async (_, event, leave) => {
    const reader = () => {};
    const stream = full().pause().on(event, reader);
    const disposal = disposing(stream);

    expect(await stateOf(disposal)).toBe("pending");
    leave(stream, reader);
    expect(await stateOf(disposal)).toBe("fulfilled");
  });

  test("is waited for no longer once the one that it is piped to has lost its reader", async () => {
    const [stream, reader] = [written(written(full())), () => {}];
    const last = stream.pipe(full().pause().on("data", reader));
    const disposal = disposing(stream);

    expect(await stateOf(disposal)).toBe("pending");
    last.off("data", reader);
    expect(await stateOf(disposal)).toBe("fulfilled");
  });

  test("that flows with no listener is waited for no longer once it is paused", async () => {
    const stream = new PassThrough({ flush() {} }).resume();
    const disposal = disposing(stream);

    expect(await stateOf(disposal)).toBe("pending");
    stream.pause();
    expect(await stateOf(disposal)).toBe("fulfilled");
  });

  test("that does not close by itself is waited for until its last words are read", async () => {
    const stream = written(new PassThrough({ autoDestroy: false }).on("readable", () => {}));
    const disposal = disposing(stream);

    expect(await stateOf(disposal)).toBe("pending");
    stream.read();
    expect(await stateOf(disposal)).toBe("fulfilled");
  });

  test("is waited for no longer once it is destroyed", async () => {
    const stream = full().on("readable", () => {});
    const disposal = disposing(stream);
    await idle();
    stream.destroy();

    expect(await stateOf(disposal)).toBe("fulfilled");
  });
});

test("a socket's disposal does not wait for where its input is piped to", async () => {
  const [socket, file] = [slow({}, Duplex), written(slow())];
  socket.pipe(file);
  file.end();

  expect(await stateOf(disposing(socket))).toBe("fulfilled");
});

test.each([
  ["flushSync but no on", { flushSync() {}, writable: false }],
  ["on but no flushSync", { on() {}, writable: false }],
])("an object with %s is no logger's sink", async (_, fields) => {
  const end = jest.fn();

  await settled(disposing({ ...fields, end }, { dispose: "end" }));
  expect(end).toHaveBeenCalledTimes(1);
});

test("a proxy that answers every name is taken for no server, sink or stream", async () => {
  const called: unknown[] = [];
  const client = new Proxy({}, { get: (_, name) => () => void called.push(name) });

  await settled(disposing(client, { dispose: "quit" }));
  expect(called).toEqual(["quit"]);
});

test("a proxy that throws at Symbol.asyncDispose is disposed by its Symbol.dispose", async () => {
  const dispose = jest.fn();
  const get = (target, name) => {
    if (name in target) return target[name];
    throw new Error(`Unknown name: ${String(name)}`);
  };

  await settled(disposing(new Proxy({ [Symbol.dispose]: dispose }, { get })));
  expect(dispose).toHaveBeenCalledTimes(1);
});
