/** Turns an open target into the text of a manifest. */
import { realpathSync } from "node:fs";
import path from "node:path";
import { engineOf } from "../../container.js";
import { isPinned, referencedModules } from "../../features/command.js";
import { ownNodeOf } from "../../link/wrapping.js";
import { isPassedOver } from "../../link/link.js";
import { type Component, dependenciesOf } from "../../registry/components/components.js";
import { about } from "../../registry/errors/errors.js";
import { notInstalled } from "../../registry/errors/messages.js";
import type { ManifestEntry } from "../../registry/host.js";
import { orFail } from "../../registry/pending.js";
import { flatten } from "../../registry/input/references.js";
import { isString } from "../../registry/values.js";
import * as say from "../messages.js";
import { loadPackages, packageOf, type Target } from "../target.js";
import { printable } from "../terminal.js";
import { withKeys } from "./classes.js";
import { holding, Imports, type ModuleCode } from "./imports.js";
import { fieldName, isWritable, literal } from "../literal.js";
import type { Generated } from "../output/generate.js";
import { decomposedNames, frozenChoices } from "./notes.js";
import { bakeOptions } from "./options.js";
import { bakeWiring, whatWasSeen } from "./wiring.js";

const FORMAT = 1;

/** Where the bundle gets the component from; `undefined` if only the user's code has it. */
function moduleOf(component: Component, { registry }: Target, imports: Imports): ModuleCode | undefined {
  const { key, file, content, included, kind } = component;
  if (included || !isString(key) || !content) return undefined;
  if (content.module === undefined) {
    // A definition has a file if it is in a config file. A value from code may come from the environment.
    const target = kind === "alias" ? withKeys(content.target, component, registry) : content.target;
    const isData = (kind === "alias" || file !== undefined) && isWritable(target);
    return isData ? holding(literal(target)) : undefined;
  }
  const specifier = packageOf(registry, key);
  if (specifier) return imports.ofPackage(specifier, file, content);
  return file && path.isAbsolute(file) ? imports.ofFile(file, content) : undefined;
}

/** The code for each module that a `node:` or `npm:` reference asks for. */
function packagesOf(components: readonly Component[], target: Target, imports: Imports): Map<string, string> {
  const { settings } = target.registry;
  const packages = new Map<string, string>();
  for (const component of components) {
    const { key, file, requires } = component;
    for (const reference of flatten([...dependenciesOf(component, target.registry), ...requires])) {
      if (reference.is !== "module") continue;
      about(key, file, () => {
        const { name, optional } = reference;
        const found = settings.host.locate!(name, file);
        if (!found && optional) return;
        if (!found) throw notInstalled(name);
        const code = imports.ofReference(
          name,
          file,
          orFail(referencedModules(engineOf(target.container)).get(found)!),
        );
        if ((packages.get(name) ?? code) !== code) throw say.twoPackages(name);
        packages.set(name, code);
      });
    }
  }
  return packages;
}

/** A name for the module that no other has, and what the entry must say where that is not simply its path. */
function placeOf(
  component: Component,
  taken: ReadonlyMap<string, unknown>,
): [string, Partial<ManifestEntry>] {
  const { key, mount = "", path: whole = `${key as string}.definition` } = component;
  const inside = whole.slice(mount ? mount.length + 1 : 0);
  const plain = whole.normalize().replaceAll("\\", "/");
  let name = plain;
  for (let copy = 2; taken.has(name); copy++) name = `${plain} (${copy})`;
  return [name, { ...(mount && { as: mount }), ...(name !== inside && { path: inside }) }];
}

function block(name: string, fields: ReadonlyMap<string, string>): string[] {
  const lines = [...fields].map(([field, code]) => `    ${fieldName(field)}: ${code},`);
  return lines.length ? [`  ${name}: {`, ...lines, "  },"] : [`  ${name}: {},`];
}

function isSameFile(a: string | undefined, b: string): boolean {
  try {
    return !!a && realpathSync(a) === realpathSync(b);
  } catch {
    return false;
  }
}

/** `file` is where the manifest will lie. If that is inside a library, it is no part of it. */
export async function writeManifest(
  target: Target,
  { file, lazy }: { file: string; lazy: boolean },
): Promise<Generated> {
  const { registry, failures } = target;
  const isItself = (other?: string): boolean =>
    path.basename(other ?? "") === path.basename(file) && isSameFile(other, file);
  const gaps = [...registry.failed.map(({ error }) => error), ...registry.conflicts, ...failures];
  const gap = gaps.find((error) => !isItself(error.file));
  if (gap) throw gap;
  const [unloaded] = await loadPackages(target);
  if (unloaded) throw unloaded;

  const imports = new Imports(file, lazy);
  const [modules, entries] = [new Map<string, string>(), new Map<string, string>()];
  const [written, inCode]: Component[][] = [[], []];
  for (const component of registry.all().filter((found) => !isItself(found.file))) {
    const module = moduleOf(component, target, imports);
    (module ? written : inCode).push(component);
    if (!module) continue;
    const [name, place] = placeOf(component, modules);
    const key = (component.key as string).slice(place.as ? place.as.length + 1 : 0);
    const wiring = bakeWiring(component, registry, lazy);
    modules.set(name, module.code);
    entries.set(
      name,
      literal({
        key,
        ...place,
        export: module.export,
        ...(component.beside && { beside: true }),
        ...(isPassedOver(ownNodeOf(engineOf(target.container).linker, component)) && { passedOver: true }),
        ...whatWasSeen(component, wiring),
        wiring,
      }),
    );
  }
  const packages = packagesOf(written, target, imports);
  const notes = inCode.length ? [say.componentsInCode(inCode.map(({ key }) => key))] : [];
  const pinned = written.filter((component) => isPinned(engineOf(target.container), component));
  if (pinned.length) notes.push(say.singletonCalls(pinned.map(({ key }) => key)));
  const options = bakeOptions(target, notes);
  if (Object.keys(options).length) notes.push(say.passOptions(Object.keys(options)));
  notes.push(...frozenChoices(target, written));
  notes.push(...decomposedNames([...imports.lines(), ...(lazy ? modules.values() : [])].join()));

  const lines = [
    ...[say.generatedBy("manifest"), ...notes].map((line) => `// ${printable(line)}`),
    "/* eslint-disable */",
    ...(file.endsWith("ts") ? ["// @ts-nocheck"] : []),
    ...imports.lines(),
    "",
    `export const options = ${literal(options)}${file.endsWith("ts") ? " as const" : ""};`,
    "",
    "export default {",
    `  format: ${FORMAT},`,
    ...block("modules", modules),
    ...block("entries", entries),
    ...(packages.size ? block("packages", packages) : []),
    "};",
  ];
  return { text: `${lines.join("\n")}\n`, notes };
}
