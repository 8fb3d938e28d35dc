/** Tells a start or a disposal that is waiting when the process has run out of work, and would exit in silence. */
import { setImmediate } from "node:timers";

const listeners = new Set<() => void>();

function onBeforeExit(): void {
  // Through the event loop, so that the process lives on and can run out of work again. The second turn lets a stalled
  // import, which knows its cause, fail first.
  setImmediate(() => setImmediate(() => [...listeners].forEach((listener) => listener())));
}

export function onIdle(listener: () => void): () => void {
  if (!listeners.size) {
    process.on("beforeExit", onBeforeExit);
    // The wait may have begun in a `beforeExit` listener, and Node emits that again only after another turn.
    setImmediate(() => {});
  }
  listeners.add(listener);
  return () => {
    if (listeners.delete(listener) && !listeners.size) process.off("beforeExit", onBeforeExit);
  };
}
