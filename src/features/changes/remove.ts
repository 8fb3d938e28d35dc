import type { Engine } from "../../build/engine.js";
import { allSteps, withStandIns } from "../../link/edges.js";
import { withOuters } from "../../link/inclusion.js";
import { linkDeeply } from "../../link/link.js";
import type { Linker, Node } from "../../link/nodes.js";
import * as say from "../../registry/errors/messages.js";
import type { Key } from "../../registry/keys.js";
import { requireComponent } from "../../registry/lookup/lookup.js";
import { change } from "./changing.js";
import { endOverrides } from "./overrides.js";

/** Refuses if a component of one of the `users` would fail without `node`. */
function ensureUnneeded(key: Key, node: Node, users: Linker[]): void {
  for (const user of users) linkDeeply(user.registry.all().map((component) => user.nodeOf(component)));
  for (const target of withStandIns(node)) {
    for (const { steps, context, retired, linker } of target.dependents) {
      const insists = allSteps(steps).some((step) => "node" in step && step.node === target && step.required);
      const isOther = context.key !== undefined && context !== node.context;
      if (insists && isOther && !retired && users.includes(linker)) {
        throw say.stillNeeded(key, context.key!, context.file);
      }
    }
  }
}

export function remove(engine: Engine, key: unknown): void {
  const { registry, linker } = engine;
  change(engine, "dropping", (edit) => {
    const old = requireComponent(registry, key);
    ensureUnneeded(old.key, linker.nodeOf(old), withOuters(linker));
    edit.set(linker, old.key, undefined);
    endOverrides(engine, edit, old.key);
  });
}
