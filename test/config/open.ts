import { join } from "node:path";
import Container from "../../src";
import { library } from "../support/library";

/** A container on these files, of which those at the top are its config files, in the order given. */
export function open(files: Record<string, string | Uint8Array>, options = {}) {
  const dir = library(files);
  const config = Object.keys(files).filter((name) => !name.includes("/"));
  return new Container([], { config: config.map((name) => join(dir, name)), ...options });
}
