import { join, type Key } from "../registry/keys.js";
import { isFolder } from "../registry/lookup.js";
import { findParameter } from "../registry/parameters.js";
import { orFail } from "../registry/pending.js";
import type { Reference } from "../registry/references.js";
import { isString } from "../registry/values.js";
import type { Engine } from "./engine.js";
import { laterNode, type Node, passingNode } from "./nodes.js";
import { create, request } from "./requests.js";
import { running } from "./running.js";
import type { Scope } from "./scope.js";
import { find } from "./steps.js";

/**
 * Instances as properties, built when read. What a `holder` reads counts as its lazy references. Without one it
 * is the cradle of the scope, or of the container and so of whichever scope is running.
 */
export function cradleOf(engine: Engine, scope?: Scope, holder?: Node, folder = ""): unknown {
  const { registry } = engine;
  const scopeNow = (): Scope | undefined => (holder ? scope : (scope ?? running(engine)));

  /** What a property means: a reference, a folder, or nothing. */
  const meaning = (key: Key): Reference | "folder" | undefined =>
    orFail(() => {
      const instance = { to: "instance", key } as const;
      const from = { engine, context: holder?.context ?? {} };
      if (isString(key) && !folder) {
        if (registry.scopeValues.has(key) || scopeNow()?.view.names!.includes(key)) return instance;
        if (findParameter(registry.parameters, key) && !registry.get(key) && !find(from, `${key}/`)[0]) {
          return { to: "parameter", name: key };
        }
      }
      const [found] = find(from, key);
      return isFolder(found) ? "folder" : found && instance;
    });
  const keyOf = (name: Key): Key => (isString(name) ? join(folder, name) : name);

  /** A holder's own cradle lists nothing, or comparing or copying the holder would build the whole container. */
  const members = (): string[] => {
    const from = { engine, context: holder?.context ?? {} };
    const [found] = holder && !folder ? [] : orFail(() => find(from, `${folder}/`));
    if (!isFolder(found)) return [];
    const others = found.members.filter((member) => member !== from.context);
    return [...new Set(others.map(({ key }) => (key as string).split("/")[found.depth]))];
  };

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
        const reference = meant ?? { to: "instance", key };
        if (holder) return request(laterNode(holder, reference, key), scope);
        scope?.ensureOpen();
        engine.ensureOpen();
        return reference.to === "instance"
          ? create(engine, scopeNow(), key, [])
          : request(passingNode(engine, reference));
      },
    },
  );
}
