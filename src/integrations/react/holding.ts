/** Decides what a render may keep, and what it has to inject. */
import type { Changes, Watch } from "./changes.js";
import type { Held, Injected } from "./held.js";
import { holdsValue, mapParts, type Wanted } from "./references.js";
import { inject, SHARED, type Source } from "./source.js";
import { injectOrSuspend } from "./suspense.js";

function hold(source: Source, wanted: Wanted, version: number, injected: Injected): Held {
  const { value, taken } = injected;
  // `value` may come from an earlier render, or from a build that another component began, with other values.
  const result = wanted.isSingle
    ? (value as unknown[])[0]
    : mapParts(wanted.list, (part, name) =>
        holdsValue(part) ? (inject(source, [part]) as unknown[])[0] : value[name as never],
      );
  return { source, wanted, version, injected, result, onCommit: taken };
}

/** For a mount. Components that ask a container for the same singleton all hold the same. */
export function holdFirst(
  source: Source,
  changes: Changes,
  wanted: Wanted,
  version: number,
  watch?: Watch,
): Held {
  const shared = watch?.shared;
  if (shared && shared.held.source === source && !shared.permit.invalidated) return shared.held;
  const held = hold(source, wanted, version, injectOrSuspend(source, wanted, changes, watch));
  const permit = watch && source[SHARED]?.(wanted.names[0]);
  if (permit) watch.shared = { permit, held };
  return held;
}

/** For a render after the first. It keeps as much as is still asked for, and has not gone stale. */
export function holdAgain(
  last: Held,
  source: Source,
  changes: Changes,
  wanted: Wanted,
  version: number,
): Held {
  const shown = last.shown ?? last;
  const fits = (held: Held): boolean =>
    held.source === source && held.wanted.id === wanted.id && held.version === version;
  const isSame = (held: Held): boolean =>
    fits(held) && held.wanted.valuesId === wanted.valuesId && held.wanted.isSingle === wanted.isSingle;
  if (isSame(shown)) return shown;
  if (isSame(last)) return last;
  const injected = [shown, last].find(fits)?.injected ?? injectOrSuspend(source, wanted, changes);
  const held = hold(source, wanted, version, injected);
  held.shown = shown;
  held.onCommit = () => {
    held.shown = undefined;
    injected.taken?.();
  };
  return held;
}
