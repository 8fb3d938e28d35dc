"use client";
import { createContext, createElement, useContext, useEffect, useMemo, useSyncExternalStore } from "react";
import type { ReactElement, ReactNode } from "react";
import type { Anything } from "../types/anything.js";
import type { Container, Scope } from "../types/container.js";
import type { Class, Named } from "../types/entry.js";
import type { AllGiven, NameIn, References } from "../types/references.js";
import type { LibraryIn } from "./library.js";
import * as say from "./messages.js";
import { changesOf } from "./react/changes.js";
import { holdsValue, isRecord, mapParts, summarise } from "./react/references.js";
import { inject, type Source } from "./react/source.js";
import { injectOrSuspend } from "./react/suspense.js";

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

const Context = createContext<Source | undefined>(undefined);

/** Gives the `useInject` calls below it their container or scope. */
export function ContainerProvider<L>({ container, children }: ContainerProviderProps<L>): ReactElement {
  if (typeof container?.createAsync !== "function") {
    throw say.notAContainer(`The "container" of a ContainerProvider`, " or a scope", container);
  }
  return createElement(Context.Provider, { value: container as Source }, children);
}

/**
 * What `inject` gives for these references, kept across renders. It suspends while something asynchronous is
 * built, and renders again when what it gave goes stale.
 */
export function useInject<T = never, const R extends Request = Request>(
  references: R,
): Named<T, AllGiven<Library, R>> {
  const source = useContext(Context);
  if (!source) throw say.noProvider();
  const changes = changesOf(source);
  const wanted = summarise(references);
  const count = (): number => changes.count(wanted.names);
  const version = useSyncExternalStore(changes.subscribe, count, count);
  const { value, taken } = useMemo(
    () => injectOrSuspend(source, wanted, changes),
    [source, wanted.id, version],
  );
  useEffect(() => taken?.(), [taken]);
  // `value` may come from an earlier render, or from a build that another component began, with other values.
  const isSingle = !isRecord(references);
  return useMemo(
    () =>
      isSingle
        ? (value as unknown[])[0]
        : mapParts(wanted.list, (part, name) =>
            holdsValue(part) ? (inject(source, [part]) as unknown[])[0] : value[name as never],
          ),
    [value, wanted.valuesId, isSingle],
  ) as Named<T, AllGiven<Library, R>>;
}
