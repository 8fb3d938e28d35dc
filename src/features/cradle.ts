/** The cradle: an object whose properties are the container's instances. */
import type { Engine, ScopeState } from "../build/engine.js";
import { runningScope, runningScopeFor } from "../build/running.js";
import { lazyNode, lazyTarget } from "../link/edges.js";
import { link } from "../link/link.js";
import type { Node } from "../link/nodes.js";
import { find } from "../link/steps.js";
import { rechain, WiringError } from "../registry/errors/errors.js";
import * as say from "../registry/errors/messages.js";
import { findParameter } from "../registry/input/parameters.js";
import type { Reference } from "../registry/input/references.js";
import { fold, join, type Key } from "../registry/keys.js";
import { isFolder } from "../registry/lookup/lookup.js";
import { PARAMETERS } from "../registry/lookup/topics.js";
import { orFail } from "../registry/pending.js";
import { isString } from "../registry/values.js";
import { create } from "../request/create.js";
import { request } from "../request/run.js";

type Meaning = "instance" | "parameter" | "folder" | undefined;

type Reader = Pick<Node, "linker" | "context">;

/** What a property means, scopes aside. */
function meaningOf(from: Reader, key: Key): Meaning {
  const { registry } = from.linker;
  // A look-up that hits an exact key asks about no topic, but here its removal is news.
  registry.recordedTopics?.push(
    PARAMETERS,
    ...(isString(key) ? [key, join(from.context.mount ?? "", key)].map(fold) : [key]),
  );
  if (isString(key) && !key.includes("/")) {
    if (registry.scopeValues.has(key)) return "instance";
    if (findParameter(registry.parameters, key) && !registry.get(key) && !find(from, `${key}/`)[0]) {
      return "parameter";
    }
  }
  const [found] = find(from, key);
  return isFolder(found) ? "folder" : found && "instance";
}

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
function answer<T>(holder: Node | undefined, question: string, ask: () => T): T {
  const given = orFail(ask);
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

/** Only the innermost read gives its advice. */
const reworded = new WeakSet<WiringError>();

/** The usual advice on what is asynchronous cannot help the holder of a cradle. */
function advised(error: unknown, { context: { key } }: Node): unknown {
  if (
    key &&
    error instanceof WiringError &&
    error.code === "ASYNC" &&
    error.chain.length &&
    !reworded.has(error)
  ) {
    reworded.add(error);
    rechain(error, error.chain, say.cradleCannotWait(key, error.chain));
  }
  return error;
}

/** The reads that are under way. No plan can show a cycle among them. */
const reading: Node[] = [];

function read(node: Node, scope?: ScopeState): unknown {
  const start = reading.indexOf(node);
  if (start >= 0) {
    throw say.cycle([...reading.slice(start), node].flatMap(({ context }) => context.key ?? []));
  }
  reading.push(node);
  try {
    return request(node, scope);
  } catch (error) {
    throw advised(error, node);
  } finally {
    reading.pop();
  }
}

/**
 * Instances as properties, built when read. What a `holder` reads counts as its lazy references. A cradle that
 * belongs to no scope reads in the one that is running.
 */
export function cradleOf(engine: Engine, scope?: ScopeState, holder?: Node, folder = ""): unknown {
  const from = { linker: engine.linker, context: holder?.context ?? {} };
  const scopeNow = (): ScopeState | undefined =>
    scope ?? (holder ? runningScopeFor(engine) : runningScope(engine));
  const keyOf = (name: Key): Key => (isString(name) ? join(folder, name) : name);
  // The names of questions and of parameters start with a slash, which no key does.
  const meaning = (key: Key): Meaning =>
    scopeNow()?.view.names!.includes(key as string)
      ? "instance"
      : answer(holder, `/meaning/${String(key)}`, () => meaningOf(from, key));

  /** A holder's own cradle lists nothing, or comparing or copying the holder would build the whole container. */
  const members = (): string[] =>
    holder && !folder ? [] : answer(holder, `/names/${folder}`, () => namesIn(from, folder));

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
        // Promises, loggers and assertion libraries ask every object for these.
        const isProbe = !isString(name) || name in plain || /^(then|asymmetricMatch|\$\$typeof)$/.test(name);
        if (!meant && isProbe) return Reflect.get(plain, name) as unknown;
        const isParameter = meant === "parameter";
        const reference: Reference = isParameter
          ? { is: meant, name: key as string }
          : { is: "instance", key };
        if (holder) return read(nodeFor(holder, reference, key), scopeNow());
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
