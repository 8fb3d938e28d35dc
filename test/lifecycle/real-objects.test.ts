import { once } from "node:events";
import { createWriteStream, mkdtempSync, readFileSync, rmSync } from "node:fs";
import http from "node:http";
import net from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PassThrough, Writable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { createGunzip, createGzip, gunzipSync } from "node:zlib";
import Bluebird from "bluebird";
import pino from "pino";
import winston from "winston";
import { rejection } from "../support/errors";
import { container, deferred, journal } from "../support/journal";

const dir = mkdtempSync(join(tmpdir(), "wirefold-streams-"));
afterAll(() => rmSync(dir, { recursive: true }));

let files = 0;
const newFile = () => join(dir, `${files++}.log`);
const LINES = Array.from({ length: 1000 }, (_, line) => `line ${line}\n`);

/** Builds one shared instance, uses it, and disposes it. */
async function use(factory, action, wiring = {}) {
  const di = container({ It: { factory, lifetime: "singleton", ...wiring } });
  const instance = di.scope().create("It");
  await action(instance, di);
  await di.dispose();
  return instance;
}

const writeLines = (stream) => LINES.forEach((line) => stream.write(line));

describe("a stream", () => {
  test.each([
    ["the default disposer", {}],
    ["the default disposer, in a scope", { lifetime: "scoped" }],
    ["end", { dispose: "end" }],
    ["close", { dispose: "close" }],
    ["a function", { dispose: (stream) => void stream.end() }],
  ])("has all its lines on disk after %s", async (_, wiring) => {
    const file = newFile();
    await use(() => createWriteStream(file), writeLines, wiring);

    expect(readFileSync(file, "utf8")).toBe(LINES.join(""));
  });

  test("is followed through a pipe", async () => {
    const file = newFile();
    const zipped = () => {
      const gzip = createGzip();
      gzip.pipe(createWriteStream(file));
      return gzip;
    };
    await use(zipped, writeLines);

    expect(gunzipSync(readFileSync(file)).toString()).toBe(LINES.join(""));
  });

  test("that is a socket sends all that was written", async () => {
    const received = deferred();
    const server = net.createServer(async (socket) => received.resolve((await socket.toArray()).join("")));
    await once(server.listen(0, "127.0.0.1"), "listening");

    await use(() => net.connect((server.address() as net.AddressInfo).port, "127.0.0.1"), writeLines);

    expect(await received.promise).toBe(LINES.join(""));
    server.close();
  });

  test("that nobody reads is destroyed, and holds nothing up", async () => {
    const stream = await use(() => new PassThrough({ highWaterMark: 1 }), writeLines);

    expect(stream.destroyed).toBe(true);
  });

  test.each([
    ["is paused", (stream) => stream.pause()],
    ["has lost its pipe", (stream) => stream.unpipe(stream.pipe(new Writable()))],
    ["is piped to one that nobody reads", (stream) => stream.pipe(new PassThrough({ highWaterMark: 1 }))],
  ])("that %s holds nothing up", async (_, prepare) => {
    const stream = await use(
      () => new PassThrough({ highWaterMark: 1 }),
      (given) => (prepare(given), writeLines(given)),
    );

    expect(stream.destroyed).toBe(true);
  });

  test("gives a slow reader all that was written", async () => {
    const read: string[] = [];
    const readSlowly = async (stream) => {
      for await (const line of stream) read.push(await sleep(1, line));
    };
    let reading;
    await use(
      () => new PassThrough({ objectMode: true }),
      (stream) => {
        reading = readSlowly(stream);
        for (const line of ["a", "b", "c"]) stream.write(line);
      },
    );
    await reading;

    expect(read).toEqual(["a", "b", "c"]);
  });

  test.each([
    ["a socket that was never connected", () => new net.Socket()],
    ["a decompressor that got no input", () => createGunzip().resume()],
  ])("that is %s is no failure", async (_, factory) => {
    expect((await use(factory, () => {})).destroyed).toBe(true);
  });

  test.each(["end", "destroy"])("on which %s() has been called is no failure", async (method) => {
    const stream = await use(
      () => createWriteStream(newFile()),
      (given) => once(given[method](), "close"),
    );

    expect(stream.closed).toBe(true);
  });

  test("whose last write fails makes dispose() reject", async () => {
    const full = new Error("disk full");
    const failing = () => new Writable({ write: (_chunk, _encoding, done) => void setImmediate(done, full) });

    expect((await rejection(use(failing, writeLines))).errors).toEqual([full]);
  });

  test("keeps a disposer that its own class has", async () => {
    class Custom extends PassThrough {
      override async [Symbol.asyncDispose]() {
        this.write("last");
      }
    }
    const stream = await use(
      () => new Custom(),
      () => {},
    );

    expect([stream.writableEnded, String(stream.read())]).toEqual([false, "last"]);
  });

  test.each([{}, { dispose: "end" }])("that is standard output stays open, with %p", async (wiring) => {
    const stdout = await use(
      () => process.stdout,
      () => {},
      wiring,
    );

    expect([stdout.writableEnded, stdout.destroyed]).toEqual([false, false]);
  });
});

describe("a logger with dispose: end has all its lines on disk", () => {
  const linesIn = (file) => readFileSync(file, "utf8").trim().split("\n").length;

  test("winston", async () => {
    const filename = newFile();
    const factory = () => winston.createLogger({ transports: [new winston.transports.File({ filename })] });
    await use(factory, (logger) => LINES.forEach((line) => logger.info(line)), { dispose: "end" });

    expect(linesIn(filename)).toBe(1000);
  });

  test.each([
    ["destination", (dest) => pino.destination({ dest, sync: false })],
    ["transport", (destination) => pino.transport({ target: "pino/file", options: { destination } })],
  ])("pino's %s", async (_, open) => {
    const file = newFile();
    await use(() => open(file), writeLines, { dispose: "end" });

    expect(linesIn(file)).toBe(1000);
  });
});

describe("a server", () => {
  test.each([
    ["has sent nothing", {}, ""],
    ["has sent nothing", { dispose: "close" }, ""],
    [
      "was upgraded",
      { dispose: "close" },
      "GET / HTTP/1.1\r\nHost: a\r\nConnection: Upgrade\r\nUpgrade: chat\r\n\r\n",
    ],
  ])("is not held up by a connection that %s, with %p", async (_, wiring, sent) => {
    let accepted;
    const connect = async (server) => {
      await once(server.listen(0, "127.0.0.1"), "listening");
      net.connect(server.address().port, "127.0.0.1").resume().write(sent);
      const args = await once(server, sent ? "upgrade" : "connection");
      accepted = args[sent ? 1 : 0];
    };
    const server = await use(() => http.createServer(), connect, wiring);

    expect([server.listening, accepted.destroyed]).toEqual([false, !sent]);
    accepted.destroy();
  });

  test.each([
    ["the default disposer", {}, false],
    ["close", { dispose: "close" }, false],
    ["a function", { dispose: (server) => server.close() }, false],
    ["the default disposer, closed by a listener", {}, true],
    ["close, closed by a listener", { dispose: "close" }, true],
  ])(
    "answers the request under way before the database closes, with %s",
    async (_, wiring, isClosedEarly) => {
      const { log, part } = journal();
      const arrived = deferred();
      const factory = () =>
        http.createServer(async (_request, response) => {
          arrived.resolve();
          await sleep(20);
          log.push("answer");
          response.end("ok");
        });
      const di = container({
        Db: part("Db"),
        Http: { factory, dependencies: ["@Db"], singleton: true, ...wiring },
      });
      const server = di.create("Http");
      if (isClosedEarly) di.on("disposing", () => server.close());
      // Were the kept-alive connection left to time out, this test would too.
      server.keepAliveTimeout = 600_000;
      await once(server.listen(0, "127.0.0.1"), "listening");
      const agent = new http.Agent({ keepAlive: true });
      http.get({ host: "127.0.0.1", port: server.address().port, agent }, (response) => response.resume());
      await arrived.promise;

      await di.dispose();

      expect(log).toEqual(["new Db", "answer", "dispose Db"]);
    },
  );

  test.each([http, net])("that never listened is no failure", async (module) => {
    expect(
      (
        await use(
          () => (module as any).createServer(),
          () => {},
        )
      ).listening,
    ).toBe(false);
  });
});

describe("a thenable", () => {
  test("from init, a listener or a disposer is awaited", async () => {
    const log: string[] = [];
    const step = (name) => () => Bluebird.delay(2).then(() => log.push(name));
    const di = container({
      Db: { factory: () => ({}), init: step("open"), dispose: step("close"), singleton: true },
      App: { factory: () => log.push("app"), dependencies: ["@Db"], singleton: true },
    });

    await di.on("ready", step("ready")).on("disposing", step("disposing")).start();
    await di.dispose();

    expect(log).toEqual(["open", "app", "ready", "disposing", "close"]);
  });

  test("that rejects fails the start", async () => {
    const refused = new Error("refused");
    const di = container({
      Db: { factory: () => ({}), init: () => Bluebird.reject(refused), singleton: true },
    });

    expect(await rejection(di.start())).toBe(refused);
  });

  test("that is the instance itself, from a method that chains, is not run", () => {
    class Query {
      then = jest.fn();
      where() {
        return this;
      }
    }

    expect(container({ Query: { class: Query, init: "where" } }).create("Query").then).not.toHaveBeenCalled();
  });
});

describe.each(["singleton", "scoped"])("a %s proxy has no disposer", (lifetime) => {
  const strict = () =>
    new Proxy({ port: 80 }, { get: (target, name: any) => target[name] ?? JSON.parse(`${name}`) });
  const remote = () =>
    new Proxy({}, { get: (_, name) => (name === "port" ? 80 : () => new Promise(() => {})) });

  test.each([
    ["that throws at unknown names", strict],
    ["that answers every name", remote],
  ])("%s", async (_, make) => {
    class Wrapped {
      constructor() {
        return make();
      }
    }
    const di = container({ Made: { factory: make, lifetime }, Built: { class: Wrapped, lifetime } });
    await di.start();

    // Often enough for the keys to get resolvers.
    const ports = Array.from({ length: 120 }, () =>
      ["Made", "Built"].map((key) => di.scope().create(key).port),
    );

    expect(new Set(ports.flat())).toEqual(new Set([80]));
    await expect(di.dispose()).resolves.toBeUndefined();
  });
});
