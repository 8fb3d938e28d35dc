// What a disposal waits for in a server, step by step.
import { EventEmitter, once } from "node:events";
import http from "node:http";
import http2 from "node:http2";
import net from "node:net";
import { failure, pass, settled, unwatched, withStoppedClock } from "../support/clock";
import { container, idle, stateOf } from "../support/journal";

withStoppedClock();

const leftOpen: (() => unknown)[] = [];
afterEach(() => leftOpen.splice(0).forEach((close) => close()));

function disposing(instance: unknown, wiring = {}): Promise<void> {
  const di = container({ It: { factory: () => instance, singleton: true, ...wiring } });
  di.create("It");
  return unwatched(di.dispose());
}

describe("a server", () => {
  const server = (fields = {}) =>
    Object.assign(
      new EventEmitter(),
      {
        listening: true,
        _connections: 1,
        getConnections() {},
        closeIdleConnections: jest.fn(),
        close() {
          this.listening = false;
        },
      },
      fields,
    );

  test("is waited for until its last connection has closed, and idle ones are closed meanwhile", async () => {
    const it = server();
    const disposal = disposing(it, { dispose: "close" });
    await pass(100);

    expect([await stateOf(disposal), it.closeIdleConnections.mock.calls.length]).toEqual(["pending", 2]);

    it.emit("close");

    await settled(disposal);
    expect(jest.getTimerCount()).toBe(0);
  });

  test("that cannot close idle connections is waited for all the same", async () => {
    const disposal = disposing(server({ closeIdleConnections: undefined }), { dispose: "close" });
    await pass(100);

    expect(await stateOf(disposal)).toBe("pending");
  });

  test("whose last request has lost its socket is waited for until that has gone", async () => {
    const parsers = [{ socket: null }];
    const it = server({ [Symbol("http.server.connections")]: { all: () => parsers } });
    const disposal = disposing(it, { dispose: "close" });
    await pass(50);

    expect(await stateOf(disposal)).toBe("pending");
    parsers.pop();
    await pass(50);
    expect(await stateOf(disposal)).toBe("fulfilled");
  });

  test("keeps its idle connections for as long as its disposer lets it listen", async () => {
    const it = server();
    void disposing(it, { dispose: () => new Promise(() => {}) });
    await pass(100);

    expect(it.closeIdleConnections).not.toHaveBeenCalled();
  });

  test.each([
    ["has no connection", { _connections: 0 }],
    ["is left listening by its disposer", { close() {} }],
  ])("that %s is not waited for", async (_, fields) => {
    expect(await stateOf(disposing(server(fields), { dispose: "close" }))).toBe("fulfilled");
  });

  test("whose disposer fails makes dispose() reject", async () => {
    const busy = Object.assign(new Error("busy"), { code: "EBUSY" });
    const disposal = disposing(server(), { dispose: () => Promise.reject(busy) });

    expect((await failure(disposal)).errors).toEqual([busy]);
    expect(jest.getTimerCount()).toBe(0);
  });

  test("needs no timer that can be unreferenced, which jsdom and Deno lack", async () => {
    const bare = jest.spyOn(globalThis, "setInterval").mockReturnValue(0 as never);

    expect(await stateOf(disposing(server({ _connections: 0 }), { dispose: "close" }))).toBe("fulfilled");
    bare.mockRestore();
  });

  test("that is waited for does not keep the process alive by a timer", async () => {
    const setting = jest.spyOn(globalThis, "setInterval");
    void disposing(server(), { dispose: "close" });
    await idle();
    const [{ value: timer }] = setting.mock.results;
    setting.mockRestore();

    expect(timer.hasRef()).toBe(false);
  });
});

describe("a connection to a real server", () => {
  /** Sends `text`, and gives the server's end of the connection once `event` has been emitted. */
  async function connect(server, text: string, event: string): Promise<net.Socket> {
    const accepted = once(server, "connection");
    const seen = once(server, event);
    const client = net.connect(server.address().port, "127.0.0.1").on("error", () => {});
    client.resume().write(text);
    const [[socket]] = await Promise.all([accepted, seen]);
    leftOpen.push(() => [client, socket].forEach((end) => end.destroy()));
    return socket;
  }

  async function listening(server) {
    leftOpen.push(() => server.close());
    await once(server.listen(0, "127.0.0.1"), "listening");
    return server;
  }

  const REQUEST = "GET / HTTP/1.1\r\nHost: a\r\n\r\n";
  const UPGRADE = "GET / HTTP/1.1\r\nHost: a\r\nConnection: Upgrade\r\nUpgrade: chat\r\n\r\n";

  test("is dropped if it has sent nothing, and waited for if its request is under way", async () => {
    const server = await listening(http.createServer());
    const silent = await connect(server, "", "connection");
    const asking = await connect(server, REQUEST, "request");

    const disposal = disposing(server, { dispose: "close" });
    await pass(100);

    expect([silent.destroyed, asking.destroyed, await stateOf(disposal)]).toEqual([true, false, "pending"]);
  });

  test("that was upgraded is left open, and not waited for", async () => {
    const server = await listening(http.createServer());
    const socket = await connect(server, UPGRADE, "upgrade");

    const disposal = disposing(server, { dispose: "close" });
    await pass(50);

    expect([socket.destroyed, await stateOf(disposal)]).toEqual([false, "fulfilled"]);
  });

  test("that was upgraded is waited for by a disposer that waits for it", async () => {
    const server = await listening(http.createServer());
    await connect(server, UPGRADE, "upgrade");

    const disposal = disposing(server, { dispose: () => once(server.close(), "close") });
    await pass(50);

    expect(await stateOf(disposal)).toBe("pending");
  });

  test.each([
    ["a net.Server", () => net.createServer()],
    ["an HTTP/2 server that takes HTTP/1 too", () => http2.createSecureServer({ allowHTTP1: true })],
  ])("is waited for by %s", async (_, create) => {
    const server = await listening(create());
    const socket = await connect(server, "", "connection");

    const disposal = disposing(server, { dispose: "close" });
    await pass(100);

    expect([socket.destroyed, await stateOf(disposal)]).toEqual([false, "pending"]);
  });
});
