import { about } from "../registry/errors/errors.js";
import type { ConfigFile, Layer } from "./layers.js";
import { ensureDepth } from "./limits.js";
import * as say from "./messages.js";

/** The layers of the chosen environment from weakest to strongest: those that it extends come first, each once. */
export function environmentLayers(files: readonly ConfigFile[], namedInCode: string | undefined): Layer[] {
  const names = new Set(files.flatMap(({ environments }) => [...environments.keys()]));
  const layersOf = (name: string): Layer[] =>
    files.flatMap(({ environments }) => environments.get(name) ?? []);

  const follow = (name: string, order: Set<string>, path: string[], file?: string): Set<string> => {
    if (!names.has(name)) throw say.noEnvironment(name, [...names], file);
    if (path.includes(name)) throw say.environmentCycle([...path.slice(path.indexOf(name)), name], file);
    if (order.has(name)) return order;
    about(undefined, file, () => ensureDepth(path.length));
    const layer = layersOf(name).findLast((candidate) => candidate.extends);
    for (const parent of layer?.extends ?? []) follow(parent, order, [...path, name], layer!.file);
    return order.add(name);
  };

  // All are followed, so that a slip in production's `extends` shows in development.
  const checked = new Set<string>();
  for (const name of names) follow(name, checked, []);

  const namedIn = namedInCode ? undefined : files.findLast(({ environment }) => environment);
  // NODE_ENV is set by many tools for their own ends, so it need not name an environment.
  const chosen =
    namedInCode ?? namedIn?.environment ?? [...names].find((name) => name === process.env.NODE_ENV);
  return chosen === undefined ? [] : [...follow(chosen, new Set(), [], namedIn?.file)].flatMap(layersOf);
}
