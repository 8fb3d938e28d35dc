/**
 * Node's servers and streams do not close as other objects do. `close()` and `end()` return before the work is done,
 * and a stream's `Symbol.asyncDispose` throws away what is not written yet. They are known by their shape, since this
 * code may be in a bundle that imports nothing of Node.
 */
import { type Callable, type Fields, isFunction, peek } from "../registry/values.js";
import { answersAnything } from "./thenables.js";

interface Emitter {
  on(event: string, listener: (error?: unknown) => void): unknown;
}

interface Server extends Emitter {
  readonly listening: boolean;
  /** How many are open. */
  readonly _connections?: number;
  closeIdleConnections?(): void;
}

interface Stream extends Emitter {
  readonly destroyed?: boolean;
  readonly errored?: unknown;
  readonly readableFlowing?: boolean | null;
  readonly _transform?: unknown;
  readonly _isStdio?: boolean;
  // The public names for these are missing from the package readable-stream, on which winston and others are built.
  readonly _writableState: { readonly ending: boolean; readonly finished: boolean };
  readonly _readableState?: { readonly endEmitted: boolean; readonly pipes: unknown };
  end(): unknown;
}

function has(instance: unknown, name: string): boolean {
  return !!peek(instance, name) && !answersAnything(instance, name);
}

const isServer = (instance: unknown): instance is Server => has(instance, "getConnections");
const isWritable = (instance: unknown): instance is Stream => has(instance, "_writableState");

/** Settles at the first of these events. The listener for errors stays, since nobody else is left to hear one. */
function once(emitter: Emitter, ...events: string[]): Promise<unknown> {
  return new Promise((resolve, reject) => {
    for (const event of events) emitter.on(event, resolve);
    emitter.on("error", reject);
  });
}

/** Settles when all that was written has reached its end, which may be a file behind a `pipe()`. */
async function flushed(stream: Stream): Promise<void> {
  const { _writableState: writable, _readableState: readable, _transform: transforms } = stream;
  // What nobody reads never drains.
  if (!writable.ending || stream.destroyed || (transforms && stream.readableFlowing === null)) return;
  const destinations = transforms ? [readable!.pipes].flat().filter(isWritable) : [];
  if (destinations.length && !readable!.endEmitted) await once(stream, "end", "close");
  else if (!writable.finished) await once(stream, "finish", "close");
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
  await flushed(stream);
  // One that closed by itself is left alone, unless it failed: its disposer then says why.
  if (destroys && (!stream.destroyed || stream.errored)) await dispose();
}

async function closeServer(server: Server, dispose: () => unknown): Promise<void> {
  // `close()` drops only the connections that are idle just then. The others would linger after their last response.
  const sweep = setInterval(() => server.listening || server.closeIdleConnections?.(), 50);
  (sweep as { unref?(): void }).unref?.();
  try {
    try {
      await dispose();
    } catch (error) {
      if (peek(error, "code") !== "ERR_SERVER_NOT_RUNNING") throw error;
    }
    if (!server.listening && server._connections) await once(server, "close");
  } finally {
    clearInterval(sweep);
  }
}

/**
 * Runs `dispose`, which calls the instance's disposer, and gives something to await if there is more to wait for.
 * `symbol` is the name of the method, where that is the default one.
 */
export function close(instance: unknown, dispose: () => unknown, symbol?: symbol): unknown {
  if (isServer(instance)) return closeServer(instance, dispose);
  if (!isWritable(instance)) return dispose();
  // Standard output belongs to the process, even where a factory has returned it.
  if (instance._isStdio) return undefined;
  const method = symbol && (peek(instance, symbol) as Callable);
  return closeStream(instance, dispose, isFunction(method) && isNodesOwn(instance, method, symbol!));
}

/**
 * Whether it is a Fastify application that is running its `onClose` hooks. Such a hook often awaits `di.dispose()`,
 * and a second `close()` would wait for that hook. Fastify shows this state only under a private symbol.
 */
export function isInCloseHooks(instance: unknown): boolean {
  if (!has(instance, "addHook")) return false;
  const state = Object.getOwnPropertySymbols(instance).find(
    ({ description }) => description === "fastify.state",
  );
  return (
    !!state && !!peek(peek(instance, state), "closing") && !peek(peek(instance, "server"), "_connections")
  );
}
