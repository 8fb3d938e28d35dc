/** Lays one set of options over another. Objects merge, and anything else is replaced. */
import { BARE, DECLARED_IN, isAdjustment } from "../registry/components/definitions.js";
import { findParameter, readParameters } from "../registry/input/parameters.js";
import { type Fields, isFunction, isPlain } from "../registry/values.js";

type Merge = (under: Fields, over: Fields, name: PropertyKey) => unknown;

/** An assignment for which `__proto__` is a name like any other. */
export function setField(target: object, name: PropertyKey, value: unknown): void {
  if (name !== "__proto__") (target as Fields)[name] = value;
  else Object.defineProperty(target, name, { value, enumerable: true, writable: true, configurable: true });
}

/** The fields of both. Where both have an object under one name, `merge` makes one of them. */
function mergeFields(under: Fields, over: Fields, merge: Merge): Fields {
  const merged = { ...under, ...over };
  for (const name of Reflect.ownKeys(over)) {
    const [old, given] = [Object.hasOwn(under, name) && under[name], over[name]];
    if (isPlain(old) && isPlain(given)) setField(merged, name, merge(old, given, name));
  }
  return merged;
}

function mergeData(under: Fields, over: Fields): Fields {
  return mergeFields(under, over, mergeData);
}

/** A key with a dot in it is read before the same name as a path, and so has to follow what is laid over that. */
function mergeBranch(under: Fields, over: Fields): Fields {
  const dotted = Object.keys(under).flatMap((name) => {
    const found = name.includes(".") && findParameter(over, name);
    return found ? [[name, found[0]]] : [];
  });
  return mergeFields(under, { ...over, ...(Object.fromEntries(dotted) as Fields) }, mergeBranch);
}

function mergeParameters(under: Fields, over: Fields): Fields {
  // Read first, since that refuses what is nested too deep to merge.
  readParameters(over);
  return readParameters(over, under, (old, value) =>
    isPlain(old) && isPlain(value) ? mergeBranch(old, value) : value,
  );
}

function mergeWiring(under: Fields, over: Fields): Fields {
  const given = Object.fromEntries(
    Object.entries(over).filter(([name, value]) => value !== undefined || name === "value"),
  );
  // A reference is replaced whole: half of one and half of another would mean nothing.
  const merged = mergeFields(under, given, (old, own, name) =>
    name === "value" ? mergeData(old, own) : name === "alias" ? own : { ...old, ...own },
  );
  // A file's `singleton` has become a `lifetime` by now, but that of the code has not.
  if ("singleton" in given && !("lifetime" in given)) delete merged.lifetime;
  return merged;
}

function mergeDefinitions(under: Fields, over: Fields): Fields {
  if (isAdjustment(over)) return mergeWiring(under, over);
  const file = over[DECLARED_IN];
  const sameSource = ["module", "value", "alias"].some((source) => source in under && source in over);
  if (!isAdjustment(under) && !(file && sameSource)) return over;
  // What is not built has no use for the way to build what it replaces.
  const isUnbuilt = !sameSource && ("value" in over || "alias" in over);
  const kept = isUnbuilt ? { lifetime: under.lifetime, tags: under.tags } : under;
  return { ...over, ...mergeWiring(kept, over), [DECLARED_IN]: file };
}

/** A bare class or function over wiring alone keeps that wiring, as its longer form does. */
function mergeComponents(under: Fields, over: Fields): Fields {
  const spelt = { ...over };
  for (const [key, given] of Object.entries(over)) {
    if (!isFunction(given) || !Object.hasOwn(under, key) || !isAdjustment(under[key])) continue;
    setField(spelt, key, { [BARE]: given });
  }
  return mergeFields(under, spelt, mergeDefinitions);
}

const SECTIONS: Readonly<Record<PropertyKey, Merge>> = {
  parameters: mergeParameters,
  defaults: mergeWiring,
  groups: (under, over) => mergeFields(under, over, mergeWiring),
  components: mergeComponents,
};

export function mergeOptions(under: Fields, over: Fields): Fields {
  // There is always something under the parameters, so that dotted names are nested from the first file on.
  return mergeFields({ parameters: {}, ...under }, over, (old, given, name) =>
    SECTIONS[name](old, given, name),
  );
}
