/**
 * A topic is a question that a look-up can ask, other than an exact key that is there. The registry indexes
 * components by the topics that they answer, and a change reaches only those who asked about one of them.
 * Folding removes `-`, `_` and `.`, so a topic that starts with one of these is never a folded path.
 */
import type { Component } from "../components/components.js";
import { fold, folderOf, type Key, lastPart, withoutExtension } from "../keys.js";
import { isString } from "../values.js";

export type Topic = Key;

export const PARAMETERS = "_p";
/** Components whose tags are unknown until they are loaded. */
export const WIRING_UNKNOWN = "_v";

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

export function topicsOf({ key, path, wiring, deferred }: Component): Topic[] {
  const topics = [...(wiring.tags ?? []).map(tagTopic), ...fileTopics(path)];
  if (deferred?.wiringUnknown) topics.push(WIRING_UNKNOWN);
  if (!isString(key)) return [...topics, key];
  for (let part = fold(key); part; part = folderOf(part)) topics.push(part);
  return [...topics, "", nameTopic(lastPart(key))];
}
