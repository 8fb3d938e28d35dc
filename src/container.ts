import { ASYNC_DISPOSE, DISPOSE } from "./build/disposers.js";
import {
  Engine,
  type Events,
  type Listener,
  type Platform,
  type Providers,
  type Resolver,
  type ScopeState,
} from "./build/engine.js";
import { runIn, runningScope } from "./build/running.js";
import { override } from "./features/changes/overrides.js";
import { include, inheritInclusions, register } from "./features/changes/register.js";
import { remove } from "./features/changes/remove.js";
import { changeParameters, declareScopeValues } from "./features/changes/settings.js";
import { check } from "./features/check.js";
import { cradleOf } from "./features/cradle.js";
import { invoke } from "./features/invoke.js";
import { dispose } from "./features/lifecycle/dispose.js";
import { start } from "./features/lifecycle/start.js";
import { pinSingleton } from "./features/pinning.js";
import { graph } from "./features/report.js";
import { openScope } from "./features/scope.js";
import { watch } from "./features/watch.js";
import { neverInlined } from "./hot/inlining.js";
import { hotResolver, type View } from "./plan/plans.js";
import * as say from "./registry/errors/messages.js";
import type { Host } from "./registry/host.js";
import { ensure, readFields } from "./registry/input/fields.js";
import { mount } from "./registry/input/options.js";
import { namesNear, readParameter, withParameter, withParameters } from "./registry/input/parameters.js";
import type { Key } from "./registry/keys.js";
import { findComponent } from "./registry/lookup/lookup.js";
import { Registry } from "./registry/lookup/registry.js";
import { entriesOf, opening } from "./registry/open.js";
import { orFail, whenLoaded } from "./registry/pending.js";
import { type Callable, isFunction, isObject, isPlain } from "./registry/values.js";
import { injectedConstructor } from "./request/constructors.js";
import { create, createAsync } from "./request/create.js";
import { getter, inject, injectAsync, sharedPlan } from "./request/inject.js";

const providers: Providers = { injectedConstructor, getter, cradle: cradleOf };

const createCold = neverInlined(create);

const engines = new WeakMap<object, Engine>();

/** For the command, which needs more than the public calls. */
export function engineOf(container: unknown): Engine {
  ensure("A container", container, ["a wirefold Container", (value) => engines.has(value as object)]);
  return engines.get(container as object)!;
}

/** `register` and `override` take a key and a definition, or several of these in one argument. */
function definitionsIn(key: unknown, definition: unknown): [unknown, unknown][] {
  return isObject(key) && !isFunction(key) && definition === undefined ? entriesOf(key) : [[key, definition]];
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
  /** After `const { create } = di` a method has no container, and reading a private field would explain nothing. */
  let engineIn: (container: object) => Engine;

  return class Container extends Emitter {
    // Bundling would make it `Container2`, since the entries have a `Container` of their own.
    static {
      Object.defineProperty(this, "name", { value: "Container" });
    }

    readonly #engine: Engine;
    readonly #root: View<Resolver>;

    static {
      engineIn = (container) => {
        try {
          return (container as Container).#engine;
        } catch {
          // Unlike a test with `in`, this adds nothing to the time of a call that succeeds.
          throw say.detached("container");
        }
      };
    }

    /** `load`, `fork` and the command pass a registry that they have opened already. */
    constructor(libraries?: unknown, options?: unknown) {
      super();
      const registry =
        libraries instanceof Registry
          ? libraries
          : orFail(opening(libraries, options, hostFor(false), false));
      engines.set(this, (this.#engine = new Engine(registry, this, platform, providers)));
      this.#root = this.#engine.planner.root;
    }

    static async load(libraries?: unknown, options?: unknown): Promise<Container> {
      return new this(await whenLoaded(opening(libraries, options, hostFor(true), true)));
    }

    create(key: Key, ...args: unknown[]): unknown {
      let root;
      try {
        root = this.#root;
      } catch {
        throw say.detached("container");
      }
      const resolver = hotResolver(root, key);
      // Passing `args` on only by spreading lets V8 do without the array.
      return resolver !== undefined && args.length === 0
        ? resolver(undefined, undefined)
        : this.#create(resolver, key, ...args);
    }

    #create(resolver: Resolver | undefined, key: Key, ...args: unknown[]): unknown {
      return resolver
        ? resolver(undefined, args)
        : createCold(this.#engine, runningScope(this.#engine), key, args);
    }

    createAsync(key: Key, ...args: unknown[]): Promise<unknown> {
      const engine = engineIn(this);
      return createAsync(engine, runningScope(engine), key, args);
    }

    singleton(key: Key, ...args: unknown[]): unknown {
      return pinSingleton(engineIn(this), key, args);
    }

    inject(references: unknown): unknown {
      return inject(engineIn(this), runningScope(this.#engine), references);
    }

    injectAsync(references: unknown): Promise<unknown> {
      return injectAsync(engineIn(this), runningScope(this.#engine), references);
    }

    invoke(action: Callable, dependencies?: unknown): unknown {
      return invoke(engineIn(this), runningScope(this.#engine), action, dependencies);
    }

    get cradle(): unknown {
      return cradleOf(engineIn(this));
    }

    has(key: Key): boolean {
      return !!orFail(() => findComponent(engineIn(this).registry, key));
    }

    keys(): Key[] {
      return orFail(() => engineIn(this).registry.all()).map(({ key }) => key);
    }

    register(key: unknown, ...rest: [definition?: unknown]): this {
      // A class alone is its own definition. A second argument that is undefined may be a circular import.
      register(engineIn(this), definitionsIn(key, isFunction(key) && !rest.length ? key : rest[0]));
      return this;
    }

    override(key: unknown, definition?: unknown): object {
      const restore = override(engineIn(this), definitionsIn(key, definition));
      return { restore, [DISPOSE]: restore };
    }

    remove(key: Key): this {
      remove(engineIn(this), key);
      return this;
    }

    fork(overrides: unknown = {}): Container {
      const fork = new Container(engineIn(this).registry.fork());
      override(fork.#engine, entriesOf(overrides));
      inheritInclusions(fork.#engine, engineIn(this));
      return fork;
    }

    include(other: unknown, options: unknown = {}): this {
      const { as = "" } = readFields("option", options, { as: mount });
      include(engineIn(this), engineOf(other), as as string);
      return this;
    }

    get parameters(): object {
      const engine = engineIn(this);
      const { registry } = engine;
      const has = (name: string): boolean => !!readParameter(registry.parameters, name);
      return {
        has,
        get(name: string): unknown {
          if (!has(name)) throw say.noParameter(name, namesNear(registry.parameters, name));
          return readParameter(registry.parameters, name)![0];
        },
        set: (name: unknown, value?: unknown): void =>
          changeParameters(engine, (tree) =>
            isPlain(name) && value === undefined
              ? withParameters(tree, name)
              : withParameter(tree, name, value),
          ),
        delete(name: string): boolean {
          const had = has(name);
          changeParameters(engine, (tree) => withParameter(tree, name));
          return had;
        },
      };
    }

    freeze(): this {
      engineIn(this).freeze();
      return this;
    }

    scope(values?: unknown): unknown {
      return openScope(engineIn(this), values);
    }

    currentScope(): unknown {
      return runningScope(engineIn(this));
    }

    start(options?: unknown): Promise<void> {
      return start(engineIn(this), options);
    }

    dispose(options?: unknown): Promise<void> {
      return dispose(engineIn(this), options);
    }

    [ASYNC_DISPOSE](): Promise<void> {
      engineIn(this);
      return this.dispose();
    }

    check(options?: unknown): unknown {
      return check(engineIn(this), options);
    }

    graph(): unknown {
      return graph(engineIn(this));
    }

    watch(keys: unknown, listener: (key: unknown) => void): () => void {
      return watch(engineIn(this), keys, listener);
    }

    // For the integrations, which import no container. src/integrations/scopes.ts says what they expect of these.
    [Symbol.for("wirefold.declare")](names: readonly string[]): void {
      engineIn(this).ensureOpen();
      declareScopeValues(engineIn(this), names);
    }

    [Symbol.for("wirefold.follow")](current: () => ScopeState, action: () => unknown): unknown {
      return runIn(engineIn(this), current, action);
    }

    // For `useInject`. See src/integrations/react/source.ts.
    [Symbol.for("wirefold.shared")](reference: unknown): unknown {
      return sharedPlan(this.#engine, reference);
    }

    override on(event: Key, listener: Listener): unknown {
      engineIn(this).listenedTo(event);
      return super.on(event, listener);
    }
  };
}
