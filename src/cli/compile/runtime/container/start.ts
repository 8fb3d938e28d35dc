/** Builds all singletons. */
import { uses } from "../first-half.js";
import { usedBy } from "../graph.js";
import type { Node, Operation, Waits } from "../records.js";
import type { Limit } from "../types.js";
import { note } from "../values.js";
import { limit, task, within } from "../waiting.js";
import { rollBack } from "./disposal.js";
import { loadReached } from "./imports.js";
import { prepare } from "./preparing.js";
import { ensureOpen } from "./scopes.js";
import { all, forget, nodes, root } from "./state.js";

let starting: Promise<void> | undefined;

function startedSingletons(): Node[] {
  // For a decorated key, it is the component inside that counts.
  const own = (key: unknown) => all.find((node) => node.key === key && !node.decorated)!;
  const isWanted = (node: Node) =>
    node.start !== false &&
    (!uses.decorators || !node.decorates || own(node.decorates.slice(-1)[0]).start !== false);
  return (uses.decorators ? [...nodes.keys()].map(own) : [...nodes.values()]).filter((node) =>
    uses.unstarted ? node.kind === "singleton" && isWanted(node) : node.kind === "singleton",
  );
}

async function launch(operation: Operation): Promise<void> {
  const singletons = startedSingletons();
  if (uses.imports) {
    const imports = loadReached(singletons, usedBy);
    const loading = task({ key: "An import" } as Node, Promise.all(imports));
    await within(operation, [loading], loading.promise);
  }
  ensureOpen(root);
  if (uses.waits) {
    const waits: Waits = new Map();
    try {
      prepare(singletons, root, waits);
    } finally {
      // A dependent hears only of the first of its dependencies to fail, so each build is listened to.
      for (const work of root.work ?? []) work.promise.catch((error) => operation.errors.push(error));
    }
    const due = singletons.flatMap((node) => waits.get(node) ?? []);
    await within(operation, due, Promise.all(due.map((one) => one.promise)));
  } else prepare(singletons, root);
}

async function startUp(options?: Limit): Promise<void> {
  const before = [...root.builds];
  const operation: Operation = uses.limits ? limit({ errors: [] }, options) : { errors: [] };
  try {
    await launch(operation);
    ensureOpen(root);
  } catch (cause) {
    if (!root.disposal) await (operation.promise = rollBack(before, operation));
    for (const error of uses.waits ? new Set(operation.errors) : operation.errors) note(cause, error);
    throw cause;
  } finally {
    starting = undefined;
  }
}

/** A second call joins the one that is under way. */
export function joinStart(options?: Limit): Promise<void> {
  return (starting ??= startUp(options));
}

/** The same where no component waits or has a disposer. A failure only has to forget what was built. */
export async function startAtOnce(): Promise<void> {
  const before = [...root.builds];
  ensureOpen(root);
  try {
    prepare(startedSingletons(), root);
  } catch (cause) {
    root.builds = before;
    forget();
    throw cause;
  }
  ensureOpen(root);
}
