/** The functions that declare components. */
import { type Library, overrides, uses } from "../first-half.js";
import type { Built, Declare, Node, Part, Wiring } from "../records.js";
import type { Key } from "../types.js";
import { fail, ignore } from "../values.js";
import { now } from "../waiting.js";
import { awaited, build, isQuick, share, shareBare } from "./building.js";
import { all, isOverridden, nodes, root } from "./state.js";

let slots = 0;
/** Scoped components are numbered apart, so that a scope's array is short. */
export let scopedSlots = 0;

export function newSlot(kind: string): number {
  return uses.scoped && kind === "scoped" ? scopedSlots++ : slots++;
}

export function define(kind: string, key: any, wiring: Wiring, make: Node["make"]): any {
  if (uses.required) {
    const [whole, count = 0] = [make, wiring.required];
    const tooFew = () => fail("NOT_FOUND", key, "is given too few arguments");
    if (count) make = (scope, ...args) => (args.length < count ? tooFew() : whole(scope, ...args));
  }
  if (uses.decorators) {
    if (wiring.decorates && isOverridden(key))
      fail("INVALID", key, "is a decorator. Override what it decorates");
    // A decorator lives as long as what it wraps, and an override is one instance.
    if (!wiring.decorated && wiring.decorates?.some(isOverridden)) kind = "singleton";
  }
  if (isOverridden(key) && (!uses.decorators || !wiring.decorated)) {
    kind = "value";
    make = () => overrides[key];
    // It still answers to its class.
    if (uses.standsFor || uses.imports)
      wiring = { class: wiring.class, standsFor: wiring.standsFor, load: wiring.load };
    else wiring = { class: wiring.class };
  }
  let give = make;
  if (uses.finishing) {
    if (kind === "transient" && (wiring.factory || wiring.init || wiring.dispose || wiring.requires)) {
      give = (scope, ...args) =>
        uses.waits ? now(build(node, scope, args), node) : build(node, scope, args);
    }
  }
  if (uses.replays) {
    const plain = give;
    // The function of a transient class calls `prebuilt` itself. With no wrapper between them, engines inline such calls.
    if (
      kind !== "transient" ||
      !wiring.class ||
      (uses.finishing && plain !== make) ||
      (uses.decorators && wiring.decorated)
    ) {
      give = (scope, ...args) =>
        awaited?.length ? awaited.shift() : (uses.finishing ? plain : make)(scope, ...args);
    }
  }
  if (uses.scoped) {
    if (kind === "scoped") {
      give = (scope) => {
        if (uses.replays) {
          if (awaited?.length) return awaited.shift();
        }
        const shared = scope.builds[node.slot];
        if (shared?.done) return shared.value;
        if (uses.bare && !shared && isQuick(node, scope)) return shareBare(node, scope);
        return uses.waits ? now(share(node, scope), node) : share(node, scope);
      };
    }
  }
  if (kind === "singleton") {
    give = () =>
      uses.replays && awaited?.length
        ? awaited.shift()
        : (node.instance ??= uses.waits ? now(share(node, root), node) : share(node, root));
  }
  const node: Node = Object.assign(give, {
    needs: [],
    ...wiring,
    kind,
    key,
    make,
    slot: uses.scoped ? newSlot(kind) : slots++,
  });
  if (uses.unlisted) {
    // Once the container is open, a lazy reference may still define a group. All else is for one request.
    if (!nodes.size || kind === "transient") all.push(node);
  }
  return node;
}

export const singleton: Declare = (key, wiring, make) => define("singleton", key, wiring, make as any);
export const scoped: Declare = (key, wiring, make) => define("scoped", key, wiring, make as any);
export const transient: Declare = (key, wiring, make) => define("transient", key, wiring, make as any);

export function value<K extends Key, E extends Built = Library[K]>(
  key: K,
  wiring: Wiring,
  make: () => E["instance"],
): Part<E> {
  return define("value", key, wiring, make);
}

/** A component that was defined in code, and so has to be among the overrides. */
export function supplied<K extends Key, E extends Built = Library[K]>(key: K, wiring: Wiring): Part<E> {
  if (!isOverridden(key)) fail("NOT_FOUND", key, "is missing from the overrides of open()");
  return define("value", key, wiring, ignore);
}
