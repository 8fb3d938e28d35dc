/**
 * A topic is a question that a look-up can ask, other than an exact key that is there. The registry indexes
 * components by the topics that they answer, and a change reaches only those who asked about one of them.
 * Folding removes `-`, `_` and `.`, so a topic that starts with one of these is never a folded path.
 */
import { classesOf, firstOf } from "../components/classes.js";
import { type Component, original } from "../components/components.js";
import { fold, folderOf, type KeyOrClass, lastPart, withoutExtension } from "../keys.js";
import { isString } from "../values.js";

export type Topic = KeyOrClass;

export const PARAMETERS = "_p";
/** Components whose tags are unknown until they are loaded. */
export const WIRING_UNKNOWN = "_v";

/** Components whose class is unknown until a module is loaded. */
export const UNLOADED = "_u";

export function tagTopic(tag: string): Topic {
  return `.${tag}`;
}

export function scopeValueTopic(name: string): Topic {
  return `_s${name}`;
}

export function nameTopic(name: string): Topic {
  return `-${fold(name)}`;
}

/** The folded names by which a look-up finds a file: its path, with and without the extension. */
export function fileTopics(path: string | undefined): string[] {
  return path ? [fold(path), fold(withoutExtension(path))] : [];
}

export function topicsOf(component: Component): Topic[] {
  const { key, path, wiring, deferred, decorates } = component;
  const topics: Topic[] = classesOf(component);
  topics.push(...fileTopics(path));
  if (deferred || original(firstOf(component)).deferred) topics.push(UNLOADED);
  // A decorator can be asked for by name, but is a member of no tag or folder: it comes in the place of what it wraps.
  if (decorates) return [...topics, isString(key) ? fold(key) : key];
  if (wiring.tags) topics.push(...wiring.tags.map(tagTopic));
  if (deferred?.wiringUnknown) topics.push(WIRING_UNKNOWN);
  if (!isString(key)) return [...topics, key];
  for (let part = fold(key); part; part = folderOf(part)) topics.push(part);
  topics.push("", nameTopic(lastPart(key)));
  return topics;
}
