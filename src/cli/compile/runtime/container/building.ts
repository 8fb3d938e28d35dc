/** Builds an instance after what it needs, and a shared one only once. */
import { asyncDispose, syncDispose } from "../disposers.js";
import { uses } from "../first-half.js";
import { isScoped, needsOf, waitsEachTime, walk } from "../graph.js";
import { Build, type Node, type Owner, type Waits } from "../records.js";
import { storage } from "../storage.js";
import { fail, ignore } from "../values.js";
import { isBuild, NO_WAITS, valueOf, when } from "../waiting.js";
import { construct, keep } from "./finishing.js";
import { holderOf, isBuilding, outermost, runAs, track } from "./scopes.js";
import { root, swapSubclass } from "./state.js";

/** A component that had to wait is made by the same function as ever. The parts that it calls hand out these. */
export let awaited: unknown[] | undefined;

/** The instance that was built ahead for the component that is being made, if that had to wait. */
export function prebuilt(): undefined {
  return awaited?.shift() as undefined;
}

/** The owner may be an optional reference that is absent. */
export function field<T, Name extends PropertyKey>(
  owner: T,
  name: Name,
): Name extends keyof T ? T[Name] : any {
  // It may be a getter that makes requests of its own.
  const rest = awaited;
  if (uses.replays) awaited = undefined;
  const found = (owner as any)?.[name];
  if (uses.replays) awaited = rest;
  return owner == null || found !== undefined || name in Object(owner)
    ? found
    : fail("NOT_FOUND", name, "is no field");
}

/** For a caller who can wait: the node's instance, or a build of it. */
export function instanceOf(node: Node, scope: Owner, args: unknown[], waits: Waits): any {
  if (node.kind === "transient") return build(node, scope, args, waits);
  if (node.kind === "singleton" || node.kind === "scoped") return share(node, scope, waits);
  if (uses.optional) {
    if (node.kind === "optional" && scope !== root) return instanceOf(node.needs[0], scope, args, waits);
  }
  // An injected constructor is synchronous, so it is not handed out until the singletons behind it are done.
  if (uses.constructors && uses.waits)
    return when(waits.get(node.target?.()) ?? [], () => node.make(scope));
  else return node.make(scope);
}

/** The same, once all that the node needs and requires has been built, and with `waits` has been waited for. */
function constructAfterNeeds(
  node: Node,
  scope: Owner,
  args: unknown[],
  waits?: Waits,
  shared?: Build,
): any {
  // A function that begins with `prebuilt()` must not take its first dependency for its own instance.
  const results: unknown[] = node.ahead ? [undefined] : [];
  const begin = (need: any): unknown => {
    if (uses.nested) {
      if (Array.isArray(need)) return when(need.map(begin), ignore);
    }
    // An alias passes the caller's arguments on.
    const passed: unknown[] = uses.aliases && node.alias ? args : [];
    const result =
      uses.requires && !waits
        ? need(scope, ...passed)
        : instanceOf(need, scope, uses.aliases ? passed : [], waits!);
    results.push(result);
    return result;
  };
  // What is built first must not take the subclass that is meant for this node.
  const heir = uses.extensible && swapSubclass();
  const begun = node.needs.map(begin);
  if (uses.requires) {
    const count = results.length;
    begun.push(...(node.requires ?? []).map(begin));
    results.length = count;
  }
  return when(begun, () => {
    if (shared) shared.running = true;
    try {
      awaited = results.map(valueOf);
      if (uses.extensible) swapSubclass(heir);
      return construct(node, scope, args);
    } finally {
      awaited = undefined;
      if (shared) shared.running = false;
    }
  });
}

/** Whether something that the node needs may still have to be waited for. */
function mayWait(node: Node, scope: Owner): unknown {
  return (
    node.waits &&
    (!node.ready || (uses.unsharedWaits && waitsEachTime(node)) || (uses.holds && isBuilding(scope)))
  );
}

/** Builds a new instance. With `waits` it may wait for its dependencies, and with `shared` it is its owner's one. */
export function build(node: Node, scope: Owner, args: unknown[], waits?: Waits, shared?: Build): any {
  // Where nothing can keep it waiting, its function builds its dependencies as it goes, which is quicker.
  const made =
    (uses.waits && waits && mayWait(node, scope)) || (uses.requires && node.requires)
      ? constructAfterNeeds(node, scope, args, waits, shared)
      : construct(node, scope, args);
  if (uses.waits) {
    if (isBuild(made))
      return track(
        scope,
        when([made], () => (shared ? keep(shared, made.value) : made.value)),
      );
  }
  return shared ? keep(shared, made) : made;
}

/** The one instance of a singleton or a scoped component, or its build. It goes on even if the caller cannot wait. */
export function share(node: Node, scope: Owner, waits?: Waits): any {
  const owner =
    uses.scoped && node.kind === "scoped"
      ? uses.scopeValues
        ? holderOf(node, scope)
        : outermost(scope)
      : root;
  const { slot } = node;
  let shared = owner.builds[slot]!;
  const fill = (): void => {
    if (uses.waits) {
      const result = build(node, owner, [], waits ?? NO_WAITS, shared);
      if (!shared.done) {
        shared.needs = [result];
        (shared.promise = result.promise).catch(() => (owner.builds[slot] = undefined));
      }
    } else if (uses.replays || uses.initialising) build(node, owner, [], undefined, shared);
    else keep(shared, node.make(owner));
  };
  if (!shared) {
    if (uses.decorators && uses.scopes) {
      const isCaptive = owner === root && node.decorates && walk([node], needsOf).some(isScoped);
      if (isCaptive) fail("CAPTIVE", node.key, "wraps an override, and so cannot need a scope");
    }
    if (uses.waits) {
      shared = owner.builds[slot] = new Build();
      shared.node = node;
      shared.owner = owner;
      shared.running = true;
    } else if (uses.scoped)
      shared = owner.builds[slot] = { node, owner, running: true, done: false, value: undefined } as Build;
    else if (uses.disposes) shared = owner.builds[slot] = { node, owner, running: true } as Build;
    else shared = owner.builds[slot] = { node, running: true } as Build;
    try {
      // It must not see, or keep alive, a scope inside its owner in which it happens to be first asked for.
      if ((!uses.scoped || owner === root) && storage?.getStore()) storage.run(undefined, fill);
      else if (uses.scoped && owner !== scope) runAs(owner, owner, fill);
      else fill();
    } catch (error) {
      owner.builds[slot] = undefined;
      throw error;
    }
    shared.running = false;
  }
  if (shared.running) fail("CYCLE", node.key, "needs itself");
  return !uses.waits || shared.done ? shared.value : shared;
}

/** Whether it is bare, belongs to this very scope, and has nothing to wait for. */
export function isQuick(node: Node, scope: Owner): unknown {
  return node.isBare && scope.parent === root && (!uses.waits || (node.ready && !scope.work?.size));
}

/** What is left of `share` in that case. It is short enough for engines to inline. */
export function shareBare(node: Node, scope: Owner): unknown {
  const shared = (scope.builds[node.slot] = {
    node,
    owner: scope,
    running: true,
    done: false,
    value: undefined,
  } as Build);
  let instance: any;
  try {
    instance = shared.value = node.make(scope);
  } catch (error) {
    scope.builds[node.slot] = undefined;
    throw error;
  }
  shared.running = false;
  shared.done = true;
  // Its class may have been given a disposer since it was compiled.
  return (instance[asyncDispose] ?? instance[syncDispose]) ? keep(shared, instance) : instance;
}
