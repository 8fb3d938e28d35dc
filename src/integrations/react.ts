"use client";
import {
  createContext,
  createElement,
  useContext,
  useEffect,
  useMemo,
  useRef,
  useSyncExternalStore,
} from "react";
import type { ReactElement, ReactNode } from "react";
import type { Anything } from "../types/anything.js";
import type { Container, Scope } from "../types/container.js";
import type { Class, Named } from "../types/entry.js";
import type { AllGiven, NameIn, References } from "../types/references.js";
import type { LibraryIn } from "./library.js";
import * as say from "./messages.js";
import { type Changes, changesOf } from "./react/changes.js";
import type { Held } from "./react/held.js";
import { holdAgain, holdFirst } from "./react/holding.js";
import { summarise } from "./react/references.js";
import type { Source } from "./react/source.js";

/** Merge `{ library: Library }` into this to give `useInject` the keys that `wirefold types` writes. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface Types {}

type Library = LibraryIn<Types>;
type Request = NameIn<Library> | symbol | Class | References<NameIn<Library>>;

export interface ContainerProviderProps<L = Anything> {
  /** A container or a scope, compiled or not. It stays the caller's to dispose. */
  readonly container: Container<L> | Scope<L> | { createAsync(...args: never): Promise<unknown> };
  readonly children?: ReactNode;
}

const Context = createContext<{ source: Source; changes: Changes } | undefined>(undefined);

function ignore(): void {}

/** Gives the `useInject` calls below it their container or scope. */
export function ContainerProvider<L>({ container, children }: ContainerProviderProps<L>): ReactElement {
  if (typeof container?.createAsync !== "function") {
    throw say.notAContainer(`The "container" of a ContainerProvider`, " or a scope", container);
  }
  const source = container as Source;
  const value = useMemo(() => ({ source, changes: changesOf(source) }), [source]);
  return createElement(Context.Provider, { value }, children);
}

/**
 * What `inject` gives for these references, kept across renders. It suspends while something asynchronous is
 * built, and renders again when what it gave goes stale.
 */
export function useInject<T = never, const R extends Request = Request>(
  references: R,
): Named<T, AllGiven<Library, R>> {
  const provided = useContext(Context);
  if (!provided) throw say.noProvider();
  const { source, changes } = provided;
  const watch = changes.watches.get(references);
  const wanted = watch?.wanted ?? summarise(references);
  const count = watch?.count ?? ((): number => changes.count(wanted.names));
  const version = useSyncExternalStore(changes.subscribe, count, count);
  // One ref costs less than the two memos that it stands for, at a mount and at each render.
  const ref = useRef<Held>(undefined);
  const last = ref.current;
  const held = last
    ? holdAgain(last, source, changes, wanted, version)
    : holdFirst(source, changes, wanted, version, watch);
  ref.current = held;
  useEffect(held.onCommit ?? ignore, [held]);
  return held.result as Named<T, AllGiven<Library, R>>;
}
