/** Requests by reference: `inject`, and the getters that lazy references give. */
import { type Engine, ownerOf, type ScopeState } from "../build/engine.js";
import { runningScopeFor } from "../build/running.js";
import { lazyTarget } from "../link/edges.js";
import type { Node } from "../link/nodes.js";
import { parseList, parseReference, type Reference } from "../registry/input/references.js";
import { type Fields, isPlain } from "../registry/values.js";
import { begin, request, requestAsync } from "./run.js";

/** What `inject` takes: one string or symbol, or an array or object of references. */
function parseRequest(references: unknown): Reference {
  const place = { folder: "" };
  return Array.isArray(references) || isPlain(references)
    ? parseList(references as Fields, place, "references")
    : parseReference(references, place, "The reference");
}

function beginInjecting(engine: Engine, references: unknown): Reference {
  engine.ensureOpen();
  const reference = parseRequest(references);
  for (const part of reference.is === "list" ? reference.references : [reference]) {
    if ("key" in part) begin(engine, part.key);
  }
  return reference;
}

export function inject(engine: Engine, scope: ScopeState | undefined, references: unknown): unknown {
  return request(engine.linker.oneOff(beginInjecting(engine, references)), scope);
}

export async function injectAsync(
  engine: Engine,
  scope: ScopeState | undefined,
  references: unknown,
): Promise<unknown> {
  const reference = beginInjecting(engine, references);
  return requestAsync(engine, scope, () => engine.linker.oneOff(reference));
}

/** What `{ lazy: reference }` gives. It asks in the running scope, or else in the one that built its holder. */
export function getter(holder: Node, reference: Reference, scope?: ScopeState): () => unknown {
  return () => request(lazyTarget(holder, reference), runningScopeFor(ownerOf(holder)) ?? scope);
}
