import { callable, ensure, object } from "../registry/input/fields.js";
import type { Key } from "../registry/keys.js";
import * as say from "../registry/errors/messages.js";
import type { Fields } from "../registry/values.js";
import { cradleOf } from "./cradle.js";
import { ASYNC_DISPOSE, type Holdings, release } from "./disposal.js";
import type { Engine } from "./engine.js";
import { hotResolver, View } from "./plans.js";
import { create, createAsync, inject, injectAsync } from "./requests.js";
import { runIn } from "./running.js";

const DONE = Promise.resolve();
/** Value names that are made up as the program runs must not pile up views. */
const MOST_VIEWS = 100;

/** One unit of work, with its own values and instances. */
export class Scope {
  /** Its scoped instances, or their builds, where its view says. */
  readonly slots: unknown[] = [];
  /** Made when it first has something to dispose or to wait for. */
  holdings: Holdings | undefined;
  /** From here on it takes no new requests. */
  disposal: Promise<void> | undefined;
  /** From here on, not even its own instances can reach it. */
  closed = false;

  constructor(
    readonly engine: Engine,
    readonly view: View,
    readonly values: Fields,
  ) {}

  get container(): unknown {
    return this.engine.events;
  }

  get cradle(): unknown {
    return cradleOf(this.engine, this);
  }

  ensureOpen(): void {
    if (this.disposal) throw say.disposed("scope");
  }

  create(key: Key, ...args: unknown[]): unknown {
    this.ensureOpen();
    const resolver = hotResolver(this.view, key);
    return resolver && !args.length ? resolver(this, undefined) : this.#create(key, ...args);
  }

  #create(key: Key, ...args: unknown[]): unknown {
    return create(this.engine, this, key, args);
  }

  async createAsync(key: Key, ...args: unknown[]): Promise<unknown> {
    this.ensureOpen();
    return createAsync(this.engine, this, key, args);
  }

  inject(references: unknown): unknown {
    this.ensureOpen();
    return inject(this.engine, this, references);
  }

  async injectAsync(references: unknown): Promise<unknown> {
    this.ensureOpen();
    return injectAsync(this.engine, this, references);
  }

  run<T>(action: () => T): T {
    this.ensureOpen();
    ensure("What run() takes", action, callable);
    return runIn(this, action);
  }

  dispose(): Promise<void> {
    if (!this.holdings) this.closed = true;
    return (this.disposal ??= this.holdings ? DONE.then(() => this.#release()) : DONE);
  }

  async #release(): Promise<void> {
    const errors: unknown[] = [];
    await release(this.holdings!, errors, () => (this.closed = true));
    this.engine.openScopes.delete(this);
    if (errors.length) throw say.disposalFailed(errors);
  }

  [ASYNC_DISPOSE](): Promise<void> {
    return this.dispose();
  }

  // A scope is logged along with its request, and its fields lead to the parameters, which may be secrets.
  toJSON(): object {
    return {};
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return "Scope {}";
  }
}

function hasNames(values: Fields, names: readonly string[]): boolean {
  let count = 0;
  for (const name in values) if (name !== names[count++]) return false;
  return count === names.length;
}

function viewFor(engine: Engine, values: Fields): View {
  const { views } = engine;
  const names = Object.keys(values);
  const id = JSON.stringify(names);
  if (views.size > MOST_VIEWS) {
    views.clear();
    engine.forgetPlans();
  }
  const view = views.get(id) ?? new View(engine, names);
  if (!view.active) view.activate();
  views.set(id, view);
  return (engine.lastView = view);
}

export function openScope(engine: Engine, given: unknown = {}): Scope {
  engine.ensureOpen();
  if (typeof given !== "object" || !given || Array.isArray(given)) ensure("A scope's values", given, object);
  const values = { ...(given as Fields) };
  const last = engine.lastView;
  const fits = last?.active && hasNames(values, last.names!);
  // Looking for symbols is slow. It is done for each scope only where a component could be handed out in a value's place.
  if (!fits || engine.registry.hasSymbols) {
    for (const symbol of Object.getOwnPropertySymbols(values)) throw say.symbolScopeValue(symbol);
  }
  return new Scope(engine, fits ? last : viewFor(engine, values), values);
}
