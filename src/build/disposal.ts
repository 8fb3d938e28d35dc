/** What a container or a scope owns, and how it lets go of it. */
import { pathBetween } from "../link/edges.js";
import type { Node } from "../link/nodes.js";
import * as say from "../registry/errors/messages.js";
import { type Fields, isFunction, isObject, isPromise } from "../registry/values.js";
import { addChain, annotate } from "./chains.js";
import { Disposables, type Owned } from "./disposables.js";
import { ownerOf, type ScopeState } from "./engine.js";
import { inOrder } from "./order.js";

// Where the runtime lacks these symbols, compilers fall back on the registered ones.
export const DISPOSE: typeof Symbol.dispose = (Symbol.dispose ?? Symbol.for("Symbol.dispose")) as never;
export const ASYNC_DISPOSE: typeof Symbol.asyncDispose = (Symbol.asyncDispose ??
  Symbol.for("Symbol.asyncDispose")) as never;

/** A factory may return what another component built. It stays with its first owner, and is disposed once. */
const owners = new WeakMap<object, Owned>();

/** A pool may lend an object again before its disposer has finished. It is then the borrower's. */
function firstOwner(scope: ScopeState | undefined, node: Node, instance: unknown): Owned | undefined {
  const owner = owners.get(instance as Fields);
  if (!owner?.disposing) return owner;
  const isPassedOn = (owner.scope ?? scope) === scope && owner.node !== node && pathBetween(node, owner.node);
  return isPassedOn ? owner : undefined;
}

/** The class or factory whose instance the node holds as its own. An alias holds only what a transient made for it. */
function makerOf(node: Node): Node | undefined {
  if (node.kind !== "alias") return node.kind === "value" ? undefined : node;
  const [step] = node.steps;
  return step.is === "instance" && step.node.lifetime === "transient" ? makerOf(step.node) : undefined;
}

function disposerOf(node: Node, instance: unknown): unknown {
  const maker = makerOf(node);
  if (!maker || !isObject(instance)) return undefined;
  const { dispose } = maker.component.wiring;
  return dispose ? instance[dispose] : (instance[ASYNC_DISPOSE] ?? instance[DISPOSE]);
}

/** What has an owner is left to it, unless the node names another method, as `rollback` is beside `release`. */
function isLeftTo(owner: Owned | undefined, node: Node): boolean {
  if (!owner) return false;
  const named = makerOf(node)!.component.wiring.dispose;
  return !named || owner.instance[named] === disposerOf(owner.node, owner.instance);
}

function disposablesOf(scope: ScopeState | undefined, node: Node): Disposables {
  // Code that `run` began may outlive its scope.
  if (!scope || scope.closed) return ownerOf(node).disposables;
  // Only now does the container hold on to the scope.
  scope.engine.openScopes.add(scope);
  return (scope.disposables ??= new Disposables());
}

export function own(scope: ScopeState | undefined, node: Node, instance: unknown, serial = 0): void {
  if (!isFunction(disposerOf(node, instance))) return;
  const owner = firstOwner(scope, node, instance);
  if (isLeftTo(owner, node)) return;
  const owned = { node, instance: instance as Fields, serial, scope };
  if (!owner) owners.set(owned.instance, owned);
  disposablesOf(scope, node).owned.add(owned);
}

/** Makes disposal wait for work that is under way. */
export function track(scope: ScopeState | undefined, node: Node, work: Promise<unknown> | undefined): void {
  if (!work) return;
  const { owned, underWay } = disposablesOf(scope, node);
  const done = (): void => {
    underWay.delete(work);
    if (scope && !scope.disposal && !underWay.size && !owned.size) scope.engine.openScopes.delete(scope);
  };
  underWay.add(work);
  work.then(done, done);
}

async function dispose(node: Node, instance: unknown): Promise<void> {
  const disposer = disposerOf(node, instance);
  const result = isFunction(disposer) && disposer.call(instance);
  // Only a real promise: a mock that answers every property would never resolve.
  if (isPromise(result)) await result;
}

/** Disposal that follows from `cause` has no caller of its own to report to. */
export function noteDisposalFailure(cause: unknown, error: unknown): void {
  annotate(cause, `\n    and then a disposer failed: ${say.reason(error)}`);
}

/** Disposes an instance whose `init` failed with `cause`. */
export function discard(
  scope: ScopeState | undefined,
  node: Node,
  instance: unknown,
  cause: unknown,
): Promise<void> | undefined {
  if (isLeftTo(firstOwner(scope, node, instance), node)) return undefined;
  addChain(cause, node);
  return dispose(node, instance).catch((error: unknown) => noteDisposalFailure(cause, error));
}

/**
 * Disposes, dependents first, all whose build began after the serial `since`. Errors go into `errors`. `finish`
 * is called in the very tick that finds nothing left: by the time a caller's `await` ends, there may be more.
 */
export async function disposeAll(
  { owned, underWay }: Disposables,
  errors: unknown[],
  finish: () => void,
  since = -1,
): Promise<void> {
  let due: Owned[] = [];
  for (let known = -1; ;) {
    while (underWay.size) await Promise.allSettled(underWay);
    // A disposer may have built something more, through a lazy reference.
    if (owned.size !== known) due = inOrder([...owned].filter(({ serial }) => serial > since));
    const next = due.pop();
    if (!next) return finish();
    owned.delete(next);
    known = owned.size;
    next.disposing = true;
    await dispose(next.node, next.instance).catch((error: unknown) =>
      errors.push(addChain(error, next.node, "disposing")),
    );
    if (owners.get(next.instance) === next) owners.delete(next.instance);
  }
}
