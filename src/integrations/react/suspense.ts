/** React forgets all about a component that suspends before it has mounted, so its build is kept here. */
import type { Container, Scope } from "../../types/container.js";
import type { Changes } from "./changes.js";
import type { Wanted } from "./references.js";

export type Source = Container | Scope;

interface Injected {
  readonly value: unknown;
  /** To be called once a mounted component holds the value, so that the next one gets its own. */
  readonly taken?: () => void;
}

interface Build {
  readonly version: number;
  readonly settled: Promise<void>;
  outcome?: { readonly value: unknown } | { readonly error: unknown };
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
  const owner = ("currentScope" in source && source.currentScope()) || source;
  if (!known.has(owner)) known.set(owner, { byId: new Map(), underWay: 0, settledAt: 0 });
  return known.get(owner)!;
}

function begin(source: Source, { id, references }: Wanted, builds: Builds, version: number): Build {
  const settle = (outcome: Build["outcome"]): void => {
    build.outcome = outcome;
    builds.underWay--;
    builds.settledAt = performance.now();
  };
  // One reference goes in an array, so that awaiting it calls no `then` that the instance has.
  const isList = typeof references === "object";
  const build: Build = {
    version,
    settled: source.injectAsync<unknown[]>((isList ? references : [references]) as never).then(
      (values) => settle({ value: isList ? values : values[0] }),
      (error: unknown) => settle({ error }),
    ),
  };
  builds.underWay++;
  builds.byId.set(id, build);
  return build;
}

function isCurrent({ version, outcome }: Build, builds: Builds, now: number): boolean {
  const isQuiet = !builds.underWay && performance.now() - builds.settledAt > FAILURE_STANDS;
  return version === now && !(outcome && "error" in outcome && isQuiet);
}

function injectIfReady(source: Source, { references }: Wanted): Injected | undefined {
  try {
    return { value: source.inject(references as never) };
  } catch (error) {
    if ((error as { code?: unknown } | undefined)?.code === "ASYNC") return undefined;
    throw error;
  }
}

/** Suspends by throwing a promise, which React 18 and 19 both understand. */
export function injectOrSuspend(source: Source, wanted: Wanted, changes: Changes): Injected {
  const { id, names } = wanted;
  const builds = buildsOf(source);
  const version = changes.count(names);
  let build = builds.byId.get(id);
  if (build && !isCurrent(build, builds, version)) build = undefined;
  const outcome = build?.outcome;
  if (build && !outcome) throw build.settled;
  if (outcome && "error" in outcome) throw outcome.error;

  // Where the wait was for a singleton or a module, each component can now have transients of its own.
  const ready = build?.onlyAsync ? undefined : injectIfReady(source, wanted);
  changes.watch(names);
  if (ready) {
    builds.byId.delete(id);
    return ready;
  }
  if (!build || !outcome) throw begin(source, wanted, builds, version).settled;
  build.onlyAsync = true;
  return {
    value: outcome.value,
    taken: () => void (builds.byId.get(id) === build && builds.byId.delete(id)),
  };
}
