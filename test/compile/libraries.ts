// Random libraries whose components write down all that happens to them, and finish only when they are told to.
import fc from "fast-check";
import { deferred } from "../support/journal";

const place = fc.nat(7);
const timing = fc.constantFrom("sync", "async");

const RULES = [
  "factories",
  "init",
  "disposers",
  "scopes",
  "values",
  "lazy",
  "constructors",
  "extras",
] as const;

const component = fc.record({
  // Only the last two may reach something scoped, so that nothing is captive.
  lifetime: fc.constantFrom("singleton", "singleton", "transient", "scoped", "transient in scope"),
  made: fc.constantFrom(
    "class",
    "class",
    "class",
    "factory",
    "async factory",
    "promise",
    "passing on",
    "alias",
    "decorator",
  ),
  init: fc.option(timing, { freq: 3 }),
  dispose: timing,
  disposer: fc.constantFrom("close", "close", "symbol", "function", "off", "none", "none"),
  fault: fc.option(fc.constantFrom("make", "init", "dispose"), { freq: 2 }),
  faultsOnce: fc.boolean(),
  /** When it calls its lazy references and constructors by itself. */
  callsBack: fc.option(fc.constantFrom("make", "dispose"), { freq: 2 }),
  started: fc.constantFrom(true, true, true, false),
  edges: fc.array(
    fc.tuple(
      fc.constantFrom(
        "instance",
        "instance",
        "instance",
        "constructor",
        "lazy",
        "list",
        "field",
        "optional",
        "lazy optional",
        "value",
        "requires",
        "consumer",
      ),
      place,
    ),
    { maxLength: 3 },
  ),
});

/** Each library leaves some rules out, since its module then has other code. */
export const libraries = fc
  .tuple(
    fc.array(component, { minLength: 1, maxLength: 8, size: "max" }),
    fc.array(fc.boolean(), { minLength: 8, maxLength: 8 }),
  )
  .map(([specs, chosen]) => sound(specs, Object.fromEntries(RULES.map((rule, n) => [rule, chosen[n]]))));

/** Drops what the library is to do without, and the edges that would make a cycle of instances or a captive. */
function sound(raw, has) {
  const specs = raw.map((spec, n) => {
    const lifetime = has.scopes || !spec.lifetime.includes("scope") ? spec.lifetime : "transient";
    const isAllowed = /alias|decorator/.test(spec.made) ? has.extras && n > 0 : has.factories;
    return {
      ...spec,
      inScope: lifetime.includes("scope"),
      lifetime: lifetime.split(" ")[0],
      made: isAllowed ? spec.made : "class",
      init: has.init ? spec.init : null,
      disposer: has.disposers || spec.disposer === "none" ? spec.disposer : "symbol",
      started: spec.started || !has.extras,
    };
  });
  const allowed = {
    constructor: has.constructors,
    lazy: has.lazy,
    "lazy optional": has.lazy,
    value: has.values,
    requires: has.extras,
  };
  specs.forEach((spec, from) => {
    // An alias or a decorator stands for the one before it, and so is as near to a scope as that is.
    const before = specs[from - 1];
    if (spec.made === "decorator") {
      Object.assign(spec, { inScope: before.inScope, lifetime: before.lifetime });
    }
    if (spec.made === "alias" && before.inScope && !spec.inScope) spec.made = "class";
  });
  return specs.map((spec, from) => {
    // Whoever asks for a decorated key gets the decorator, so that must not lead to them.
    const first = specs.findLastIndex(({ made }, n) => n <= from && made !== "decorator");
    const isLater = (how) => /^(constructor|lazy)/.test(how);
    const edges = spec.edges
      .filter(([how]) => (Object.hasOwn(allowed, how) ? allowed[how] : true))
      .map(([how, to]) => [how, to % (isLater(how) ? specs.length : first || 1)])
      .filter(([how, to]) => {
        if (how === "consumer") {
          return has.extras && spec.lifetime === "transient" && spec.made !== "decorator";
        }
        if (how === "value") return spec.inScope;
        return (isLater(how) || to < first) && (how.startsWith("lazy") || spec.inScope || !specs[to].inScope);
      });
    return { ...spec, edges };
  });
}

/** What one run of one container has done. */
export class World {
  readonly log: string[] = [];
  readonly pending: (() => void)[] = [];
  readonly callBacks: (() => unknown)[] = [];
  readonly spent = new Set<number>();
  serial = 0;
}

export function show(value: any): string {
  if (Array.isArray(value)) return `[${value.map(show)}]`;
  return typeof value === "function" ? "function" : String(value?.name ?? value);
}

export function showError(error: any): string {
  if (!error.errors) return error.code ?? error.message;
  return `${error.code ?? "all"}(${error.errors.map(showError)})`;
}

export function definitionsOf(specs, world: () => World) {
  function define(spec, n) {
    /** Throws or rejects if this is where the component has its fault, and otherwise gives `result`. */
    function act(name, phase, isAsync, result?) {
      const { log, pending, spent } = world();
      const attempt = () => {
        if (spec.fault !== phase || spent.has(n)) return result;
        if (spec.faultsOnce) spent.add(n);
        throw new Error(`${phase} c${n}`);
      };
      log.push(`${phase} ${name}`);
      if (!isAsync) return attempt();
      const { promise, resolve, reject } = deferred();
      pending.push(() => {
        try {
          resolve(attempt());
        } catch (error) {
          reject(error);
        }
      });
      return promise;
    }

    let isCalling = false;
    function callBack(when, args) {
      // Transients that call each other would never end.
      if (spec.callsBack !== when || isCalling || world().serial > 200) return;
      isCalling = true;
      for (const arg of args.filter((one) => typeof one === "function")) {
        try {
          world().log.push(`got ${show(arg())}`);
        } catch (error) {
          world().log.push(`got ${showError(error)}`);
        }
      }
      isCalling = false;
    }

    // It stands outside the class, since the compiler keeps more code for a class whose source speaks of disposal.
    function close(name, args) {
      callBack("dispose", args);
      return act(name, "dispose", spec.dispose === "async");
    }

    class Instance {
      name = `c${n}#${++world().serial}`;
      args;
      constructor(...args) {
        this.args = args;
        world().log.push(`new ${this.name}(${args.map(show)})`);
        world().callBacks.push(...args.filter((arg) => typeof arg === "function"));
        callBack("make", args);
        if (spec.made !== "async factory" && spec.made !== "promise") act(this.name, "make", false);
      }
      open() {
        return act(this.name, "init", spec.init === "async");
      }
      close() {
        return close(this.name, this.args);
      }
    }
    if (spec.disposer !== "none") Instance.prototype[Symbol.asyncDispose] = Instance.prototype.close;

    const promise = (...args) => {
      const instance = new Instance(...args);
      return act(instance.name, "make", true, instance);
    };
    const sources = {
      factory: { factory: (...args) => new Instance(...args) },
      promise: { factory: promise },
      "async factory": { factory: async (...args) => promise(...args) },
      "passing on": { factory: (...args) => (args[0]?.close ? args[0] : new Instance(...args)) },
      decorator: { class: Instance, decorates: `c${n - 1}` },
    };
    const referenceTo = ([how, to]) =>
      ({
        instance: `@c${to}`,
        constructor: `c${to}`,
        lazy: { lazy: `@c${to}` },
        list: { list: [`@c${to}`, "@c0"].slice(0, specs[0].inScope ? 1 : 2) },
        field: { field: "name", of: `@c${to}` },
        optional: `@c${to}?`,
        "lazy optional": { lazy: `@c${to}?` },
        value: ["@user", "@user?", "@role?"][to % 3],
        consumer: { consumer: true },
      })[how];
    if (spec.made === "alias") return { alias: `c${n - 1}`, lifetime: spec.lifetime };
    const requires = spec.edges.filter(([how]) => how === "requires").map(([, to]) => `c${to}`);
    return {
      ...(sources[spec.made] ?? { class: Instance }),
      ...(spec.made !== "decorator" && { lifetime: spec.lifetime }),
      ...(spec.init && { init: "open" }),
      ...(requires.length && { requires }),
      ...(!spec.started && { start: false }),
      dispose: { close: "close", off: false, function: (instance) => instance.close() }[spec.disposer],
      dependencies: [
        ...(spec.made === "decorator" ? [`@c${n - 1}`] : []),
        ...spec.edges.filter(([how]) => how !== "requires").map(referenceTo),
      ],
    };
  }
  return Object.fromEntries(specs.map((spec, n) => [`c${n}`, define(spec, n)]));
}

export function optionsOf(specs) {
  return specs.some(({ edges }) => edges.some(([how]) => how === "value"))
    ? { scopeValues: ["user", "role"] }
    : {};
}
