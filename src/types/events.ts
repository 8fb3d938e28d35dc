import type { Key } from "../registry/keys.js";
import type { Anything } from "./anything.js";

/** The container's own events, each with the arguments of its listeners. */
export interface Events {
  registered: [event: { readonly key: Key }];
  replaced: [event: { readonly key: Key }];
  removed: [event: { readonly key: Key }];
  requested: [event: { readonly key: Key }];
  created: [event: { readonly key: Key; readonly instance: unknown }];
  /** `start()` has built every singleton, and awaits the listeners. */
  ready: [];
  /** `dispose()` has been called, and awaits the listeners before it disposes anything. */
  disposing: [];
}

/** Any other name is an event of the user's own. */
type EventName = keyof Events | (string & {}) | symbol;
type Listener<Name> = (...args: Name extends keyof Events ? Events[Name] : Anything[]) => unknown;

/** What a container has of an `EventEmitter` everywhere. */
export interface Emitter {
  on<Name extends EventName>(event: Name, listener: Listener<Name>): this;
  once<Name extends EventName>(event: Name, listener: Listener<Name>): this;
  off<Name extends EventName>(event: Name, listener: Listener<Name>): this;
  emit(event: Key, ...args: unknown[]): boolean;
}

/** The rest of Node's `EventEmitter`. Spelt out, since a bundled page gets these types without having Node's. */
export interface NodeEmitter {
  addListener<Name extends EventName>(event: Name, listener: Listener<Name>): this;
  prependListener<Name extends EventName>(event: Name, listener: Listener<Name>): this;
  prependOnceListener<Name extends EventName>(event: Name, listener: Listener<Name>): this;
  removeListener<Name extends EventName>(event: Name, listener: Listener<Name>): this;
  removeAllListeners(event?: EventName): this;
  listeners(event: EventName): Listener<string>[];
  rawListeners(event: EventName): Listener<string>[];
  listenerCount(event: EventName, listener?: object): number;
  eventNames(): Key[];
  getMaxListeners(): number;
  setMaxListeners(count: number): this;
}
