import { about, located, WiringError } from "../errors/errors.js";
import { type Binding, parseBind, strictBindNames } from "./bind.js";
import { asksForTypes, type Provenance, type TypeWiring } from "./by-type.js";
import { type Export, ownWiring } from "./exports.js";
import { callable, ensure } from "../input/fields.js";
import type { Key } from "../keys.js";
import { lateConsumer, lateDecorator } from "../errors/keys.js";
import * as say from "../errors/messages.js";
import {
  hasConsumer,
  type KeyReference,
  parseDependencies,
  parseList,
  parseReference,
  type Place,
  type Reference,
  withInstanceSigns,
} from "../input/references.js";
import { Pending } from "../pending.js";
import { type Callable, type Fields, isFunction, isString, mapFields } from "../values.js";
import {
  type CheckedWiring,
  guessKind,
  type Kind,
  layerWiring,
  type Lifetime,
  notClass,
  references,
} from "../input/wiring.js";

/** How the parameters that `bind` does not name are filled. */
export type Unbound =
  /** By their names. An object gives references for some, and the rest are as under `"$names"`. */
  | { readonly is: "names"; readonly how: "names" | "$names" | Fields }
  /** As these `dependencies` say, which an `infer` function gave. Past their end, by the caller. */
  | { readonly is: "given"; readonly dependencies: readonly unknown[] | Fields };

/** The part of the `Host` that inference needs. */
export interface NameReader {
  /** The `dependencies` that a function's parameters stand for. */
  infer?(target: Callable, unbound: Unbound, binding: Binding): readonly unknown[] | Fields;
  /** The properties that a function destructures from its cradle, or `undefined` if it may read others too. */
  destructured?(target: Callable): readonly { readonly cradle: string }[] | undefined;
}

/** How to get a module that is loaded on first use. */
export interface Deferred {
  /** Throws `Pending` while it waits, and gives `undefined` if the file turns out to be a helper. */
  readonly load: () => Export | undefined;
  /** Its tags, and even whether it is a component, are unknown until it is loaded. */
  readonly wiringUnknown?: boolean;
  /** It lies on this machine, so that loading it fetches nothing. */
  readonly local?: boolean;
}

/** All that has been said about a component, in layers that are not merged yet. */
export interface Declaration {
  readonly key: Key;
  /** Scan and then registration order: each library and each registration takes the next rank. */
  readonly rank: number;
  /** The path of its file from the container's root, if it was scanned. */
  readonly path?: string;
  readonly file?: string;
  /** Set for a class that shares its file with other components, and is not the one that the file is named after. */
  readonly beside?: boolean;
  /** Where its relative references count from, and where the others look first. */
  readonly folder: string;
  readonly mount?: string;
  readonly packages?: Fields;
  /** Defaults and groups, which are weaker than the component's own wiring. */
  readonly baseWiring: CheckedWiring;
  /** Wiring from a definition, which is stronger. */
  readonly definedWiring?: CheckedWiring;
  /** The class that `register(Class, …)` made its name. */
  readonly standsFor?: Callable;
  /** Set where a definition gave it its source. */
  readonly definition?: Provenance<Component>;
  /** Set by a manifest, which has no types left to tell that `check` and `start()` pass over it. */
  readonly isPassedOver?: boolean;
  readonly content?: Export;
  readonly deferred?: Deferred;
}

/** Shared between forks, and never changed except by loading its module. */
export interface Component extends Declaration {
  readonly wiring: CheckedWiring;
  readonly kind: Kind;
  readonly lifetime: Lifetime;
  /** Undefined while they are still to be inferred. */
  dependencies?: readonly Reference[];
  readonly requires: readonly Reference[];
  readonly decorates?: KeyReference;
  /** Set where loading showed that the file holds no component. */
  readonly helper?: boolean;
  /** Set where two files claim the key. */
  readonly conflict?: WiringError;
  /** Set where this only makes a component of an included container visible. */
  readonly included?: { readonly component: Component; readonly from: object };
}

let ranks = 0;

export function nextRank(): number {
  return ++ranks;
}

/** Not `localeCompare`, whose order depends on the machine. */
function compare(a: string | undefined, b: string | undefined): number {
  return Number(a! > b!) - Number(a! < b!);
}

/** In one file, the usual component comes first, and then the other classes by key. */
function inFile({ beside, key }: Declaration): string {
  return beside ? String(key) : "";
}

export function byOrder(a: Declaration, b: Declaration): number {
  return a.rank - b.rank || compare(a.path, b.path) || compare(inFile(a), inFile(b));
}

/** The component itself, through any number of includes. */
export function original(component: Component): Component {
  return component.included ? original(component.included.component) : component;
}

export function isConstructor(target: unknown): boolean {
  try {
    // Only looks at `target`, and does not run it.
    Reflect.construct(Object, [], target as Callable);
    return true;
  } catch {
    return false;
  }
}

function ensureFits(kind: Kind, target: unknown): void {
  if (kind === "value" || kind === "alias") return;
  ensure(`A ${kind}`, target, kind === "class" ? callable : notClass);
  if (kind === "class") ensure("A class", target, ["a constructor", isConstructor]);
}

/** Where a key without `@` means the instance. */
function ofInstances(folder: string): Place {
  return { folder, declared: true, bare: "instance" };
}

/** Undefined where they are to be inferred. */
function declaredDependencies(
  kind: Kind,
  { dependencies, infer, bind }: CheckedWiring,
  { folder, content, deferred }: Declaration,
): readonly Reference[] | undefined {
  if (kind === "value") return [];
  if (kind === "alias") return [parseReference(content!.target, ofInstances(folder), "alias", 1)];
  const references = bind && parseBind(bind, folder);
  if (!dependencies) return infer || references?.size ? undefined : [];
  // A module's own `bind` is unknown until it is loaded, and the component is then made again.
  const bound = (name: string): Reference | undefined =>
    deferred ? { is: "value", value: undefined } : references?.get(name);
  return parseDependencies(dependencies, { folder, declared: true, bound });
}

function decorated({ decorates }: CheckedWiring, folder: string): KeyReference | undefined {
  const reference = decorates && parseReference(decorates, ofInstances(folder), "decorates", 1);
  if (reference && reference.is !== "instance") {
    throw say.mustBe("`decorates`", "a key or a class", decorates);
  }
  return reference as KeyReference | undefined;
}

/** `read` is the `ownWiring` of its content, where the caller has that already. */
export function makeComponent(declaration: Declaration, read?: CheckedWiring): Component {
  const { key, file, folder, baseWiring, definedWiring, content } = declaration;
  return about(key, file, () => {
    const given = definedWiring?.kind;
    const own =
      content &&
      (given === "alias" || (given === "value" && !content.module) ? {} : (read ?? ownWiring(content)));
    const wiring = given === "alias" ? definedWiring! : layerWiring(baseWiring, own, definedWiring);
    const kind = wiring.kind ?? (content ? guessKind(content.target) : "class");
    if (content && wiring.kind) ensureFits(kind, content.target);
    const dependencies = declaredDependencies(kind, wiring, declaration);
    const requires =
      kind !== "value" && wiring.requires
        ? parseList(wiring.requires, ofInstances(folder), "requires", 1).references
        : [];
    const lifetime = wiring.lifetime ?? "transient";
    const decorates = decorated(wiring, folder);
    // Not a spread followed by more fields, for which V8 gives every object a hidden class of its own.
    return Object.assign({}, declaration, { wiring, kind, lifetime, dependencies, requires, decorates });
  });
}

/** Whether its wiring has `{ consumer: true }`. One in `bind` may turn out to meet no parameter. */
function asksForConsumer({ dependencies, wiring: { bind }, folder }: Component): boolean {
  return (
    (!!dependencies && hasConsumer(dependencies)) ||
    (!!bind && hasConsumer([...parseBind(bind, folder).values()]))
  );
}

/**
 * Loads a deferred component's module, for every container that shares it. Throws `Pending` while it waits. Unless it
 * is `early`, others may have been linked without it, so the module cannot bring wiring that would concern them.
 */
export function loadComponent(component: Component, early = false): void {
  const { deferred, key, file, wiring } = component;
  if (!deferred) return;
  let loaded: Component;
  try {
    loaded = makeComponent({ ...component, content: about(key, file, deferred.load), deferred: undefined });
  } catch (error) {
    if (error instanceof WiringError || error instanceof Pending) throw error;
    // Reading the wiring runs the module's own code, such as `static get dependencies()`.
    throw say.loadFailed(key, file, error);
  }
  if (!deferred.wiringUnknown && loaded.wiring.tags?.some((tag) => !wiring.tags?.includes(tag))) {
    throw located(say.lateTags(), [key], file);
  }
  if (!early && loaded.decorates && !component.decorates) throw located(lateDecorator(), [key], file);
  if (!deferred.wiringUnknown && asksForConsumer(loaded) && !asksForConsumer(component)) {
    throw located(lateConsumer(), [key], file);
  }
  Object.assign(component, loaded, { helper: !loaded.content });
}

function callInfer(infer: Callable, target: Callable): readonly unknown[] | Fields {
  const given = infer(target);
  ensure("The result of infer", given, references);
  const spell = (source: unknown): unknown => withInstanceSigns(source);
  return Array.isArray(given) ? Array.from(given, spell) : mapFields(given as Fields, spell);
}

/** The one argument of a function under `infer: "cradle"`. */
function cradleFor(target: Callable, host: NameReader): unknown {
  const properties = host.destructured?.(target);
  return properties
    ? { fields: Object.fromEntries(properties.map((one) => [one.cradle, one])) }
    : { cradle: true };
}

/** What `infer` and `bind` make of a class or factory, in the form of `dependencies`. */
export function inferDependencies(component: Component, host: NameReader): readonly unknown[] | Fields {
  const { infer, bind = {} } = component.wiring;
  const target = component.content!.target as Callable;
  const unbound: Unbound =
    infer === "cradle"
      ? { is: "given", dependencies: [cradleFor(target, host)] }
      : !infer || isFunction(infer)
        ? { is: "given", dependencies: infer ? callInfer(infer, target) : [] }
        : {
            is: "names",
            how: isString(infer)
              ? (infer as "names")
              : mapFields(infer, (source) => withInstanceSigns(source)),
          };
  if (unbound.is === "given" && !Object.keys(bind).length) return unbound.dependencies;
  if (!host.infer) throw say.needsNode(unbound.is === "names" ? "inference from names" : "`bind` by name");
  return host.infer(target, unbound, { references: bind, strict: strictBindNames(component) });
}

/** The part of a `Registry` that finds dependencies. */
export interface Inferrer {
  readonly settings: { readonly host: NameReader };
  wireByType(component: Component): TypeWiring;
}

/** Whether it is a class or factory that is loaded, and whose parameters are wired by type. */
export function isTyped({ wiring, kind, content }: Component): boolean {
  return asksForTypes(wiring) && kind !== "value" && kind !== "alias" && !!content;
}

/** Inference waits until here, so that only a component in use pays for it. */
export function dependenciesOf(component: Component, registry: Inferrer): readonly Reference[] {
  if (!component.content) return component.dependencies ?? [];
  if (isTyped(component)) return registry.wireByType(component).references;
  const { folder } = component;
  return (component.dependencies ??= parseDependencies(inferDependencies(component, registry.settings.host), {
    folder,
    declared: true,
  }));
}
