/** Turns an open target into the text of its types. */
import { engineOf } from "../../container.js";
import { ownNodeOf } from "../../link/wrapping.js";
import { isPassedOver } from "../../link/link.js";
import type { Component } from "../../registry/components/components.js";
import { stringLiteral } from "../literal.js";
import { generatedBy } from "../messages.js";
import { gapIn, type Target } from "../target.js";
import { argumentsOf, checkOf, HELPERS } from "./checks.js";
import { Describer, UNKNOWN } from "./describe.js";
import { Imports } from "./imports.js";
import * as say from "./messages.js";

function takenBy(component: Component, describer: Describer): string {
  const references = describer.referencesOf(component);
  if (!references.some(({ is }) => is === "argument")) return String(references.length);
  return `[${references.map(({ is }) => (is === "argument" ? "{ argument: true }" : "unknown")).join(", ")}]`;
}

/** The type arguments of a component's `Entry`, but for its tags. An alias has those of what it stands for. */
function describeEntry(component: Component, describer: Describer): string[] {
  const real = describer.behind(component);
  if (real.kind === "value") return ['"value"', describer.target(real), "0"];
  if (real.kind !== "alias") {
    const lifetime =
      component.kind === "alias" && component.lifetime !== "transient"
        ? component.lifetime
        : describer.lifetimeOf(real);
    return [`"${lifetime}"`, describer.target(real), takenBy(real, describer)];
  }
  const [reference] = real.dependencies!;
  const step = describer.stepOf(reference, real);
  const isCycle =
    step.is === "instance" && step.node.role.is === "component" && describer.listed.has(step.node.component);
  const type = isCycle ? UNKNOWN : describer.reference(reference, real);
  return [type === UNKNOWN ? '"transient"' : '"value"', type, "0"];
}

function entryLine(component: Component, describer: Describer): string {
  const parts = describeEntry(component, describer);
  const { tags } = component.wiring;
  if (tags?.length) parts.push(tags.map(stringLiteral).join(" | "));
  else if (parts[2] === "0") parts.pop();
  return `  ${stringLiteral(component.key as string)}: Entry<${parts.join(", ")}>;`;
}

/** Those of `names` that the lines use, since a project may forbid unused declarations. */
function used(names: readonly string[], lines: readonly string[]): string[] {
  const code = lines.join("\n").replace(/"(?:[^"\\]|\\.)*"/g, "");
  return names.filter((name) => code.includes(`${name}<`));
}

function block(name: string, lines: readonly string[]): string[] {
  return lines.length ? [`export interface ${name} {`, ...lines, "}"] : [`export interface ${name} {}`];
}

/** `file` is where the types will lie. */
export function writeTypes(target: Target, file: string): { text: string; notes: string[] } {
  const { registry } = target;
  if (file === target.path || registry.all().some((component) => component.file === file)) {
    throw say.wouldOverwrite(file);
  }
  const gap = gapIn(target);
  if (gap) throw gap;

  const imports = new Imports(file);
  const describer = new Describer(engineOf(target.container), imports);
  const components = [...describer.listed];
  const entries = components.map((component) => entryLine(component, describer));
  const checks = components
    .filter(({ kind }) => kind !== "value" && kind !== "alias")
    .filter((component) => !isPassedOver(ownNodeOf(describer.engine.linker, component)))
    .map((component) => [component, argumentsOf(component, describer)] as const)
    .filter(([component]) => describer.target(component) !== UNKNOWN)
    .flatMap(([component, types]) => checkOf(component, types, describer));

  const direct = used(Object.keys(HELPERS), checks).map((name) => HELPERS[name]);
  const helpers = used(Object.keys(HELPERS), direct).map((name) => HELPERS[name]);
  const parts = [
    [
      `// ${generatedBy("types")}`,
      "/* eslint-disable */",
      ...(entries.length ? ['import type { Entry } from "wirefold";'] : []),
    ],
    imports.lines(),
    ["// prettier-ignore", ...block("Library", entries)],
    checks.length ? [say.CHECKS, "// prettier-ignore", ...block("Checks", checks)] : [],
    helpers.flatMap((helper) => ["// prettier-ignore", helper]),
  ];

  const incomplete = [...describer.incomplete].map(({ key }) => key as string);
  return {
    text: parts.flatMap((lines) => (lines.length ? `${lines.join("\n")}\n` : [])).join("\n"),
    notes: [
      ...(incomplete.length ? [say.unchecked(incomplete)] : []),
      ...(checks.length && /\.d\.[cm]?ts$/.test(file) ? [say.DECLARATION_FILE] : []),
    ],
  };
}
