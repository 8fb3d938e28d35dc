/** The classes that a component can be asked for by. */
import { type Callable, isFunction } from "../values.js";
import { type Component, original } from "./components.js";
import { bareExport, exportName } from "./exports.js";

/** As it was declared, whatever a compiler or a static `name` has made of that. Empty if it has none. */
export function nameOfClass(target: Callable): string {
  return exportName(bareExport(target)) ?? (typeof target.name === "string" ? target.name : "");
}

/** The class that it builds. One that it hands out as a value does not count: a class as a key means an instance. */
export function classOf(component: Component): Callable | undefined {
  const { kind, content } = original(component);
  return kind === "class" ? (content?.target as Callable | undefined) : undefined;
}

/** The component that had this one's key before any definition or override replaced it. */
export function firstOf(component: Component): Component {
  let first = component;
  while (first.definition?.replaces) first = first.definition.replaces;
  return first;
}

function addWithBases(classes: Callable[], start: Callable | undefined): void {
  if (!start) return;
  classes.push(start);
  // Along the prototypes, since `util.inherits` links only those. The last is that of `Object`.
  for (
    let level: unknown = start.prototype;
    level && Object.getPrototypeOf(level);
    level = Object.getPrototypeOf(level)
  ) {
    const owner: unknown = Object.getOwnPropertyDescriptor(level, "constructor")?.value;
    if (isFunction(owner)) classes.push(owner);
  }
}

/** Every class that may mean this component: its own, the one that names it, the one it replaced, and their bases. */
export function classesOf(component: Component): Callable[] {
  const classes: Callable[] = [];
  for (const start of new Set([component.standsFor, classOf(component), classOf(firstOf(component))])) {
    addWithBases(classes, start);
  }
  return classes;
}
