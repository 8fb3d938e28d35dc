/** Changes to what references can name besides components: parameters and scope values. */
import type { Engine } from "../../build/engine.js";
import { Change } from "../../link/change.js";
import { PARAMETERS, scopeValueTopic } from "../../registry/lookup/topics.js";
import type { Fields } from "../../registry/values.js";
import { change } from "./changing.js";

export function changeParameters(engine: Engine, next: (tree: Fields) => Fields): void {
  change(engine, "dropping", (edit) => {
    engine.registry.replaceParameters(next(engine.registry.parameters));
    edit.touch(engine.linker, [PARAMETERS]);
  });
}

/** Adds to `scopeValues`, as the integrations do. It changes no component, so a frozen container allows it. */
export function declareScopeValues({ registry, linker }: Engine, names: readonly string[]): void {
  const added = names.filter((name) => !registry.scopeValues.has(name));
  Change.refusing(linker, (edit) => {
    for (const name of added) edit.onRefusal(registry.declareScopeValue(name));
    edit.touch(linker, added.map(scopeValueTopic));
  });
}
