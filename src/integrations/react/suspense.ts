/** React forgets all about a component that suspends before it has mounted, so its build is kept here. */
import type { Changes, Watch } from "./changes.js";
import type { Injected } from "./held.js";
import type { Wanted } from "./references.js";
import { inject, injectAsync, injectOne, type Source } from "./source.js";

interface Build {
  readonly version: number;
  /** Resolves when there is an outcome, or when a change has made the build stale. */
  readonly over: Promise<void>;
  outcome?: { readonly value: object } | { readonly error: unknown };
  /** It has an asynchronous transient, which `inject` will never give. */
  onlyAsync?: boolean;
}

interface Builds {
  readonly byId: Map<string, Build>;
  underWay: number;
  settledAt: number;
}

/**
 * React renders a failing tree more than once before it shows an error boundary, and says nothing when it has.
 * A failure stands until no build has been under way for this many milliseconds.
 */
const FAILURE_STANDS = 1000;

const known = new WeakMap<Source, Builds>();

function buildsOf(source: Source): Builds {
  // On a server, a container gives each running scope its own instances, which no other request may see.
  const owner = source.currentScope?.() ?? source;
  let builds = known.get(owner);
  if (!builds) known.set(owner, (builds = { byId: new Map(), underWay: 0, settledAt: 0 }));
  return builds;
}

function begin(source: Source, { id, list, names }: Wanted, builds: Builds, changes: Changes): Build {
  const version = changes.count(names);
  const over = new Promise<void>((wake) => {
    // A component that has not mounted cannot subscribe, so an override has to wake it through this promise.
    const unsubscribe = changes.subscribe(() => changes.count(names) !== version && settle(undefined));
    const settle = (outcome: Build["outcome"]): void => {
      if (!unsubscribe()) return;
      build.outcome = outcome;
      builds.underWay--;
      builds.settledAt = performance.now();
      wake();
    };
    injectAsync(source, list).then(
      (value) => settle({ value }),
      (error: unknown) => settle({ error }),
    );
  });
  const build: Build = { version, over };
  for (const name of names) changes.watches.get(name)!.hasWaited = true;
  builds.underWay++;
  builds.byId.set(id, build);
  return build;
}

function isCurrent({ version, outcome }: Build, builds: Builds, now: number): boolean {
  const isQuiet = !builds.underWay && performance.now() - builds.settledAt > FAILURE_STANDS;
  return version === now && !(outcome && "error" in outcome && isQuiet);
}

function injectIfReady(source: Source, { list, names }: Wanted, watch?: Watch): Injected | undefined {
  try {
    return { value: watch ? [injectOne(source, names[0])] : inject(source, list) };
  } catch (error) {
    if ((error as { code?: unknown } | undefined)?.code === "ASYNC") return undefined;
    throw error;
  }
}

/** Suspends by throwing a promise, which React 18 and 19 both understand. `watch` is that of a single name. */
export function injectOrSuspend(source: Source, wanted: Wanted, changes: Changes, watch?: Watch): Injected {
  if (!watch || watch.hasWaited) return injectOrJoin(source, wanted, changes);
  const ready = injectIfReady(source, wanted, watch);
  if (ready) return ready;
  throw begin(source, wanted, buildsOf(source), changes).over;
}

/** For references that an earlier render may have begun a build for. */
function injectOrJoin(source: Source, wanted: Wanted, changes: Changes): Injected {
  const { id, names } = wanted;
  const builds = buildsOf(source);
  const begun = builds.byId.size ? builds.byId.get(id) : undefined;
  const build = begun && isCurrent(begun, builds, changes.count(names)) ? begun : undefined;
  const outcome = build?.outcome;
  if (build && !outcome) throw build.over;
  if (outcome && "error" in outcome) throw outcome.error;

  // Where the wait was for a singleton or a module, each component can now have transients of its own.
  const ready = build?.onlyAsync ? undefined : injectIfReady(source, wanted);
  changes.watch(names);
  if (ready) {
    if (begun) builds.byId.delete(id);
    return ready;
  }
  if (!build || !outcome) throw begin(source, wanted, builds, changes).over;
  build.onlyAsync = true;
  return {
    value: outcome.value,
    taken: () => void (builds.byId.get(id) === build && builds.byId.delete(id)),
  };
}
