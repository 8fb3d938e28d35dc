import { join } from "node:path";
import { node } from "../support/packed";

export const BIN = "node_modules/wirefold/dist/cli/main.js";

/** Runs the packed command in a project. `call` is split at its spaces. */
export function wirefold(dir: string, call: string | string[], env?: Record<string, string>) {
  return node(dir, [join(dir, BIN), ...(Array.isArray(call) ? call : call.split(" "))], env);
}

/** A CommonJS file that holds a class with this wiring. */
export function classFile(name: string, wiring: object = {}, body = ""): string {
  return `module.exports = class ${name} { static wiring = ${JSON.stringify(wiring)}; ${body} };`;
}
