/** Finds components by name. A name is only ever compared with what is there: it never becomes a path to load. */
import { byOrder, type Component, original } from "../components/components.js";
import type { WiringError } from "../errors/errors.js";
import { ensureKey } from "../input/fields.js";
import type { Failed, Skipped } from "../libraries/source.js";
import { fold, folderOf, join, type Key, type KeyOrClass, lastPart, partStart } from "../keys.js";
import { classNotHeld, isType } from "../errors/keys.js";
import * as say from "../errors/messages.js";
import { lookUpClass } from "./classes.js";
import { nameOfClass } from "../components/classes.js";
import { isClassKey } from "../input/wiring.js";
import type { Registry } from "./registry.js";
import { fileTopics, nameTopic, tagTopic, WIRING_UNKNOWN } from "./topics.js";
import { type Callable, groupBy, isString } from "../values.js";

export interface Folder {
  /** How many parts of a member's key are the folder's. */
  readonly depth: number;
  readonly members: readonly Component[];
}

function single(name: string, matches: Component[], isInferred = false): Component | undefined {
  if (matches.length < 2) return matches[0];
  const keys = matches.map(({ key }) => key);
  throw say.ambiguous(name, keys, isInferred);
}

/** The folder, `depth` parts deep, that a component lies in at any depth. Empty if it lies higher up. */
function folderAbove({ key }: Component, depth: number): string {
  return (key as string).slice(0, Math.max(partStart(key as string, depth) - 1, 0));
}

/** The component or folder that a name means: exact first, then with case and punctuation ignored. */
export function lookUp(registry: Registry, key: KeyOrClass): Component | Folder | undefined {
  if (typeof key === "function") return lookUpClass(registry, key as Callable);
  const exact = registry.get(key);
  if (exact) return exact;
  if (!isString(key)) return void registry.answering(key);

  const folderOnly = key.endsWith("/");
  const path = folderOnly ? key.slice(0, -1) : key;
  const folded = fold(path);
  const depth = path ? folded.split("/").length : 0;
  const near = registry.answering(folded);
  const folders = groupBy(near, (component) => folderAbove(component, depth));
  const names = [...folders.keys()].filter((name) => fold(name) === folded);
  if (names.includes(path)) return { depth, members: folders.get(path)! };
  // Nothing is left of a name such as `_` to compare loosely.
  if (!folded) return undefined;

  if (!folderOnly) {
    const byKey = near.filter((match) => fold(match.key as string) === folded);
    if (byKey.length) return single(path, byKey);
    const byFile = near.filter((match) => fileTopics(match.path).includes(folded));
    // The name of a file that holds several classes means its usual component, if it has one.
    const usual = byFile.filter(({ beside }) => !beside);
    if (byFile.length) return single(path, usual.length ? usual : byFile);
  }
  const choices = names.map((name) => `${name}/`);
  if (choices.length > 1) throw say.ambiguous(path, choices);
  return names.length ? { depth, members: folders.get(names[0])! } : undefined;
}

/** What a key means to a component whose library has this `mount`, where it looks first, and the key that was found. */
export function lookUpFrom(
  registry: Registry,
  key: KeyOrClass,
  mount?: string,
): [Component | Folder | undefined, KeyOrClass] {
  if (mount && isString(key)) {
    const inMount = join(mount, key);
    const found = lookUp(registry, inMount);
    if (found || failureNear(registry, inMount)) return [found, inMount];
  }
  return [lookUp(registry, key), key];
}

/** If this is an alias of one component, that component. */
export function aliasTarget(
  registry: Registry,
  { kind, dependencies, mount, included }: Component,
): Component | undefined {
  const reference = kind === "alias" && !included ? dependencies![0] : undefined;
  if (reference?.is !== "instance") return undefined;
  const [found] = lookUpFrom(registry, reference.key, reference.rooted ? undefined : mount);
  return isFolder(found) ? undefined : found;
}

export function isFolder(found: Component | Folder | undefined): found is Folder {
  return !!found && "members" in found;
}

/** The component that a caller's key means, if there is one. */
export function findComponent(registry: Registry, key: unknown): Component | undefined {
  if (!isString(key) && !isClassKey(key)) ensureKey(key);
  const found = lookUp(registry, key as Key);
  const failed = !found && failureNear(registry, key as Key);
  if (failed) throw failed.error;
  return isFolder(found) ? undefined : found;
}

export function requireComponent(registry: Registry, key: unknown): Component {
  const component = findComponent(registry, key);
  if (component) return component;
  throw explainMiss(registry, key as Key);
}

/** The single component, other than the one that asks, whose key ends in `name`. */
export function lookUpName(registry: Registry, name: string, asker: Component): Component | undefined {
  registry.demand("/");
  const matches = registry.answering(nameTopic(name)).filter((match) => match !== asker);
  const mounted = matches.filter((match) => asker.mount && match.mount === asker.mount);
  const pool = mounted.length ? mounted : matches;
  return pool.find((match) => match.key === name) ?? single(name, pool, true);
}

/** The components that have a tag, and those that may turn out to have it once they are loaded. It records the topics. */
export function lookUpTag(registry: Registry, tag: string): Component[] {
  registry.demand("/");
  return [...new Set([...registry.answering(tagTopic(tag)), ...registry.answering(WIRING_UNKNOWN)])]
    .filter((match) => original(match).deferred?.wiringUnknown || original(match).wiring.tags?.includes(tag))
    .sort(byOrder);
}

export function isNamedLike(file: Pick<Failed, "path" | "keys">, key: string): boolean {
  const folded = fold(key);
  // A folder's name counts too, where the key is in that folder.
  return (
    fileTopics(file.path).includes(folded) ||
    !!file.keys?.some((own) => `${fold(own)}/`.startsWith(folded.replace(/\/?$/, "/")))
  );
}

/** Whether a file that failed may be the reason why no key ends in `name`. */
export function failedToGive({ failed }: Registry, name: string): boolean {
  return failed.some(({ keys }) => keys?.some((key) => nameTopic(lastPart(key)) === nameTopic(name)));
}

/** A file that failed and lies inside the folder `path`. */
export function failureInside({ failed }: Registry, path: string): Failed | undefined {
  return failed.find((file) => `/${fold(file.path)}`.startsWith(`/${fold(path)}/`.replace(/\/+/g, "/")));
}

/** A file that failed, and so may be the reason why `key` is missing. */
export function failureNear(registry: Registry, key: KeyOrClass): Failed | undefined {
  if (!isString(key)) return undefined;
  return (
    registry.failed.find((file) => isNamedLike(file, key)) ??
    failureInside(registry, key) ??
    registry.failed.find((file) => fold(folderOf(file.path)) === folderOf(fold(key)))
  );
}

/** Whether a skipped file is named like `key`, or lies in its folder and has an export of its name. */
function mayHold(file: Skipped, key: string): boolean {
  const isExported =
    folderOf(file.path) === folderOf(key) && Object.hasOwn(Object(file.module), lastPart(key));
  return isExported || isNamedLike(file, key);
}

export function explainMiss(registry: Registry, key: KeyOrClass, mount = "", otherwise = ""): WiringError {
  if (typeof key === "function") {
    const name = nameOfClass(key as Callable);
    const namesake = registry.known().find((one) => lastPart(String(one.key)) === name);
    return classNotHeld(name, namesake?.key);
  }
  if (!isString(key)) return say.notRegistered(key);
  if (registry.scopeValues.has(key)) return say.notFound(key, say.IS_SCOPE_VALUE);
  const providers = registry.providersOf(lastPart(key)).map((provider) => provider.key);
  if (providers.length) return isType(key, providers);
  const names = new Set(registry.scopeValues);
  for (let { key: name } of registry.known()) {
    for (; name && isString(name); name = folderOf(name)) names.add(name);
  }
  const skipped = registry.allSkipped().find((file) => mayHold(file, key) || mayHold(file, join(mount, key)));
  const empty = registry.sources.filter(
    ({ dir, partial, findings }) => dir && !partial && !findings.some((found) => "key" in found),
  );
  const hint = skipped
    ? say.skipped(skipped.file, skipped.reason)
    : names.has(key) && lastPart(key)
      ? say.IS_FOLDER
      : say.didYouMean(key, names);
  const asReference = key[0] === "#" ? say.IS_TAG : key[0] === "$" ? say.IS_PARAMETER : "";
  return say.notFound(
    key,
    asReference || hint || empty.map(({ dir }) => say.emptyLibrary(dir!)).join("") || otherwise,
  );
}
