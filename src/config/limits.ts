import { tooDeep } from "../registry/errors/messages.js";
import { isPlain, isString } from "../registry/values.js";
import * as say from "./messages.js";

export const MAX_SIZE = 10 * 1024 * 1024;
const MAX_DEPTH = 100;

export function ensureDepth(depth: number): void {
  if (depth > MAX_DEPTH) throw tooDeep("The config file");
}

export function ensureSize(size: number): void {
  if (size > MAX_SIZE) throw say.expandsTooFar();
}

interface Extent {
  /** The least number of characters that it would take to write out. */
  size: number;
  height: number;
}

/** Holds data against the limits as if its aliases were written out. Each shared part is measured once. */
export function ensureWithinLimits(data: unknown): void {
  const known = new Map<unknown, Extent>();
  const measure = (value: unknown, depth: number): Extent => {
    const isList = Array.isArray(value);
    if (!isList && !isPlain(value)) return { size: isString(value) ? value.length + 1 : 1, height: 0 };
    let extent = known.get(value);
    ensureDepth(depth + (extent?.height ?? 1));
    if (extent) return extent;
    extent = { size: isList ? 1 : Object.keys(value).join("").length + 1, height: 1 };
    for (const item of isList ? (value as unknown[]) : Object.values(value)) {
      const { size, height } = measure(item, depth + 1);
      ensureSize((extent.size += size));
      extent.height = Math.max(extent.height, height + 1);
    }
    known.set(value, extent);
    return extent;
  };
  measure(data, 0);
}
