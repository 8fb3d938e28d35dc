/** What each parameter that is wired by type gets, and why, in the words that `wirefold list` prints. */
import { type Component, isTyped } from "../registry/components/components.js";
import type { Reference } from "../registry/input/references.js";
import type { Registry } from "../registry/lookup/registry.js";
import type { Choice, Explained } from "../typed/index.js";

export interface Reason {
  /** A field of a destructured parameter has its own name. */
  readonly name: string;
  readonly type: string;
  readonly gets: string;
  readonly why: string;
}

export interface Reasons {
  /** Why `check` and `start()` pass over the component, if they do. */
  readonly passedOver?: string;
  readonly parameters?: readonly Reason[];
}

const WHY: Readonly<Record<Choice["because"], string>> = {
  bind: "bind says so",
  "scope value": "a scope value has its name",
  definition: "a definition stands for the type",
  class: "it is of that very class",
  provider: "it alone provides the type",
  providers: "they provide the type",
  wrapped: "it is what this component wraps",
  typeof: "typeof asks for the class itself",
  parameter: "a parameter has its name",
  caller: "nothing else fills it",
  "holds a service": "it has a service inside, but is not destructured",
  absent: "it is optional, and nothing provides the type",
  fields: "it is destructured",
  problem: "see wirefold check",
};

const UNBUILT: Readonly<Record<NonNullable<Explained["unbuilt"]>, string>> = {
  "is abstract": "abstract",
  "has a private or protected constructor": "private constructor",
  "extends Error": "error",
};

/** Much as `dependencies` would spell it. It never shows a value, which may be a secret. */
function show(reference: Reference): string {
  switch (reference.is) {
    case "instance":
      return `@${String(reference.key)}`;
    case "constructor":
      return `new ${String(reference.key)}`;
    case "classOf":
      return `class ${String(reference.key)}`;
    case "parameter":
      return `$${reference.name}`;
    case "named":
    case "module":
      return reference.name;
    case "tag":
      return `#${reference.tag}`;
    case "field":
      return `${String(reference.field)} of ${show(reference.reference)}`;
    case "lazy":
      return `() => ${show(reference.reference)}`;
    case "list":
      return `[${reference.references.map(show).join(", ")}]`;
    case "value":
      return reference.value == null ? String(reference.value) : "a value";
    case "problem":
      return reference.error.code;
    default:
      return reference.is;
  }
}

export function reasonsFor(component: Component, registry: Registry): Reasons {
  if (component.included || !isTyped(component)) return {};
  const { choices, isPassedOver, unbuilt } = registry.wireByType(component) as Explained;
  const parameters = choices
    .flatMap((choice) => choice.fields ?? choice)
    .map(({ name, text, reference, because }) => ({
      name: name || "{ … }",
      type: text,
      gets: show(reference),
      why: WHY[because],
    }));
  return { ...(isPassedOver && { passedOver: unbuilt ? UNBUILT[unbuilt] : "data" }), parameters };
}
