/** Loads a target that is a module, and finds the container among its exports. */
import path from "node:path";
import { types } from "node:util";
import { engineOf } from "../container.js";
import { WiringError } from "../registry/errors/errors.js";
import { type Fields, isObject, isPlain } from "../registry/values.js";
import { explainFailure } from "../scan/loading/advice.js";
import { hostDefaults } from "../node-host.js";
import { textOf } from "../scan/loading/imports.js";
import { loadFile } from "../scan/loading/load.js";
import { isEsModuleFile } from "../scan/loading/runtime.js";
import type { Container } from "../types/container.js";
import * as say from "./messages.js";
import { ensureCompiled, holdsTypeScript, NEEDS_COMPILER, registerTsx } from "./typescript.js";

/** A proxy is not asked, since a cradle, or validated settings, would throw at a name that it does not know. */
function looksLikeContainer(value: unknown): boolean {
  const has = (holder: unknown, name: string): boolean =>
    isObject(holder) &&
    !types.isProxy(holder) &&
    (Object.hasOwn(holder, name) || has(Object.getPrototypeOf(holder), name));
  return has(value, "createAsync") && has(value, "graph");
}

async function load(file: string): Promise<readonly [unknown]> {
  try {
    return await loadFile(file, file, { imports: isEsModuleFile(file) ? "first" : "fallback" });
  } catch (cause) {
    const error =
      cause instanceof WiringError
        ? cause
        : explainFailure(path.basename(file), { file, real: file }, cause, new Set());
    ensureCompiled([error]);
    throw error;
  }
}

/** A getter that throws holds no container. */
function read(module: Fields, name: string): (readonly [string, unknown])[] {
  try {
    return [[name, module[name]]];
  } catch {
    return [];
  }
}

/** The module itself, its default export, or its only export that is a container or a promise of one. */
async function pick(module: unknown, file: string): Promise<unknown> {
  const names = !types.isProxy(module) && isPlain(module) ? Object.keys(module) : [];
  const exports = names.length
    ? names.flatMap((name) => read(module as Fields, name))
    : [["default", module] as const];
  const found = new Map<unknown, string>();
  for (const [name, exported] of exports) {
    const [value] = types.isPromise(exported) ? [await exported] : [exported];
    if (!looksLikeContainer(value)) continue;
    if (name === "default") return value;
    found.set(value, name);
  }
  if (found.size > 1) throw say.severalContainers(file, [...found.values()]);
  if (!found.size) throw say.noContainer(file);
  return [...found.keys()][0];
}

/** With `tolerant`, the module's container opens in spite of files that fail, so that all can be reported. */
export async function exportedContainer(file: string, tolerant: boolean): Promise<Container> {
  const dir = path.dirname(file);
  // Under tsx only `Container.load` can scan ES modules, so a stray vite.config.ts must not bring it in for others.
  const bearsTsx = !isEsModuleFile(file) || /\.load\b/.test(textOf(file));
  if (NEEDS_COMPILER.test(file) || (bearsTsx && holdsTypeScript(dir))) await registerTsx(dir);
  hostDefaults.tolerant = tolerant;
  const [module] = await load(file);
  const container = await pick(module, file);
  try {
    engineOf(container);
  } catch {
    throw say.foreignContainer(file);
  }
  return container as Container;
}
