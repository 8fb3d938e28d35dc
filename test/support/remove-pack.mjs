// Jest's `globalTeardown`: removes the folder that pack.mjs made.
import { rmSync } from "node:fs";
import { dirname } from "node:path";

export default function removePack() {
  rmSync(dirname(process.env.WIREFOLD_TARBALL), { recursive: true });
}
