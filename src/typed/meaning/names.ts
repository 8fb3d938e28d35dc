/** Follows a name through scopes, imports and barrels to what declares it. */
import type { Project } from "../modules/project.js";
import { WHOLE_EXPORT } from "../syntax/declarations.js";
import type { Declaration, Link, Scope, Unreadable } from "../syntax/summary.js";

/** Something whose declaration is not read: it is known by where it comes from, and its name there. */
export interface Foreign {
  readonly is: "foreign";
  /** `absent` is a package that cannot be found, and `script` a file of JavaScript without types. */
  readonly origin: "global" | "package" | "absent" | "script";
  /** The specifier of a package, or the path of a script. */
  readonly from: string;
  readonly path: readonly string[];
}

export type Entity =
  | { readonly is: "declared"; readonly declaration: Declaration }
  | { readonly is: "module"; readonly scope: Scope }
  | Foreign
  | Unreadable;

/**
 * TypeScript keeps types, values and namespaces apart, so a local `const Pool` does not hide an outer type `Pool`.
 * In the type `a.B`, `a` is looked up as a namespace. An export is looked up as `any`, since it passes on all three.
 */
type Meaning = "type" | "value" | "namespace" | "any";

function hasMeaning(declaration: Declaration, meaning: Meaning): boolean {
  if (meaning === "any") return true;
  return !!(declaration[meaning] ?? (meaning === "value" && (declaration.class ?? declaration.namespace)));
}

export function idOf(entity: Declaration | Foreign): string {
  if (!("is" in entity)) return `${entity.scope.id}#${entity.name}`;
  return `${entity.from}#${entity.path.join(".") || "default"}`;
}

/** The name under which a declaration's own module exports it, if it does. */
export function exportedName({ scope, name }: Declaration): string | undefined {
  return [...scope.exports].findLast(([, link]) => !link.from && link.path.join() === name)?.[0];
}

/** What the `export *` of one module pass on, at any depth. */
interface Passed {
  /** For each name, the module that exports it outright. */
  readonly homes: Map<string, Scope>;
  /** The modules whose exports are not known. */
  readonly unknown: Entity[];
}

export class Names {
  /** A barrel may pass on thousands of files, so it is searched once and not for each name. */
  readonly #passed = new Map<Scope, Passed>();
  /** What imports and exports have led to. A file names each of its imports many times. */
  readonly #links = new WeakMap<Link, Entity | undefined>();

  constructor(readonly project: Project) {}

  /** What a link, or a name that is written in `scope`, stands for. */
  resolve(scope: Scope, link: Link, meaning: Meaning): Entity {
    const { from, path } = link;
    const first = path.length > 1 && meaning === "type" ? "namespace" : meaning;
    const start = from === undefined ? this.#inScope(scope, path[0], first) : this.imported(from, scope);
    const rest = from === undefined ? path.slice(1) : path;
    return rest.reduce((owner, name) => this.member(owner, name), start);
  }

  /** What an import or an export leads to. */
  #follow(scope: Scope, link: Link): Entity {
    let entity = this.#links.get(link);
    if (entity) return entity;
    // Only a search that comes back to this link sees this answer.
    this.#links.set(link, { is: "unreadable", why: "its imports go round in a circle" });
    try {
      entity = this.resolve(scope, link, "any");
      if (entity.is === "unreadable" && link.otherwise) {
        entity = { is: "declared", declaration: link.otherwise };
      }
      return entity;
    } finally {
      this.#links.set(link, entity);
    }
  }

  imported(specifier: string, { module }: Scope): Entity {
    const target = this.project.specifiers.resolve(specifier, module);
    if (!target) {
      return { is: "unreadable", why: `the import ${JSON.stringify(specifier)} cannot be resolved` };
    }
    if (target.is !== "package") return this.inFile(target.file);
    return { is: "foreign", origin: target.absent ? "absent" : "package", from: target.name, path: [] };
  }

  inFile(file: string): Entity {
    const scope = this.project.module(file);
    if (scope) return { is: "module", scope };
    // A scan may have reached the script through a link, while imports lead to the real one.
    return { is: "foreign", origin: "script", from: this.project.specifiers.realPaths.of(file), path: [] };
  }

  #inScope(scope: Scope | undefined, name: string, meaning: Meaning): Entity {
    if (!scope) {
      return { is: "foreign", origin: "global", from: "", path: name === "globalThis" ? [] : [name] };
    }
    const declaration = scope.names.get(name);
    if (declaration?.link) return this.#follow(scope, declaration.link);
    if (declaration && hasMeaning(declaration, meaning)) return { is: "declared", declaration };
    return this.#inScope(scope.parent, name, meaning);
  }

  member(owner: Entity, name: string): Entity {
    if (owner.is === "unreadable") return owner;
    if (owner.is === "foreign") {
      // `pg.Pool` after `import pg from "pg"` is the `Pool` of `import { Pool } from "pg"`.
      return { ...owner, path: owner.path.join() === "default" ? [name] : [...owner.path, name] };
    }
    const scope = owner.is === "module" ? owner.scope : owner.declaration.namespace;
    const notThere: Entity = {
      is: "unreadable",
      why: `${JSON.stringify(name)} is not exported where it is looked for`,
    };
    if (!scope) return notThere;
    const home = scope.exports.has(name) ? scope : this.#passedBy(scope).homes.get(name);
    if (home) return this.#follow(home, home.exports.get(name)!);
    const whole = scope.exports.get(WHOLE_EXPORT);
    if (whole) return this.member(this.#follow(scope, whole), name);
    const { unknown } = this.#passedBy(scope);
    if (unknown.length > 1) {
      return { is: "unreadable", why: `more than one "export *" may pass on ${JSON.stringify(name)}` };
    }
    return unknown.length ? this.member(unknown[0], name) : notThere;
  }

  /** The names that a module exports, as far as they are known. */
  exportsOf(scope: Scope): string[] {
    const own = [...scope.exports.keys()];
    return scope.stars.length ? [...new Set([...own, ...this.#passedBy(scope).homes.keys()])] : own;
  }

  #passedBy(barrel: Scope): Passed {
    let passed = this.#passed.get(barrel);
    if (passed) return passed;
    passed = { homes: new Map(), unknown: [] };
    // Breadth first, since a module's own export hides one that it would pass on. The set ends circles.
    const reached = new Set([barrel]);
    for (const scope of reached) {
      for (const name of scope.exports.keys()) {
        if (name !== "default" && !passed.homes.has(name)) passed.homes.set(name, scope);
      }
      for (const found of scope.stars.map((specifier) => this.imported(specifier, scope))) {
        if (found.is === "module") reached.add(found.scope);
        else passed.unknown.push(found);
      }
    }
    this.#passed.set(barrel, passed);
    return passed;
  }
}
