/** What becomes of code that awaits a disposal which is itself waiting for that code. */
import { keysAlong, waitUnlessDeadlocked } from "../../build/deadlock.js";
import type { Operation } from "../../build/operation.js";
import { deadlock } from "../../registry/errors/lifecycle.js";

/** A disposer or listener is let go on, so that the order holds. A build cannot be, and gets `CYCLE`. */
export function awaitDisposal(operation: Operation, disposal: Promise<void>): Promise<void> {
  return waitUnlessDeadlocked(operation, disposal, ({ phase, context }, path) => {
    if (phase === "disposer" || phase === "disposing listener") return;
    throw deadlock("dispose()", phase, keysAlong(path), context?.file);
  });
}
