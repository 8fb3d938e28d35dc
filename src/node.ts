import { EventEmitter } from "node:events";
import { sep } from "node:path";
import { defineContainer, engineOf } from "./container.js";
import { display } from "./registry/errors/errors.js";
import type { Key } from "./registry/keys.js";
import { ignore } from "./registry/values.js";
import { compile } from "./hot/codegen.js";
import type { Listener, Platform } from "./build/engine.js";
import { nodeHost } from "./node-host.js";
import { onIdle } from "./node-idle.js";
import { stopForCaller } from "./scan/loading/openers.js";
import { markImportedAsEsm } from "./scan/loading/runtime.js";
import type { ContainerClass } from "./types/container.js";

display.path = (file) => (file.startsWith(process.cwd() + sep) ? file.slice(process.cwd().length + 1) : file);

const slips = (): typeof import("./scan/slips/inspect.js") => require("./scan/slips/inspect.js");

const platform: Platform = {
  compile,
  onIdle,
  inspect: (inspection) => slips().inspect(inspection),
  warn: (found, family) => slips().announce(found, family),
  makeStorage() {
    const { AsyncLocalStorage } = require("node:async_hooks") as typeof import("node:async_hooks");
    return new AsyncLocalStorage();
  },
};

const NodeContainer = defineContainer(EventEmitter, platform, (asynchronous) => {
  const stop = stopForCaller();
  if (stop) throw stop;
  return nodeHost({ asynchronous });
});

// A stopped file waits for ever. A rejection would reach its `catch`, which may well end the process.
const statics = NodeContainer as unknown as { load(libraries: unknown, options: unknown): Promise<unknown> };
const { load: open } = statics;
statics.load = function load(libraries, options) {
  return stopForCaller() ? new Promise(ignore) : open.call(this, libraries, options);
};

// For index.mts.
Object.defineProperty(NodeContainer, Symbol.for("wirefold.imported"), { value: markImportedAsEsm });

// The engine must hear of every listener, and these two do not go through `on`.
for (const name of ["addListener", "prependListener"] as const) {
  Object.defineProperty(NodeContainer.prototype, name, {
    configurable: true,
    writable: true,
    value(this: EventEmitter, event: Key, listener: Listener): EventEmitter {
      engineOf(this).listenedTo(event);
      return EventEmitter.prototype[name].call(this, event, listener);
    },
  });
}

export const Container = NodeContainer as unknown as ContainerClass;
