/** What every call that changes a container does first. */
import type { Engine } from "../../build/engine.js";
import { Change, type Edit } from "../../link/change.js";
import * as say from "../../registry/errors/messages.js";
import { catchUpWatchers } from "../watch.js";

export function ensureChangeable(engine: Engine): void {
  engine.ensureOpen();
  if (engine.frozen) throw say.frozen();
}

/** `how` says what becomes of the singletons that the edit concerns: see `Change`. */
export function change(engine: Engine, how: "dropping" | "refusing", edit: Edit): void {
  ensureChangeable(engine);
  catchUpWatchers(engine.linker);
  Change[how](engine.linker, edit);
}
