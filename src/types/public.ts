/** The types that every entry exports. The CommonJS entry has to list them again. */
export type { Key } from "../registry/keys.js";
export type { Scope } from "./container.js";
export type { Definition } from "./definitions.js";
export type { Entry } from "./entry.js";
export type { Graph } from "./graph.js";
export type { Libraries, Options } from "./options.js";
export type { Injected, Namespace, Reference, Token } from "./references.js";
export type { Wiring } from "./wiring.js";
