/**
 * Node's servers and streams do not close as other objects do. `close()` and `end()` return before the work is done,
 * and a stream's `Symbol.asyncDispose` throws away what is not written yet. They are known by their shape, since this
 * code may be in a bundle that imports nothing of Node.
 */
import { type Callable, type Fields, isFunction, peek } from "../registry/values.js";
import { answersAnything } from "./thenables.js";

type Listener = (error?: unknown) => void;

interface Emitter {
  on(event: string, listener: Listener): unknown;
  removeListener(event: string, listener: Listener): unknown;
}

interface Server extends Emitter {
  readonly listening: boolean;
  /** How many are open. */
  readonly _connections?: number;
  closeIdleConnections?(): void;
}

/** The parsers of an HTTP/1 server's connections. One that was upgraded, as to a WebSocket, has none. */
interface Parsers {
  all(): { readonly socket?: { readonly bytesRead: number; destroy(): void } }[];
}

/** The destination or the transport of a pino logger, which is a stream in name only. */
interface LogSink extends Emitter {
  readonly destroyed: boolean;
  readonly ready?: boolean;
  readonly _opening?: boolean;
  readonly _ending?: boolean;
  readonly writable: boolean;
  readonly writableFinished?: boolean;
  ref?(): void;
}

interface Stream extends Emitter {
  readonly destroyed?: boolean;
  readonly errored?: unknown;
  readonly _transform?: unknown;
  /** Only a socket has it. */
  readonly connecting?: boolean;
  readonly pending?: boolean;
  // The public names for these are missing from the package readable-stream, on which winston and others are built.
  readonly _writableState: {
    readonly ending: boolean;
    readonly finished: boolean;
    readonly errorEmitted: boolean;
    readonly length: number;
  };
  readonly _readableState?: {
    readonly endEmitted: boolean;
    readonly flowing: boolean | null;
    readonly pipes: unknown;
  };
  listenerCount(event: string): number;
  end(): unknown;
}

const symbolIn = (holder: object, description: string): symbol | undefined =>
  Object.getOwnPropertySymbols(holder).find((each) => each.description === description);

/** What another package keeps under a private symbol with this description. */
export function peekSymbol(holder: object, description: string): unknown {
  const symbol = symbolIn(holder, description);
  return symbol && peek(holder, symbol);
}

function has(instance: unknown, name: string): boolean {
  return !!peek(instance, name) && !answersAnything(instance, name);
}

const isServer = (instance: unknown): instance is Server => has(instance, "getConnections");
const isWritable = (instance: unknown): instance is Stream => has(instance, "_writableState");

/**
 * Settles once `isOver`, which these events may bring about. The first emitter is being closed, and keeps its listener
 * for errors, since nobody else is left to hear one. The others may live on, as a log file that all scopes pipe to does.
 */
function until(emitters: Emitter[], events: string[], isOver: () => unknown): unknown {
  let apply: (method: keyof Emitter, to: Emitter[]) => void;
  return (
    isOver() ||
    new Promise<void>((resolve, reject) => {
      // An event may come in the middle of a step, as `unpipe` does just before the error that caused it.
      const look = (): unknown => Promise.resolve().then(() => isOver() && resolve());
      apply = (method, to) => {
        for (const emitter of to) {
          for (const event of events) emitter[method](event, look);
          emitter[method]("error", reject);
        }
      };
      apply("on", emitters);
    }).finally(() => apply("removeListener", emitters.slice(1)))
  );
}

const pipesOf = (stream: Stream): Stream[] => [stream._readableState!.pipes ?? []].flat() as Stream[];

/** The stream, and all that its output passes through. */
const pipeline = (stream: Stream): Stream[] => [
  stream,
  ...(stream._transform ? pipesOf(stream).flatMap(pipeline) : []),
];

/** Whether anything takes what comes out of a transform. What nobody reads never drains. */
function isRead(stream: Stream): boolean {
  const pipes = pipesOf(stream);
  if (pipes.length) return pipes.some((next) => !next._transform || isRead(next));
  return !!(
    stream._readableState!.flowing ||
    stream.listenerCount("data") ||
    stream.listenerCount("readable")
  );
}

/** Settles when all that was written has reached its end, which may be a file behind a `pipe()`. */
async function flushed(stream: Stream): Promise<void> {
  const { _writableState: writable, _readableState: readable } = stream;
  // A socket that has nothing to send need not connect first, which it may never do.
  if (!writable.ending || (stream.connecting !== undefined && stream.pending && !writable.length)) return;
  const destinations = stream._transform ? pipesOf(stream).filter(isWritable) : [];
  const streams = pipeline(stream);
  // A reader that leaves, as winston's transports do once they have finished, shows only by the listener that it removes.
  // In "shape mode", Node does not tell of the removal of an event's last listener.
  for (const each of streams) {
    const mode = symbolIn(each, "shapeMode");
    if (mode) Reflect.set(each, mode, false);
  }
  await until(
    streams,
    ["finish", "end", "close", "pause", "removeListener"],
    () =>
      stream.destroyed ||
      writable.errorEmitted ||
      (stream._transform ? readable!.endEmitted || !isRead(stream) : writable.finished),
  );
  await Promise.all(destinations.map(flushed));
}

/** Whether the method is Node's own for streams, and not one that a subclass has written. */
function isNodesOwn(holder: object | null, method: unknown, name: symbol): boolean {
  if (!holder || (holder as Fields)[name] !== method) return false;
  const isBase =
    Object.hasOwn(holder, name) && (Object.hasOwn(holder, "cork") || Object.hasOwn(holder, "unpipe"));
  return isBase || isNodesOwn(Object.getPrototypeOf(holder) as object | null, method, name);
}

async function closeStream(stream: Stream, dispose: () => unknown, destroys: boolean): Promise<void> {
  if (!destroys) await dispose();
  else if (!stream.destroyed && !stream._writableState.ending) stream.end();
  try {
    await flushed(stream);
  } catch (error) {
    // To a decompressor, our `end()` is input that was cut short.
    if (destroys && peek(error, "code") === "Z_BUF_ERROR") return;
    throw error;
  }
  // One that closed by itself is left alone, unless it failed: its disposer then says why.
  if (destroys && (!stream.destroyed || stream.errored)) await dispose();
}

async function closeServer(server: Server, dispose: () => unknown): Promise<void> {
  // The sessions of an HTTP/2 server are not in this list, and a `net.Server` has none.
  const parsers = peek(server, "updateSettings")
    ? undefined
    : (peekSymbol(server, "http.server.connections") as Parsers | undefined);
  let onSwept: (() => void) | undefined;
  // `close()` drops only the connections that are idle just then, and not those that a browser has opened in advance.
  const sweep = setInterval(() => {
    if (server.listening) return;
    server.closeIdleConnections?.();
    parsers?.all().forEach(({ socket }) => socket?.bytesRead === 0 && socket.destroy());
    // What is left has been upgraded. It is no request, and may stay open for good.
    if (parsers?.all().length === 0) onSwept?.();
  }, 50);
  (sweep as { unref?(): void }).unref?.();
  try {
    try {
      await dispose();
    } catch (error) {
      if (peek(error, "code") !== "ERR_SERVER_NOT_RUNNING") throw error;
    }
    if (server.listening || !server._connections) return;
    await new Promise<unknown>((resolve) => server.on("close", (onSwept = resolve as () => void)));
  } finally {
    clearInterval(sweep);
  }
}

async function closeLogSink(sink: LogSink, dispose: () => unknown): Promise<void> {
  // Until it is ready, `end()` is only put off, and leaves no trace.
  await until([sink], ["ready", "close"], () => sink.destroyed || !(sink._opening || sink.ready === false));
  await dispose();
  if (sink.destroyed || (sink.writable && !sink._ending)) return;
  // A transport's worker does not keep the process alive by itself.
  sink.ref?.();
  await until([sink], ["finish", "close"], () => sink.destroyed || sink.writableFinished);
}

/**
 * Runs `dispose`, which calls the instance's disposer, and gives something to await if there is more to wait for.
 * `symbol` is the name of the method, where that is the default one.
 */
export function close(instance: unknown, dispose: () => unknown, symbol?: symbol): unknown {
  if (isServer(instance)) return closeServer(instance, dispose);
  if (has(instance, "flushSync") && has(instance, "on")) return closeLogSink(instance as LogSink, dispose);
  if (!isWritable(instance)) return dispose();
  // Standard output belongs to the process, even where a factory has returned it. A worker's is not marked as such.
  const { stdout, stderr } = (peek(globalThis, "process") ?? {}) as Fields;
  if (peek(instance, "_isStdio") || instance === stdout || instance === stderr) return undefined;
  const method = symbol && (peek(instance, symbol) as Callable);
  return closeStream(instance, dispose, isFunction(method) && isNodesOwn(instance, method, symbol!));
}
