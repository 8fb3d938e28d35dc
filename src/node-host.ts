/** Gives the core all that needs Node. Each part is loaded when it is first used. */
import { debuglog } from "node:util";
import type { Parsed } from "./config/formats.js";
import type { Host, Settings } from "./registry/host.js";
import type { Registry } from "./registry/lookup/registry.js";
import { isPromise } from "./registry/values.js";
import { fromModule } from "./scan/loading/definitions.js";
import { type Loaded, loadFile, loadPackage } from "./scan/loading/load.js";
import { callers } from "./scan/loading/openers.js";
import { isImportedAsEsm } from "./scan/loading/runtime.js";
import { FolderSource } from "./scan/source.js";

export interface HostOptions {
  /** True under `Container.load`, which can wait for `import()`. */
  readonly asynchronous: boolean;
  readonly tolerant?: boolean;
}

/** The command changes these before it loads a module that opens a container of its own. */
export const hostDefaults = { tolerant: false };

const locating = (): typeof import("./scan/loading/locate.js") => require("./scan/loading/locate.js");
const log = debuglog("wirefold");

function load(file: string, settings: Settings, asynchronous: boolean): unknown {
  const imports = asynchronous && isImportedAsEsm() ? "first" : "fallback";
  const loaded = locating().isPackage(file)
    ? loadPackage(file)
    : loadFile(file, file, { imports, custom: settings.import });
  return isPromise(loaded) ? (loaded as Promise<Loaded>).then(([module]) => module) : loaded[0];
}

export function nodeHost({ asynchronous, tolerant = hostDefaults.tolerant }: HostOptions): Host {
  const parsed: Parsed = new Map();
  return {
    tolerant,
    debug: log.enabled ? (text) => log("%s", text) : undefined,
    scan: (library, settings, rank) => new FolderSource(library, settings, rank, asynchronous),
    group: (...given) =>
      (require("./scan/groups.js") as typeof import("./scan/groups.js")).readGroups(...given),
    configure: (libraries, options) =>
      (require("./config/index.js") as typeof import("./config/index.js")).configure(libraries, options, {
        parsed,
      }),
    infer: (...given) =>
      (require("./scan/inference/infer.js") as typeof import("./scan/inference/infer.js")).inferDependencies(
        ...given,
      ),
    wirerFor: (registry) =>
      (require("./typed/index.js") as typeof import("./typed/index.js")).wirerFor(registry as Registry),
    callers,
    openers: callers(),
    destructured: (target) =>
      (require("./scan/inference/cradle.js") as typeof import("./scan/inference/cradle.js")).destructured(
        target,
      ),
    fromModule,
    locate: (specifier, from) => locating().locate(specifier, from),
    load: (file, settings) => load(file, settings, asynchronous),
  };
}
