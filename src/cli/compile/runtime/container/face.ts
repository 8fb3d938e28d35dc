/** The container and its scopes, as users hold them. */
import { asyncDispose } from "../disposers.js";
import { overrides, scopeValueNames, undeclaredNames, uses } from "../first-half.js";
import type { Owner } from "../records.js";
import { OWNER } from "../storage.js";
import type { Container, Fields, Limit } from "../types.js";
import { fail } from "../values.js";
import { scopedSlots } from "./components.js";
import { dispose, markClosed } from "./disposal.js";
import { create, createAgain, createAsync, lookUp } from "./requests.js";
import { ensureOpen, follow, running } from "./scopes.js";
import { joinStart, startAtOnce } from "./start.js";
import { hot, nodes, root } from "./state.js";

/** The container or a scope, as users hold it. The state is private, so that logging shows no instance. */
class Face {
  #owner: Owner;
  container = root.face;
  constructor(owner: Owner) {
    this.#owner = owner;
    owner.face = this;
  }
  [OWNER]() {
    return this.#owner;
  }
  create(key: unknown, ...args: unknown[]) {
    return uses.scopes ? createAgain(this.#owner, key, ...args) : create(this.#owner, key, ...args);
  }
  createAsync(key: unknown, ...args: unknown[]) {
    return createAsync(this.#owner, key, ...args);
  }
  run(action: () => unknown) {
    ensureOpen(this.#owner);
    return follow(() => this as any, action);
  }
  scope(values?: Fields) {
    const parent = this.#owner;
    const given = { ...values };
    let has = 0;
    ensureOpen(root);
    if (!uses.scopes || parent !== root) ensureOpen(parent);
    for (const name in given) {
      const position = scopeValueNames.indexOf(name);
      if (uses.scopeValues && position >= 0 && position < 30) has |= 1 << position;
      else {
        if (nodes.has(name)) fail("CONFLICT", name, "is a component");
        if (uses.undeclared && undeclaredNames.includes(name))
          fail("INVALID", name, "is not in scopeValues. Add it, and compile again");
      }
    }
    const seen = uses.scopes && parent === root ? given : { ...parent.values, ...given };
    // An array of the right length, and a field that is there from the start, are quicker than any that grow.
    if (uses.scopeValues)
      return new Face({
        parent,
        given,
        values: seen,
        has,
        builds: uses.scoped ? Array(scopedSlots) : [],
        face: undefined,
      });
    else if (uses.scoped)
      return new Face({ parent, values: seen, builds: Array(scopedSlots), face: undefined });
    else return new Face({ parent, values: seen } as Owner);
  }
  dispose(options?: Limit) {
    return uses.disposes ? dispose(this.#owner, options) : markClosed(this.#owner);
  }
  [asyncDispose]() {
    return this.dispose();
  }
}

/** The container, once its components are declared. They come in the order of `keys()`. */
export function container(listed: any[]): Container {
  for (const node of listed) nodes.set(node.key, node);
  for (const key in overrides)
    if (!nodes.has(key))
      fail("NOT_FOUND", key, uses.partial ? "is no component, or --from left it out" : "is no component");
  return Object.assign(new Face(root) as any, {
    create(key: unknown, ...args: unknown[]) {
      const node = hot.get(key);
      // Passing `args` on only by spreading lets engines do without the array.
      return node && !args.length
        ? node(root)
        : uses.scopes
          ? createAgain(root, key, ...args)
          : create(root, key, ...args);
    },
    has: (key: unknown) => !!lookUp(key),
    keys: () => [...nodes.keys()],
    start: uses.disposes ? joinStart : startAtOnce,
    currentScope: () => running()?.face,
    [Symbol.for("wirefold.follow")]: follow,
  });
}
