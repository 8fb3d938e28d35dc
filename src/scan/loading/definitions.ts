/** Definitions such as `{ module: "./pool.js" }` and `{ module: "pg" }`, whose module only Node can find. */
import { deferImport } from "../../registry/components/definitions.js";
import { packageExport } from "../../registry/components/exports.js";
import { WiringError } from "../../registry/errors/errors.js";
import { quote } from "../../registry/errors/messages.js";
import type { ModuleDeclaration, ModuleDefinition, Settings } from "../../registry/host.js";
import { loadOnce } from "../../registry/pending.js";

/** The cause names the module, since `check` takes failures with one file and one cause for the same. */
function noModule(specifier: string, file: string | undefined): WiringError {
  const text = `Could not load ${quote(specifier)}: there is no such module. Install it, or correct its path.`;
  return new WiringError("LOAD_FAILED", text, {
    file,
    cause: `there is no such module as ${quote(specifier)}`,
  });
}

export function fromModule(
  { key, specifier, wanted, kind, from }: ModuleDefinition,
  settings: Settings,
): ModuleDeclaration {
  const { host, defaults } = settings;
  const name = specifier.replace(/^npm:/, "");
  const file = host.locate!(name, from);
  if (!file) throw noModule(specifier, from);
  const load = loadOnce(specifier, file, () => host.load!(file, settings));
  const isPackage = !/^(\.|[\\/]|file:|[a-z]:[\\/])/i.test(specifier);
  if (isPackage) {
    return {
      module: name,
      baseWiring: { ...defaults, kind: "value" },
      deferred: { load: () => packageExport(load(), wanted), local: true },
    };
  }
  const path = file.replaceAll("\\", "/");
  return {
    module: file,
    file,
    deferred: { ...deferImport(key, load, path, wanted, kind), wiringUnknown: true, local: true },
  };
}
