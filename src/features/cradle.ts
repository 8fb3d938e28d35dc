/** The cradle: an object whose properties are the container's instances. */
import type { Engine, ScopeState } from "../build/engine.js";
import { runningScope, runningScopeFor } from "../build/running.js";
import { lazyNode, lazyTarget } from "../link/edges.js";
import { link } from "../link/link.js";
import type { Node } from "../link/nodes.js";
import { type Meaning, meaningOf, type Reader } from "../link/properties.js";
import { find } from "../link/steps.js";
import * as say from "../registry/errors/messages.js";
import { isProbe, type Reference } from "../registry/input/references.js";
import { join, type Key } from "../registry/keys.js";
import { isFolder } from "../registry/lookup/lookup.js";
import { isString } from "../registry/values.js";
import { create } from "../request/create.js";
import { request } from "../request/run.js";
import { read, withoutWaiting } from "./cradle/reads.js";

function namesIn(from: Reader, folder: string): string[] {
  const [found] = find(from, `${folder}/`);
  if (!isFolder(found)) return [];
  const others = found.members.filter((member) => member !== from.context);
  return [...new Set(others.map(({ key }) => (key as string).split("/")[found.depth]))];
}

/** Names may come from outside, and a holder must not keep a node for each. */
function hasRoom({ lazyNodes, linker }: Node): boolean {
  return (lazyNodes?.size ?? 0) < 1000 + 2 * linker.registry.size;
}

/** Answers a question, and makes the holder stale once the answer would be another. */
function answer<T>(holder: Node | undefined, question: string, key: Key, ask: () => T): T {
  const given = withoutWaiting(holder, key, ask);
  if (holder && holder.role.is !== "oneOff" && hasRoom(holder)) {
    link(lazyNode(holder, question, { is: "answer", ask: () => JSON.stringify(ask()) }));
  }
  return given;
}

function nodeFor(holder: Node, reference: Reference, key: Key): Node {
  if (reference.is === "parameter") return lazyTarget(holder, reference, `/$${reference.name}`);
  const isKept = holder.lazyNodes?.has(key) || holder.linker.registry.peek(key) || hasRoom(holder);
  return isKept ? lazyTarget(holder, reference, key) : holder.linker.oneOff(reference, holder.context);
}

/** A property of a destructured cradle that turns out to be a folder holds that folder's cradle. */
function folderOf(holder?: Node): string {
  const reference = holder && "reference" in holder.role && holder.role.reference;
  return reference && reference.is === "property" ? reference.key : "";
}

/**
 * Instances as properties, built when read. What a `holder` reads counts as its lazy references. A cradle that
 * belongs to no scope reads in the one that is running.
 */
export function cradleOf(
  engine: Engine,
  scope?: ScopeState,
  holder?: Node,
  folder: string = folderOf(holder),
): unknown {
  const from = { linker: engine.linker, context: holder?.context ?? {} };
  const scopeNow = (): ScopeState | undefined =>
    scope ?? (holder ? runningScopeFor(engine) : runningScope(engine));
  const keyOf = (name: Key): Key => (isString(name) ? join(folder, name) : name);
  // The names of questions and of parameters start with a slash, which no key does.
  const meaning = (key: Key): Meaning =>
    scopeNow()?.view.names!.includes(key as string)
      ? "instance"
      : answer(holder, `/meaning/${String(key)}`, key, () => meaningOf(from, key));

  /** A holder's own cradle lists nothing, or comparing or copying the holder would build the whole container. */
  const members = (): string[] =>
    holder && !folder ? [] : answer(holder, `/names/${folder}`, folder, () => namesIn(from, folder));

  return new Proxy(
    {},
    {
      has: (_, name) => !!meaning(keyOf(name)),
      ownKeys: members,
      // It has no value, so that listing the names builds nothing.
      getOwnPropertyDescriptor: (_, name) => meaning(keyOf(name)) && { enumerable: true, configurable: true },
      get(plain, name) {
        const key = keyOf(name);
        const meant = meaning(key);
        if (meant === "folder") return cradleOf(engine, scope, holder, key as string);
        // Logging a cradle must build nothing.
        if (!meant && name === "toJSON") return () => ({});
        if (!meant && isProbe(name)) return Reflect.get(plain, name) as unknown;
        const isParameter = meant === "parameter";
        const reference: Reference = isParameter
          ? { is: meant, name: key as string }
          : { is: "instance", key };
        if (holder) return read(holder, key, nodeFor(holder, reference, key), scopeNow());
        scope?.ensureOpen();
        engine.ensureOpen();
        return isParameter ? request(engine.linker.oneOff(reference)) : create(engine, scopeNow(), key, []);
      },
      set() {
        throw say.readOnlyCradle();
      },
    },
  );
}
