/**
 * Shortcuts from what a caller passes to its plan, so that a repeated request is not parsed, linked or checked again.
 * They belong to a view, and so go at the next change.
 */
import { type Engine, ownerOf, type Resolver, type ScopeState } from "../build/engine.js";
import type { Node } from "../link/nodes.js";
import type { Plan, Shortcut, View } from "../plan/plans.js";
import type { Trie } from "../plan/trie.js";
import { orFail } from "../registry/pending.js";
import { type Fields, isPlain } from "../registry/values.js";
import { prepare, run, viewOf } from "./run.js";

export type Shortcuts = Trie<Shortcut<Resolver>>;

/** Grows the branches that lead to a shortcut. It gives `undefined` for a request that cannot have one. */
export type Place = (from: Shortcuts) => Shortcuts | undefined;

/** Tokens that no caller can pass. */
const [ARRAY, OBJECT, END] = [{}, {}, {}];
const DEEPEST = 8;

export function branch(from: Shortcuts | undefined, token: unknown, grows: boolean): Shortcuts | undefined {
  return grows ? from?.grow(token) : from?.find(token);
}

function alongParts(from: Shortcuts, source: object, grows: boolean, depth: number): Shortcuts | undefined {
  if (depth > DEEPEST) return undefined;
  let at: Shortcuts | undefined;
  if (Array.isArray(source)) {
    // The outermost array needs no token to open it: its `END` is the only one that closes nothing.
    at = depth ? branch(from, ARRAY, grows) : from;
    for (let position = 0; at && position < source.length; position++) {
      const part: unknown = source[position];
      // Most are strings, and V8 cannot inline `along` here, since the two call each other.
      at = typeof part === "string" ? branch(at, part, grows) : along(at, part, grows, depth + 1);
    }
  } else if (isPlain(source)) {
    // The `x` of `{ value: x }` is injected as it is, may differ at each call, and must not be kept alive.
    if (depth && "value" in source) return undefined;
    at = branch(from, OBJECT, grows);
    for (const name of Reflect.ownKeys(source)) {
      at = branch(at, name, grows);
      at &&= along(at, (source as Fields)[name], grows, depth + 1);
    }
  }
  return branch(at, END, grows);
}

/** The place of the references that are written like `source`, or `undefined` if they have none. */
export function along(from: Shortcuts, source: unknown, grows: boolean, depth = 0): Shortcuts | undefined {
  if (typeof source === "object" && source !== null) return alongParts(from, source, grows, depth);
  // A map would take -0 for 0.
  return Object.is(source, -0) ? undefined : branch(from, source, grows);
}

/**
 * Finds the place for a shortcut, before the request is planned. Planning builds singletons, whose constructors may
 * edit the caller's array, which would then lead to another place. If they change the container instead, the view
 * drops this place along with all its shortcuts.
 */
export function reserve(view: View<Resolver>, place: Place): Shortcuts | undefined {
  const { planner } = view;
  // Only the long way tells listeners of a request.
  return !ownerOf(planner).observed && planner.hasRoomForShortcuts(view) ? place(view.shortcuts) : undefined;
}

export function keep(reserved: Shortcuts | undefined, shortcut: Shortcut<Resolver>): void {
  if (reserved && (!shortcut.plan || isReusable(shortcut.plan))) reserved.entry = shortcut;
}

/** Whether a later request may go straight to this plan. */
export function isReusable({ checked, singletonsBuilt, invalidated }: Plan): boolean {
  return checked && singletonsBuilt && !invalidated;
}

/** A request that leaves a shortcut to its plan. */
export function requestAndKeep(
  engine: Engine,
  node: Node,
  scope: ScopeState | undefined,
  place: Place,
): unknown {
  const view = viewOf(engine, scope);
  const reserved = reserve(view, place);
  const plan = orFail(() => prepare(node, view));
  keep(reserved, { plan });
  return run(plan, scope);
}
