/* eslint-disable @typescript-eslint/no-explicit-any */
import type { WiringError } from "../registry/errors.js";
import type { Key } from "../registry/keys.js";
import type { Graph } from "./graph.js";

export interface Scope {
  readonly container: Container;
  readonly cradle: any;
  create<T = any>(key: Key, ...args: unknown[]): T;
  createAsync<T = any>(key: Key, ...args: unknown[]): Promise<T>;
  inject<T = any>(references: unknown): T;
  injectAsync<T = any>(references: unknown): Promise<T>;
  run<T>(action: () => T): T;
  dispose(): Promise<void>;
  [Symbol.asyncDispose](): Promise<void>;
}

export interface Container extends Omit<Scope, "container" | "run"> {
  readonly parameters: {
    get<T = any>(name: string): T;
    has(name: string): boolean;
    set(name: string, value: unknown): void;
    delete(name: string): boolean;
  };
  singleton<T = any>(key: Key, ...args: unknown[]): T;
  invoke<T>(action: (...args: any[]) => T, dependencies?: unknown): T;
  has(key: Key): boolean;
  keys(): Key[];
  register(key: Key, definition: unknown): this;
  register(definitions: object): this;
  override(key: Key, definition: unknown): { restore(): void; [Symbol.dispose](): void };
  remove(key: Key): this;
  fork(overrides?: object): Container;
  include(other: Container, options?: { as?: string }): this;
  freeze(): this;
  scope(values?: object): Scope;
  currentScope(): Scope | undefined;
  start(): Promise<void>;
  check(): WiringError[];
  graph(): Graph;
  watch(keys: unknown, listener: (key: any) => void): () => void;
  on(event: Key, listener: (...args: any[]) => unknown): this;
  once(event: Key, listener: (...args: any[]) => unknown): this;
  off(event: Key, listener: (...args: any[]) => unknown): this;
  emit(event: Key, ...args: unknown[]): boolean;
}

export interface ContainerClass {
  new (libraries?: unknown, options?: object): Container;
  load(libraries?: unknown, options?: object): Promise<Container>;
}
