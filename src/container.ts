import { ensure, readFields } from "./registry/input/fields.js";
import type { Host } from "./registry/host.js";
import type { Key } from "./registry/keys.js";
import { findComponent } from "./registry/lookup/lookup.js";
import * as say from "./registry/errors/messages.js";
import { entriesOf, opening } from "./registry/open.js";
import { mount } from "./registry/input/options.js";
import { namesNear, readParameter } from "./registry/input/parameters.js";
import { orFail, whenLoaded } from "./registry/pending.js";
import { Registry } from "./registry/lookup/registry.js";
import { type Callable, isObject } from "./registry/values.js";
import {
  include,
  joinUp,
  override,
  pinSingleton,
  register,
  remove,
  setParameter,
} from "./resolve/changes.js";
import { cradleOf } from "./resolve/cradle.js";
import { ASYNC_DISPOSE, DISPOSE } from "./resolve/disposal.js";
import { Engine, type Events, type Listener, type Platform } from "./resolve/engine.js";
import { invoke } from "./resolve/invoke.js";
import { dispose, start } from "./resolve/lifecycle.js";
import { hotResolver, type Resolver, type View } from "./resolve/plans.js";
import { check, graph } from "./resolve/report.js";
import { create, createAsync, inject, injectAsync } from "./resolve/requests.js";
import { running } from "./resolve/running.js";
import { openScope } from "./resolve/scope.js";
import { watch } from "./resolve/watch.js";

const engines = new WeakMap<object, Engine>();

/** For the command and the integrations, which need more than the public calls. */
export function engineOf(container: unknown): Engine {
  ensure("A container", container, ["a wirefold Container", (value) => engines.has(value as object)]);
  return engines.get(container as object)!;
}

/**
 * Makes the `Container` class of one platform. `hostFor` is told whether the container may wait for modules.
 * The public types of its methods are in `types/`.
 */
export function defineContainer(
  Emitter: new () => Events,
  platform: Platform,
  hostFor: (asynchronous: boolean) => Host,
): new (libraries?: unknown, options?: unknown) => Events {
  return class Container extends Emitter {
    // Bundling would make it `Container2`, since the entries have a `Container` of their own.
    static {
      Object.defineProperty(this, "name", { value: "Container" });
    }

    readonly #engine: Engine;
    readonly #root: View;

    /** `load`, `fork` and the command pass a registry that they have opened already. */
    constructor(libraries?: unknown, options?: unknown) {
      super();
      const registry =
        libraries instanceof Registry
          ? libraries
          : orFail(opening(libraries, options, hostFor(false), false));
      engines.set(this, (this.#engine = new Engine(registry, this, platform)));
      this.#root = this.#engine.root;
    }

    static async load(libraries?: unknown, options?: unknown): Promise<Container> {
      return new this(await whenLoaded(opening(libraries, options, hostFor(true), true)));
    }

    create(key: Key, ...args: unknown[]): unknown {
      const resolver = hotResolver(this.#root, key);
      // Passing `args` on only by spreading lets V8 do without the array.
      return resolver !== undefined && args.length === 0
        ? resolver(undefined, undefined)
        : this.#create(resolver, key, ...args);
    }

    #create(resolver: Resolver | undefined, key: Key, ...args: unknown[]): unknown {
      return resolver ? resolver(undefined, args) : create(this.#engine, running(this.#engine), key, args);
    }

    createAsync(key: Key, ...args: unknown[]): Promise<unknown> {
      return createAsync(this.#engine, running(this.#engine), key, args);
    }

    singleton(key: Key, ...args: unknown[]): unknown {
      return pinSingleton(this.#engine, key, args);
    }

    inject(references: unknown): unknown {
      return inject(this.#engine, running(this.#engine), references);
    }

    injectAsync(references: unknown): Promise<unknown> {
      return injectAsync(this.#engine, running(this.#engine), references);
    }

    invoke(action: Callable, dependencies?: unknown): unknown {
      return invoke(this.#engine, action, dependencies);
    }

    get cradle(): unknown {
      return cradleOf(this.#engine);
    }

    has(key: Key): boolean {
      return !!orFail(() => findComponent(this.#engine.registry, key));
    }

    keys(): Key[] {
      return orFail(() => this.#engine.registry.all()).map(({ key }) => key);
    }

    register(key: unknown, definition?: unknown): this {
      register(
        this.#engine,
        isObject(key) && definition === undefined ? entriesOf(key) : [[key, definition]],
      );
      return this;
    }

    override(key: Key, definition: unknown): object {
      const restore = override(this.#engine, key, definition);
      return { restore, [DISPOSE]: restore };
    }

    remove(key: Key): this {
      remove(this.#engine, key);
      return this;
    }

    fork(overrides: unknown = {}): Container {
      const fork = new Container(this.#engine.registry.fork());
      for (const [key, definition] of entriesOf(overrides)) override(fork.#engine, key, definition);
      for (const inclusion of this.#engine.guests) joinUp({ ...inclusion, host: fork.#engine });
      return fork;
    }

    include(other: unknown, options: unknown = {}): this {
      const { as = "" } = readFields("option", options, { as: mount });
      include(this.#engine, engineOf(other), as as string);
      return this;
    }

    get parameters(): object {
      const engine = this.#engine;
      const { registry } = engine;
      const has = (name: string): boolean => !!readParameter(registry.parameters, name);
      return {
        has,
        get(name: string): unknown {
          if (!has(name)) throw say.noParameter(name, namesNear(registry.parameters, name));
          return readParameter(registry.parameters, name)![0];
        },
        set: (name: string, value: unknown): void => setParameter(engine, name, value),
        delete(name: string): boolean {
          const had = has(name);
          setParameter(engine, name);
          return had;
        },
      };
    }

    freeze(): this {
      this.#engine.frozen = true;
      return this;
    }

    scope(values?: unknown): unknown {
      return openScope(this.#engine, values);
    }

    currentScope(): unknown {
      return running(this.#engine);
    }

    start(): Promise<void> {
      return start(this.#engine);
    }

    dispose(): Promise<void> {
      return dispose(this.#engine);
    }

    [ASYNC_DISPOSE](): Promise<void> {
      return this.dispose();
    }

    check(): unknown {
      return check(this.#engine);
    }

    graph(): unknown {
      return graph(this.#engine);
    }

    watch(keys: unknown, listener: (key: unknown) => void): () => void {
      return watch(this.#engine, keys, listener);
    }

    override on(event: Key, listener: Listener): unknown {
      this.#engine.listenedTo(event);
      return super.on(event, listener);
    }
  };
}
