/** Learns when an HTTP request is over, however it ends. */
import type { IncomingMessage, ServerResponse } from "node:http";
import type { Socket } from "node:net";

const waiting = new WeakMap<Socket, Set<() => void>>();

/** One listener serves a connection, however many requests are pipelined on it. */
function waitersOn(socket: Socket): Set<() => void> {
  const known = waiting.get(socket);
  if (known) return known;
  const waiters = new Set<() => void>();
  waiting.set(socket, waiters);
  // Adapters that run a server without a network may supply a socket that is no emitter.
  socket.once?.("close", () => waiters.forEach((waiter) => waiter()));
  return waiters;
}

/** Calls `listener` once, and never before returning, when the response is sent or no longer can be. */
export function whenOver(request: IncomingMessage, response: ServerResponse, listener: () => void): void {
  // Node takes the socket from a request when `for await` or `pipeline` stops reading it halfway.
  const socket = (request.socket as Socket | null) ?? response.socket;
  if (response.destroyed || socket?.destroyed) return void setImmediate(listener);
  // A response that is queued behind another on its connection hears nothing when the client hangs up.
  const waiters = socket ? waitersOn(socket) : new Set<() => void>();
  const end = (): void => {
    // The other listeners of the event come first, and so do the hooks that a framework chains on promises.
    if (waiters.delete(end)) setImmediate(listener);
  };
  waiters.add(end);
  response.on("finish", end).on("close", end);
}
