/**
 * Wiring by type, `infer: "types"`. Each folder uses only those before it:
 *
 * - `syntax/` parses a file and keeps a summary of it;
 * - `modules/` finds the file behind an import, and the text that holds its types;
 * - `meaning/` follows names to their declarations, and compares types;
 * - `wiring/` chooses among one container's components, and hands the core ordinary references.
 */
import type { Settings } from "../registry/host.js";
import type { Registry } from "../registry/lookup/registry.js";
import { entriesOf } from "../registry/open.js";
import { DataRule } from "./meaning/data.js";
import { Matcher } from "./meaning/matching.js";
import { Names } from "./meaning/names.js";
import { Types } from "./meaning/types.js";
import { Project } from "./modules/project.js";
import { Catalogue } from "./wiring/catalogue.js";
import { Origins } from "./wiring/origins.js";
import { Profiles } from "./wiring/profiles.js";
import { Wirer } from "./wiring/wirer.js";

export type { Choice } from "./wiring/choices.js";
export type { Explained } from "./wiring/wirer.js";

/** What has been read for a container. Its forks have the same settings, and so share it. */
const readings = new WeakMap<Settings, [Profiles, DataRule]>();

function read({ sources, settings }: Registry): [Profiles, DataRule] {
  const types = new Types(new Names(new Project(sources.flatMap(({ dir }) => dir ?? []))));
  const keys = new Set(entriesOf(settings.components ?? {}).map(([key]) => key));
  const origins = new Origins(types, sources, settings.host.openers!, keys);
  return [new Profiles(types, origins), new DataRule(types)];
}

export function wirerFor(registry: Registry): Wirer {
  if (!readings.has(registry.settings)) readings.set(registry.settings, read(registry));
  const [profiles, data] = readings.get(registry.settings)!;
  return new Wirer(new Catalogue(registry, profiles, new Matcher(profiles.types)), data);
}
