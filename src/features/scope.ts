import type { Disposables } from "../build/disposables.js";
import { ASYNC_DISPOSE } from "../build/disposers.js";
import type { Engine, Resolver, ScopeState } from "../build/engine.js";
import { timeoutIn } from "../build/operation.js";
import { asItsOwn } from "../build/nesting.js";
import { runIn } from "../build/running.js";
import { hotResolver, type View } from "../plan/plans.js";
import * as say from "../registry/errors/messages.js";
import { callable, ensure, object } from "../registry/input/fields.js";
import type { Key } from "../registry/keys.js";
import type { Callable, Fields } from "../registry/values.js";
import { create, createAsync } from "../request/create.js";
import { inject, injectAsync } from "../request/inject.js";
import { cradleOf } from "./cradle.js";
import { disposeScope, joinDisposal } from "./lifecycle/scopes.js";
import { invoke } from "./invoke.js";

const DONE = Promise.resolve();
const DEEPEST = 100;

/** One unit of work, with its own values and instances. */
class Scope implements ScopeState {
  readonly slots: unknown[];
  disposables: Disposables<ScopeState> | undefined;
  disposal: Promise<void> | undefined;
  #closed = false;

  constructor(
    readonly engine: Engine,
    readonly view: View<Resolver>,
    readonly values: Fields,
    readonly parent: Scope | undefined,
  ) {
    // An empty array would grow to 17 places at its first use.
    this.slots = new Array<unknown>(Math.min(view.slotCount, 16));
  }

  /** A parent does not know of children that have nothing to dispose, so each child looks at its parent. */
  get closed(): boolean {
    return this.#closed || (this.parent !== undefined && this.parent.closed);
  }

  get container(): unknown {
    return this.engine.events;
  }

  get cradle(): unknown {
    return cradleOf(this.engine, this);
  }

  ensureOpen(): void {
    if (this.disposal) throw say.disposed("scope");
    if (this.parent !== undefined) this.parent.ensureOpen();
  }

  create(key: Key, ...args: unknown[]): unknown {
    own(this).ensureOpen();
    const resolver = hotResolver(this.view, key);
    return resolver && !args.length ? resolver(this, undefined) : this.#create(key, ...args);
  }

  #create(key: Key, ...args: unknown[]): unknown {
    return create(this.engine, this, key, args);
  }

  /** An `async` method would take three more ticks to pass the promise on. */
  createAsync(key: Key, ...args: unknown[]): Promise<unknown> {
    try {
      own(this).ensureOpen();
    } catch (error) {
      return Promise.reject(error as Error);
    }
    return createAsync(this.engine, this, key, args);
  }

  inject(references: unknown): unknown {
    own(this).ensureOpen();
    return inject(this.engine, this, references);
  }

  async injectAsync(references: unknown): Promise<unknown> {
    own(this).ensureOpen();
    return injectAsync(this.engine, this, references);
  }

  invoke(action: Callable, dependencies?: unknown): unknown {
    own(this).ensureOpen();
    return invoke(this.engine, this, action, dependencies);
  }

  run<T>(action: () => T): T {
    own(this).ensureOpen();
    ensure("What run() takes", action, callable);
    return runIn(this.engine, () => this, action);
  }

  scope(values?: unknown): Scope {
    own(this).ensureOpen();
    return openNested(this, valuesIn(this.engine, values));
  }

  dispose(options?: unknown): Promise<void> {
    if (own(this).disposal) return joinDisposal(this, false);
    let timeout: number | undefined;
    try {
      timeout = timeoutIn(options);
    } catch (error) {
      return Promise.reject(error as Error);
    }
    if (!this.disposables) {
      this.#closed = true;
      return (this.disposal = DONE);
    }
    this.disposal = asItsOwn(this, () => disposeScope(this, timeout, () => (this.#closed = true)));
    return joinDisposal(this, true);
  }

  [ASYNC_DISPOSE](): Promise<void> {
    return own(this).dispose();
  }

  // A scope is logged along with its request, and its fields lead to the parameters, which may be secrets.
  toJSON(): object {
    return {};
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return "Scope {}";
  }
}

/** After `const { create } = scope` a method has no scope, and a TypeError about one of our fields would explain nothing. */
function own(scope: Scope | undefined): Scope {
  if (scope?.engine !== undefined) return scope;
  throw say.detached("scope");
}

function hasNames(values: Fields, names: readonly string[]): boolean {
  let count = 0;
  for (const name in values) if (name !== names[count++]) return false;
  return count === names.length;
}

/** A checked copy of what a scope is opened with. */
function valuesIn(engine: Engine, given: unknown = {}): Fields {
  engine.ensureOpen();
  if (typeof given !== "object" || !given || Array.isArray(given)) ensure("A scope's values", given, object);
  const values = { ...(given as Fields) };
  // A value under a symbol cannot be injected. That matters only where a component could be handed out in its place,
  // and looking for symbols would double the cost of every other container's scopes.
  if (engine.registry.hasSymbols) {
    for (const symbol of Object.getOwnPropertySymbols(values)) throw say.symbolScopeValue(symbol);
  }
  return values;
}

function openNested(parent: Scope, values: Fields): Scope {
  const { engine, view: outer } = parent;
  let depth = 1;
  for (let scope: Scope | undefined = parent; scope; scope = scope.parent) depth++;
  if (depth > DEEPEST) throw say.scopesTooDeep();
  const last = outer.lastNested;
  const fits = last?.active && hasNames(values, last.ownNames!);
  const view = fits ? last : engine.planner.viewFor(Object.keys(values), outer);
  return new Scope(engine, view, values, parent);
}

export function openScope(engine: Engine, given: unknown): Scope {
  const values = valuesIn(engine, given);
  const last = engine.planner.lastView;
  const fits = last?.active && hasNames(values, last.names!);
  return new Scope(engine, fits ? last : engine.planner.viewFor(Object.keys(values)), values, undefined);
}
