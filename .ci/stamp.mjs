import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));
export const cache = join(root, ".ci/cache");

/** The files at or below a path of the checkout. */
export function filesAt(path) {
  const full = join(root, path);
  if (!existsSync(full)) return [];
  if (statSync(full).isFile()) return [path];
  return readdirSync(full)
    .sort()
    .flatMap((name) => filesAt(join(path, name)));
}

function digest(paths) {
  const hash = createHash("sha256");
  for (const file of paths.flatMap(filesAt)) hash.update(`${file}\0`).update(readFileSync(join(root, file)));
  return hash.digest("hex");
}

function isAbandoned(lock) {
  try {
    process.kill(Number(readFileSync(lock, "utf8") || process.pid), 0);
    return false;
  } catch (error) {
    return error.code === "ESRCH";
  }
}

async function acquire(lock) {
  for (;;) {
    try {
      return writeFileSync(lock, String(process.pid), { flag: "wx" });
    } catch (error) {
      if (error.code !== "EEXIST") throw error;
      if (isAbandoned(lock)) rmSync(lock, { force: true });
      else await setTimeout(50);
    }
  }
}

/** Calls `make` unless its inputs and outputs are as it last left them. Jest's workers take turns. */
export async function whenStale(name, { inputs, outputs }, make) {
  mkdirSync(cache, { recursive: true });
  const [lock, stamp] = [join(cache, `${name}.lock`), join(cache, `${name}.stamp`)];
  await acquire(lock);
  try {
    const given = digest(inputs);
    if (existsSync(stamp) && readFileSync(stamp, "utf8") === given + digest(outputs)) return;
    await make();
    writeFileSync(stamp, given + digest(outputs));
  } finally {
    rmSync(lock, { force: true });
  }
}
