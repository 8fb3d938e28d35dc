/** Advice for a component that reads its cradle freely. */
import { WiringError } from "../../registry/errors/errors.js";
import { quote } from "../../registry/errors/messages.js";
import type { Key } from "../../registry/keys.js";

export function captive(chain: Key[], file?: string): WiringError {
  const text = `The singleton ${quote(chain[0])} would capture the scoped ${quote(chain.at(-1)!)}. Make it scoped, or keep the cradle and read from it at each use.`;
  return new WiringError("CAPTIVE", text, { chain, file });
}

export function cannotImport(name: Key, holder: Key): WiringError {
  const text = `${quote(name)} needs import(), and a cradle cannot wait. Destructure the cradle in the parameter of ${quote(holder)} and use createAsync(), or name it in \`requires\`, or load the library without \`lazy\`.`;
  return new WiringError("ASYNC", text, { chain: [holder, name] });
}
