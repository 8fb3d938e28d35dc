/**
 * Finds slips: wiring that links and can be built, but not as its author meant. One with the code WARNING may be
 * meant after all; any other is a problem. To find a new kind, write a rule and list it here.
 */
import { located, type WiringError } from "../../registry/errors/errors.js";
import type { Allowance } from "../../registry/input/wiring.js";
import type { Inspection, Subject } from "../../registry/inspection.js";
import { Context, isBuilt, type Rule } from "./context.js";
import { scannedAndDefined } from "./duplicates.js";
import { unreadImports } from "./imports.js";
import { instanceAsFactory } from "./instances.js";
import { leftOvers } from "./left-overs.js";
import { wiringWithoutComponent, wiringWithoutEffect } from "./no-effect.js";
import { injectedProperties } from "./properties.js";
import { lateWiring, stillLoading } from "./still-loading.js";
import { testFiles } from "./test-files.js";
import { hiddenInference, unfilledParameters } from "./unfilled.js";
import { hiddenByWrapper } from "./wrapped.js";

export { announce } from "./announce.js";

/** Each under the name by which a component's `allow` turns it off. */
type Rules = readonly (readonly [Allowance, Rule])[];

const PROBLEMS: Rules = [["no-effect", wiringWithoutEffect]];

/** For classes and factories. Causes come before their effects, since only the first rule that finds something is heard. */
const WARNINGS: Rules = [
  ["no-effect", lateWiring],
  ["instance", instanceAsFactory],
  ["duplicate", scannedAndDefined],
  ["unfilled", hiddenInference],
  ["unfilled", hiddenByWrapper],
  ["unfilled", unfilledParameters],
  ["unfilled", injectedProperties],
];

/** These speak of files, imports and groups, and locate their errors themselves. */
const ABOUT_FILES: readonly ((context: Context) => WiringError[])[] = [
  testFiles,
  stillLoading,
  unreadImports,
];

/** What the first of these rules to find something has found. */
function firstFound(rules: Rules, subject: Subject, context: Context): WiringError[] | undefined {
  // Every start runs this for every component, before V8 has optimised it. There, iterators cost more than most rules.
  const { allow } = subject.component.wiring;
  for (let position = 0; position < rules.length; position++) {
    const { 0: name, 1: rule } = rules[position];
    const found = !allow?.includes(name) && rule(subject, context);
    if (found && found.length) return found;
  }
  return undefined;
}

function inSubjects(context: Context): WiringError[] {
  const { subjects, wantsWarnings } = context.inspection;
  const errors: WiringError[] = [];
  subjects.forEach((subject) => {
    const { key, component } = subject;
    const found =
      firstFound(PROBLEMS, subject, context) ??
      (wantsWarnings && isBuilt(component) ? firstFound(WARNINGS, subject, context) : undefined);
    found?.forEach((error) => errors.push(located(error, [key], component.file)));
  });
  return errors;
}

export function inspect(inspection: Inspection): WiringError[] {
  const { isWhole, wantsWarnings, mayRead } = inspection;
  const context = new Context(inspection);
  return [
    ...inSubjects(context),
    ...(isWhole ? wiringWithoutComponent(context) : []),
    ...(wantsWarnings ? ABOUT_FILES.flatMap((rule) => rule(context)) : []),
    ...(wantsWarnings && mayRead ? leftOvers(context) : []),
  ];
}
