/** Tells the classes that a file declares from those that it only passes on, for the option `exports: "classes"`. */
import type { Settings } from "../registry/host.js";
import { type Classes, exportedClasses, moduleOf, withClasses } from "../registry/libraries/classes.js";
import { orFailure } from "../registry/libraries/files.js";
import type { Finding } from "../registry/libraries/source.js";
import type { Callable } from "../registry/values.js";
import type { TreeFile } from "./finding/tree.js";
import { textOf } from "./loading/imports.js";

function declaredIn(file: string, classes: Classes): Classes {
  const text = textOf(file);
  // A library given through `list` and `import` may not be on the disk, so there is no telling.
  if (!text) return classes;
  if (!text.includes("class")) return new Map();
  // A file that runs as it is written holds the very text of its classes, which spares loading the parser.
  const isInText = (target: Callable): boolean => {
    const source = Function.prototype.toString.call(target);
    return !!target.name && source.startsWith(`class ${target.name} `) && text.includes(source);
  };
  if ([...classes.values()].every(isInText)) return classes;
  const { classNames } = require("./class-names.js") as typeof import("./class-names.js");
  const { declared, passedOn } = classNames(text, file);
  const isDeclared = (name: string, { name: own }: Callable): boolean =>
    !passedOn.has(name) && (declared.has(name) || (declared.has(own) && !classes.has(own)));
  return new Map([...classes].filter(([name, target]) => isDeclared(name, target)));
}

/** What a file holds. `reported` is its finding, or why that is skipped as a repeat of another file's. */
export function findingsOf(file: TreeFile, reported: Finding, settings: Settings): Finding[] {
  const usual = file.finding!;
  const target = "key" in usual && usual.content!.target;
  const others = new Map([...exportedClasses(moduleOf(usual))].filter(([, other]) => other !== target));
  let findings = [usual];
  const failure = orFailure(file, undefined, () => {
    if (others.size) findings = withClasses(file, usual, declaredIn(file.real, others), settings);
    return undefined;
  });
  return "error" in failure ? [failure] : findings.map((found) => (found === usual ? reported : found));
}
