/** Makes a container of whatever a command is pointed at. */
import { existsSync, realpathSync, statSync } from "node:fs";
import path from "node:path";
import type { Command } from "commander";
import { configure } from "../config/index.js";
import type { VariableReader } from "../config/variables.js";
import { engineOf } from "../container.js";
import { referencedModules } from "../features/command.js";
import { Container as NodeContainer } from "../node.js";
import { type Component, loadComponent, original } from "../registry/components/components.js";
import { WiringError } from "../registry/errors/errors.js";
import { loadEarly, opening } from "../registry/open.js";
import type { Key } from "../registry/keys.js";
import type { FolderLibrary } from "../registry/host.js";
import { whenLoaded } from "../registry/pending.js";
import { isFolder, lookUp, requireComponent } from "../registry/lookup/lookup.js";
import type { Registry } from "../registry/lookup/registry.js";
import { type Fields, isPlain, isString } from "../registry/values.js";
import { SCRIPT } from "../scan/finding/filter.js";
import { nodeHost } from "../node-host.js";
import { isPathLike } from "../scan/paths.js";
import { isEsModuleFile, markImportedAsEsm } from "../scan/loading/runtime.js";
import { linkFrom } from "../features/check.js";
import type { Container } from "../types/container.js";
import { exportedContainer } from "./exported.js";
import * as say from "./messages.js";
import { ensureCompiled, holdsTypeScript, NEEDS_COMPILER, registerTsx } from "./typescript.js";

export const CONFIG_FILE = /\.(jsonc?|ya?ml)$/i;

const DEFAULT_TARGETS = ["json", "yaml", "yml"].map((extension) => `wirefold.config.${extension}`);

export interface Location {
  readonly kind: "library" | "config" | "module";
  /** The absolute path of the folder or the file. */
  readonly path: string;
}

export interface Target extends Location {
  readonly container: Container;
  readonly registry: Registry;
  /** Why the modules of definitions could not be loaded. The registry has the scanned files that failed. */
  readonly failures: readonly WiringError[];
  /** The parameters that read the environment, with the error of each that cannot. They hold empty strings. */
  readonly variables: ReadonlyMap<string, WiringError | undefined>;
}

export interface TargetOptions {
  readonly environment?: string;
  /** Opens the target as a program would. Otherwise every module is loaded, so that all wiring is known. */
  readonly toRun?: boolean;
}

/** Adds the optional target, and the option that goes with it. */
export function withTarget(command: Command, argument = "[target]"): Command {
  return command
    .argument(argument, say.TARGET)
    .option("--environment <name>", "the config file's environment (default: NODE_ENV)");
}

/** The config files that the working directory has. */
export function defaultTargets(): string[] {
  return DEFAULT_TARGETS.filter((name) => existsSync(name));
}

export function locateTarget(given: string | undefined): Location {
  if (given === undefined) {
    const found = defaultTargets();
    if (found.length > 1) throw say.severalDefaultTargets(found);
    if (!found.length) throw say.noDefaultTarget(DEFAULT_TARGETS);
    return locateTarget(found[0]);
  }
  const absolute = path.resolve(given);
  if (!existsSync(absolute)) throw say.noTarget(absolute);
  if (statSync(absolute).isDirectory()) return { kind: "library", path: absolute };
  if (CONFIG_FILE.test(absolute)) return { kind: "config", path: absolute };
  if (SCRIPT.test(absolute)) return { kind: "module", path: realpathSync(absolute) };
  throw say.unknownTarget(absolute);
}

/** Sets Node up to load these libraries and definitions as the project's own program would. */
async function prepare(libraries: readonly FolderLibrary[], options: Fields, home: string): Promise<void> {
  const dirs = libraries.map(({ dir }) => dir as string);
  const compiles = (definition: unknown): boolean =>
    isPlain(definition) && isString(definition.module) && NEEDS_COMPILER.test(definition.module);
  if (dirs.some(holdsTypeScript) || Object.values(options.components ?? {}).some(compiles)) {
    await registerTsx(home);
  }
  if ([home, ...dirs].some((dir) => isEsModuleFile(path.join(dir, "index.js")))) markImportedAsEsm();
}

async function scan(
  { kind, path: given }: Location,
  { environment, toRun }: TargetOptions,
  variables: Map<string, WiringError | undefined>,
): Promise<Container> {
  const unread: VariableReader = (parameter, read) => {
    variables.set(parameter, undefined);
    try {
      read();
    } catch (error) {
      variables.set(parameter, error as WiringError);
    }
    return "";
  };
  const [libraries, options] =
    kind === "library"
      ? [[{ dir: given }], {}]
      : configure([], { config: given, environment }, { variables: toRun ? undefined : unread });
  await prepare(libraries as FolderLibrary[], options, kind === "library" ? given : path.dirname(given));
  const host = {
    ...nodeHost({ asynchronous: true, tolerant: true }),
    lazyWhenRun: !!(options as Fields).lazy,
  };
  const registry = await whenLoaded(
    opening(libraries, toRun ? options : { ...options, lazy: false }, host, true),
  );
  return new NodeContainer(registry as never);
}

/** Runs `load` to its end, and keeps the error if it fails. */
async function attempt(load: () => unknown, problems: WiringError[]): Promise<void> {
  try {
    await whenLoaded(load);
  } catch (error) {
    if (!(error instanceof WiringError)) throw error;
    problems.push(error);
  }
}

/** Opens the target in spite of conflicts and files that fail. It builds nothing. */
export async function openTarget(given: string | undefined, options: TargetOptions = {}): Promise<Target> {
  const { environment, toRun } = options;
  const location = locateTarget(given);
  if (environment !== undefined && location.kind !== "config") throw say.environmentNeedsConfig();
  const variables = new Map<string, WiringError | undefined>();
  const container =
    location.kind === "module"
      ? await exportedContainer(location.path, !toRun)
      : await scan(location, options, variables);

  const { registry } = engineOf(container);
  const failures: WiringError[] = [];
  for (const component of toRun ? [] : await whenLoaded(() => registry.all())) {
    await attempt(
      () =>
        component.deferred?.local && !component.included
          ? loadEarly(registry, component)
          : loadComponent(original(component)),
      failures,
    );
  }
  ensureCompiled([...registry.failed.map(({ error }) => error), ...failures]);
  return { ...location, container, registry, failures, variables };
}

/**
 * Waits for the modules that `node:` and `npm:` references ask for, and gives the errors of those that fail. With
 * `from`, only for those that these components reach.
 */
export async function loadPackages(
  { container }: Target,
  from?: readonly Component[],
): Promise<WiringError[]> {
  // Linking finds them, and begins to import them.
  linkFrom(engineOf(container), from);
  const errors: WiringError[] = [];
  for (const load of referencedModules(engineOf(container)).values()) await attempt(load, errors);
  return errors;
}

/** The components that `--from` means: one, or those in a folder. */
export function rootsOf({ registry }: Target, from: string): readonly Component[] {
  const found = lookUp(registry, from);
  return isFolder(found) ? found.members : [requireComponent(registry, from)];
}

/** The package that the key's `module` definition names, if it has one that is not a path. */
export function packageOf({ settings }: Registry, key: Key): string | undefined {
  const definition = settings.components?.[key];
  if (!isPlain(definition) || !isString(definition.module)) return undefined;
  const specifier = definition.module.replace(/^npm:/, "");
  return isPathLike(specifier, path) ? undefined : specifier;
}

/** The first reason why some component is unknown: a module that failed, or a key that two files claim. */
export function gapIn({ registry, failures }: Target): WiringError | undefined {
  return registry.problem ?? failures[0];
}

/** They count even under `--from`: one may have been meant to replace or wrap a component that is reached. */
export function faultyDefinitions({ registry }: Target): WiringError[] {
  return registry.failed.flatMap(({ isDefinition, error }) => (isDefinition ? error : []));
}
