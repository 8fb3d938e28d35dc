/** What the core hands to the platform's search for slips, which `check()` and `start()` both make. */
import type { Component } from "./components/components.js";
import type { Key } from "./keys.js";
import type { Registry } from "./lookup/registry.js";

/** A component whose module is loaded, with what the graph shows about its use. */
export interface Subject {
  /** Its key in the container that is inspected. An included component has another one at home. */
  readonly key: Key;
  readonly component: Component;
  /** As linked: `singleton()` may have changed the declared one. */
  readonly lifetime: Component["lifetime"];
  /** A component that receives its instance, and so passes it no arguments. The first call walks the whole graph. */
  injectedBy(): Key | undefined;
  /** How many arguments `singleton(key, ...args)` gave it. */
  readonly pinnedArguments: number;
}

export interface Inspection {
  readonly registry: Registry;
  readonly subjects: readonly Subject[];
  /** False under `check --from`, where a slip that belongs to no subject is left out. */
  readonly isWhole: boolean;
  /** False where only problems are wanted. */
  readonly wantsWarnings: boolean;
  /** False in `start()`, which goes by what is in memory, and reads no file for this. */
  readonly mayRead: boolean;
}
