/** Loads a target that is a module, and finds the container among its exports. */
import path from "node:path";
import { engineOf } from "../container.js";
import { WiringError } from "../registry/errors/errors.js";
import { isFunction, isObject, isPlain, isPromise } from "../registry/values.js";
import { fixFor } from "../scan/loading/advice.js";
import { hostDefaults } from "../node-host.js";
import { textOf } from "../scan/loading/imports.js";
import { loadFile } from "../scan/loading/load.js";
import { loadFailed } from "../scan/messages.js";
import { isEsModuleFile } from "../scan/loading/runtime.js";
import type { Container } from "../types/container.js";
import * as say from "./messages.js";
import { ensureCompiled, holdsTypeScript, NEEDS_COMPILER, registerTsx } from "./typescript.js";

function looksLikeContainer(value: unknown): boolean {
  return isObject(value) && isFunction(value.createAsync) && isFunction(value.graph);
}

async function load(file: string): Promise<readonly [unknown]> {
  try {
    return await loadFile(file, file, { imports: isEsModuleFile(file) ? "first" : "fallback" });
  } catch (cause) {
    const error =
      cause instanceof WiringError
        ? cause
        : loadFailed(path.basename(file), file, cause, fixFor(cause, file, new Set()));
    ensureCompiled([error]);
    throw error;
  }
}

/** The module itself, its default export, or its only export that is a container or a promise of one. */
async function pick(module: unknown, file: string): Promise<unknown> {
  const named = isPlain(module) ? Object.entries(module) : [];
  const found = new Map<unknown, string>();
  for (const [name, exported] of named.length ? named : [["default", module] as const]) {
    const [value] = isPromise(exported) ? [await exported] : [exported];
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
