/** Stand-ins for what the first half of a compiled module declares, and for the features that the compiler decides. */
import type { Features } from "../features.js";

export declare const uses: Features;

export type Library = Record<string, { instance: any; arguments: any; target: unknown }>;
export type ScopeValues = Record<PropertyKey, any>;
export declare const scopeValueNames: string[];
export declare const undeclaredNames: string[];

/** The parameter of `wire`. */
export declare const overrides: any;
