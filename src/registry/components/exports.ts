import { fold, pascalCase, startsWithCapital, stemOf } from "../keys.js";
import * as say from "../errors/messages.js";
import { type Callable, type Fields, isFunction, isObject, isPlain, isString } from "../values.js";
import {
  type CheckedWiring,
  declaredWiring,
  hasStaticWiring,
  isClass,
  type Kind,
  layerWiring,
  staticWiring,
} from "../input/wiring.js";

/** The component that a module holds. */
export interface Export {
  readonly target: unknown;
  /** The name that it is exported under: `""` where it is `module.exports` itself. */
  readonly exported: string;
  /** What the module's exports declare, without the target's statics. */
  readonly declared: CheckedWiring;
  readonly module: unknown;
}

export const WIRING_EXPORTS = ["dependencies", "singleton", "wiring"];

/** The export that `require` gives in place of the whole ES module. */
const FOR_REQUIRE = "module.exports";

/** A target with no exports beside it that could declare wiring. */
export function bareExport(target: unknown, module?: unknown, exported = ""): Export {
  return { target, exported, declared: {}, module };
}

function isEsModule(module: Fields): boolean {
  return module[Symbol.toStringTag] === "Module" || ("__esModule" in module && !!module.__esModule);
}

/**
 * CommonJS that has been imported has its exports one `default` further down. A compiler's mark or wiring shows
 * it, and so does a `default` that stands alone and is a class. From version 23, Node marks such a module itself.
 */
export function unwrap(module: unknown): unknown {
  const inner = isPlain(module) && "default" in module && module.default;
  if (!isPlain(inner)) return module;
  const has = (name: string): boolean => Object.hasOwn(inner, name);
  if (has("__esModule") || (has("default") && WIRING_EXPORTS.some(has))) return inner;
  const only = isEsModule(module as Fields) && Object.keys(inner).join() === "default" && inner.default;
  return isFunction(only) && (isClass(only) || FOR_REQUIRE in (module as Fields)) ? inner : module;
}

/** Whether a plain `module.exports` that is declared a value is that value, and not its `default`. */
function isWholeValue(module: Fields): boolean {
  const hasOthers = Object.keys(module).some((name) => name !== "default" && !WIRING_EXPORTS.includes(name));
  return !Object.hasOwn(module, "default") || (hasOthers && !isFunction(module.default));
}

function pickName(module: Fields, path: string, kind?: Kind): string | undefined {
  const wiring =
    isPlain(module) && "wiring" in module ? (module.wiring as CheckedWiring | undefined) : undefined;
  const isValue = isPlain(module) && (kind ?? wiring?.kind) === "value";
  // The `default` of a class, an instance or a table of settings is a member like any other.
  if (!isEsModule(module) && (!isPlain(module) || (isValue && isWholeValue(module)))) return "";
  if (Object.hasOwn(module, "default")) return "default";
  if (!isPlain(module)) return "";
  const fileName = stemOf(path);
  const folded = fold(fileName);
  const names = Object.keys(module).filter((name) => !WIRING_EXPORTS.includes(name) && fold(name) === folded);
  const named = (names.length > 1 && names.find((name) => name === pascalCase(fileName))) || names[0];
  return named ?? (Object.hasOwn(module, FOR_REQUIRE) ? FOR_REQUIRE : isValue ? "" : undefined);
}

/** Where a function is the module, its exports are its statics, and a method or a cached instance is the user's own. */
function exportsOfFunction(module: Fields): Fields {
  const own = (name: string): unknown =>
    Object.hasOwn(module, name) && !isObject(module[name]) ? (module[name] ?? undefined) : undefined;
  return { dependencies: own("dependencies"), singleton: own("singleton"), wiring: own("wiring") };
}

/** Through `in`, because the module objects of Vitest's mocks throw when a missing export is read. */
function exportsOfObject(module: Fields): Fields {
  return {
    dependencies: "dependencies" in module ? module.dependencies : undefined,
    singleton: "singleton" in module ? module.singleton : undefined,
    wiring: "wiring" in module ? module.wiring : undefined,
  };
}

/** The export called `wanted`, or else the one that the rules for files pick; `undefined` for a helper. */
export function findExport(loaded: unknown, path: string, wanted?: string, kind?: Kind): Export | undefined {
  // The fields of data are neither exports to pick from nor wiring.
  if (path.endsWith(".json")) return packageExport(loaded, wanted);
  const module = unwrap(loaded);
  if (!isObject(module)) return bareExport(module, module);
  const exported = wanted ?? pickName(module, path, kind);
  if (exported === undefined) return undefined;
  if (exported && !(exported in module)) throw say.noExport(exported);
  const fields = isPlain(module)
    ? exportsOfObject(module)
    : isFunction(module) && !exported
      ? exportsOfFunction(module)
      : {};
  return {
    target: exported ? module[exported] : module,
    exported,
    declared: declaredWiring(fields),
    module,
  };
}

/** A package is one value: its default export if it has one, and its exports are not wiring. */
export function packageExport(loaded: unknown, wanted?: string): Export {
  const module = unwrap(loaded) as Fields;
  const exported = wanted ?? (isObject(module) && isEsModule(module) && "default" in module ? "default" : "");
  if (exported && !(exported in Object(module))) throw say.noExport(exported);
  return bareExport(exported ? module[exported] : module, module, exported);
}

/** All that a file says about its component: exports beat statics. */
export function ownWiring({ target, declared }: Export): CheckedWiring {
  return hasStaticWiring(target) ? layerWiring(staticWiring(target), declared) : declared;
}

function declaredName(target: Callable): unknown {
  const { value, writable } = Object.getOwnPropertyDescriptor(target, "name") ?? {};
  // A static `name` is data of the user's, and hides the name in the declaration.
  return isString(value) && !writable
    ? value
    : /^(?:class|function)\s+(?!extends\b)([^\s({]+)/.exec(Function.prototype.toString.call(target))?.[1];
}

/** The export's own name. A value has none, and nor has a function that only a compiler has named. */
export function exportName({ target, exported }: Export): string | undefined {
  if (!isFunction(target)) return undefined;
  const isExportedByName = exported && exported !== "default" && exported !== FOR_REQUIRE;
  const name = isExportedByName ? exported : declaredName(target);
  const madeUp = /(^|_)default[_$]*\d*$|^_(class\d*|[a-z])$|^class_\d+$|^$|[\s/]/;
  if (!isString(name) || madeUp.test(name)) return undefined;
  if (isExportedByName) return name;
  // esbuild turns a class that mentions itself into `const Pool = class _Pool`.
  const bare = name.replace(/^_+/, "");
  return startsWithCapital(bare) ? bare : name;
}
