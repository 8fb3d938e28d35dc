/** `--watch`. A module cannot be unloaded, so each change is answered by a new process. */
import { fork } from "node:child_process";
import { type FSWatcher, readdirSync, realpathSync, type Stats, statSync, watch } from "node:fs";
import path from "node:path";
import { isPlain } from "../../registry/values.js";
import { SCRIPT } from "../../scan/finding/filter.js";
import { CONFIG_FILE, locateTarget, type Target } from "../target.js";
import { print, warn } from "../terminal.js";
import * as say from "./messages.js";

/** An editor saves in several steps, and a checkout changes many files at once. */
const QUIET_MS = 100;

/** What the generated file was made from. */
interface Inputs {
  readonly libraries: readonly string[];
  /** The folders of other files, which are watched without their subfolders. */
  readonly folders: readonly string[];
}

/** Sends the process that watches what it has to watch. */
export function tellWatcher({ registry }: Target): Promise<unknown> {
  // This process was started on cli/main.js, so wirefold's own files are those under the folder above.
  const home = path.dirname(require.main!.path) + path.sep;
  const files = [...registry.known().flatMap(({ file }) => file ?? []), ...Object.keys(require.cache)].filter(
    (file) =>
      path.isAbsolute(file) && !file.startsWith(home) && !file.split(path.sep).includes("node_modules"),
  );
  const inputs: Inputs = {
    libraries: registry.sources.flatMap(({ dir }) => dir ?? []),
    folders: [...new Set(files.map((file) => path.dirname(file)))],
  };
  return new Promise((sent) => process.send!({ inputs }, sent));
}

/** A file can vanish at any moment, and the event for that is on its way. */
function ifThere<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

function statOf(file: string): Stats | undefined {
  return ifThere(() => statSync(file));
}

function contentsOf(dir: string): string[] {
  const names = ifThere(() => readdirSync(dir)) ?? [];
  return names
    .filter((name) => name[0] !== "." && name !== "node_modules")
    .map((name) => path.join(dir, name));
}

/** Folder by folder, since Node's recursive watching follows no links, and on Linux loses replaced files. */
function foldersOf({ libraries, folders }: Inputs): Set<string> {
  const found = new Set<string>();
  const visit = (dir: string): void => {
    const real = statOf(dir)?.isDirectory() && ifThere(() => realpathSync(dir));
    if (!real || found.has(real)) return;
    found.add(real);
    contentsOf(real).forEach(visit);
  };
  libraries.forEach(visit);
  // The folder above a library shows when a build removes the library and writes it anew.
  for (const dir of [...folders, ...libraries.map((library) => path.dirname(library))]) {
    if (statOf(dir)) found.add(dir);
  }
  return found;
}

/** Runs the command once. Gives its exit code, and its inputs if it got far enough to know them. */
function runOnce(args: readonly string[]): Promise<[code: number | null, inputs?: Inputs]> {
  return new Promise((done, failed) => {
    let inputs: Inputs | undefined;
    fork(process.argv[1], args)
      .on("message", (message: unknown) => {
        if (isPlain(message) && message.inputs) inputs = message.inputs as Inputs;
      })
      .on("error", failed)
      .on("close", (code) => done([code, inputs]));
  });
}

/** Runs this process's own command again at each change. Returns only if it was called wrongly. */
export async function watchTarget(
  given: string | undefined,
  written: string,
  onFailure: () => void,
): Promise<void> {
  const out = path.resolve(written);
  const target = locateTarget(given);
  const [command, ...rest] = process.argv.slice(2);
  const args = [command, "--watched", ...rest];
  const home = path.dirname(target.path);

  // Until a run has said more, whatever stops it may lie anywhere below the target's folder.
  let inputs: Inputs = { libraries: [target.kind === "library" ? target.path : home], folders: [] };
  let watchers = new Map<string, FSWatcher | undefined>();
  let changed: boolean;
  let wake = (): void => {};
  const matters = (file: string): boolean =>
    file !== out &&
    !path.basename(file).startsWith(".") &&
    (SCRIPT.test(file) || CONFIG_FILE.test(file) || watchers.has(file) || !!statOf(file)?.isDirectory());
  const notice = (): void => {
    changed = true;
    wake();
  };
  const open = (dir: string): FSWatcher | undefined => {
    try {
      return watch(dir, (_, name) => (!name || matters(path.join(dir, name))) && notice()).on(
        "error",
        notice,
      );
    } catch (cause) {
      if (statOf(dir)) warn(say.cannotWatch(dir, cause));
      return undefined;
    }
  };

  for (let isFirst = true; ; isFirst = false) {
    const began = Date.now();
    changed = false;
    const [code, told] = await runOnce(args);
    if (isFirst && code === 2) return void (process.exitCode = 2);
    if (code !== 0) onFailure();
    inputs = told ?? inputs;

    // All are opened anew, since a folder may have been replaced by another of the same name.
    const old = watchers;
    watchers = new Map([...foldersOf(inputs).add(home)].map((dir) => [dir, open(dir)]));
    for (const watcher of old.values()) watcher?.close();
    // Nothing was watching the new folders during the run.
    const unwatched = [...watchers.keys()].filter((dir) => !old.has(dir)).flatMap(contentsOf);
    const isNewer = (file: string): boolean => (statOf(file)?.ctimeMs ?? 0) > began;
    changed ||= unwatched.some((file) => file !== path.dirname(out) && matters(file) && isNewer(file));

    if (isFirst) print(say.WATCHING);
    if (!changed) await new Promise<void>((done) => (wake = done));
    await new Promise((done) => setTimeout(done, QUIET_MS));
  }
}
