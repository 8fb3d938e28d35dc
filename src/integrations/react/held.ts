/** What one `useInject` call keeps from render to render. */
import type { Wanted } from "./references.js";
import type { Source } from "./source.js";

export interface Injected {
  readonly value: object;
  /** To be called once a mounted component holds the value, so that the next one gets its own. */
  readonly taken?: () => void;
}

export interface Held {
  readonly source: Source;
  readonly wanted: Wanted;
  readonly version: number;
  readonly injected: Injected;
  /** What `useInject` returns. */
  readonly result: unknown;
  onCommit?: () => void;
  /** What is on the screen, until this is. React may throw this render away, or render the old props meanwhile. */
  shown?: Held;
}
