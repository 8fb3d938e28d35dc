/** Turns the files of one library into findings. A file that fails is a finding too. */
import { findExport } from "../../registry/components/exports.js";
import { readFile } from "../../registry/libraries/files.js";
import type { Settings } from "../../registry/host.js";
import type { Finding } from "../../registry/libraries/source.js";
import { join } from "../../registry/keys.js";
import { Pending } from "../../registry/pending.js";
import { isFunction, isPlain, isPromise } from "../../registry/values.js";
import type { DirectLoader } from "./direct.js";
import { type Loaded, loadFile, type Loading } from "./load.js";
import * as say from "../messages.js";
import { isBeingRequired, isStop, runningFiles, type Stop, stopOpeners, stops } from "./openers.js";
import { isImportedAsEsm, required } from "./runtime.js";
import { Stalled, unlessStalled } from "./stall.js";
import type { TreeFile } from "../finding/tree.js";

const advice = (): typeof import("./advice.js") => require("./advice.js");
const directLoading = (): typeof import("./direct.js") => require("./direct.js");

function skipped({ mount, path, file }: TreeFile, reason: string): Finding {
  return { path: join(mount, path), file, reason };
}

/** What a CommonJS file that is still running has exported so far. */
function exportsSoFar(real: string): unknown {
  const module: unknown = required(real)?.exports;
  return isPlain(module) ? Object.defineProperties({}, Object.getOwnPropertyDescriptors(module)) : module;
}

export class Reader {
  readonly #settings: Settings;
  readonly #loading: Loading;
  readonly #canWait: boolean;
  readonly #openers = runningFiles();
  /** Taken now, so that a lazy scan sees these files as an eager one does. */
  readonly #running = new Map([...this.#openers].map((real) => [real, exportsSoFar(real)]));
  readonly #waits = new Map<TreeFile, Promise<void>>();

  constructor(settings: Settings, asynchronous: boolean) {
    this.#settings = settings;
    this.#canWait = asynchronous || !!settings.lazy;
    this.#loading = {
      imports: asynchronous && isImportedAsEsm() ? "first" : this.#canWait ? "fallback" : "never",
      custom: settings.import,
    };
  }

  /**
   * Gives each file its finding, or throws `Pending` until it has. Files load one after the other, so that
   * their top-level code runs in the same order every time. One that is itself asking for this is left unread.
   */
  read(files: readonly TreeFile[]): void {
    for (let next = 0; next < files.length; next++) {
      const file = files[next];
      const wait = this.#start(file);
      if (!wait) continue;
      if (!this.#canWait) throw new Pending(wait, say.mustWait("import", file.file));
      throw new Pending(this.#inTurn(files.slice(next)), say.notImported(join(file.mount, file.path)));
    }
  }

  async #inTurn(files: readonly TreeFile[]): Promise<void> {
    const direct = this.#mayLoadDirectly() ? new (directLoading().DirectLoader)() : undefined;
    for (const file of files) {
      const isNew = !file.finding && !this.#waits.has(file) && !this.#running.has(file.real);
      await (direct && isNew ? this.#readDirectly(file, direct) : this.#start(file));
    }
  }

  /** Only in a plain eager scan is nothing else loading these files, and is every link in their paths resolved. */
  #mayLoadDirectly(): boolean {
    const { lazy, list, host } = this.#settings;
    const { imports, custom } = this.#loading;
    return (
      imports === "first" &&
      !custom &&
      !lazy &&
      !list &&
      !host.tolerant &&
      /^v20\.[2-9]\d/.test(process.version)
    );
  }

  async #readDirectly(file: TreeFile, direct: DirectLoader): Promise<void> {
    const namespace = await direct.load(file.real);
    if (namespace) this.#keep(file, readFile(file, namespace, this.#settings));
    else await this.#start(file);
    const finding = file.finding!;
    if (!("error" in finding)) {
      direct.finish(file.real, "key" in finding ? finding.content!.module : finding.module);
    }
  }

  #start(file: TreeFile): Promise<void> | undefined {
    if (file.finding) return undefined;
    if (this.#waits.has(file)) return this.#waits.get(file);
    if (this.#running.has(file.real)) return void (file.finding = this.#readRunning(file));
    if (this.#settings.lazy && isBeingRequired(file.real)) return undefined;
    try {
      const loaded = this.#settings.host.tolerant ? this.#loadOrStop(file) : this.#load(file);
      if (!isPromise(loaded)) return void this.#succeed(file, loaded as Loaded);
      const wait = (loaded as Promise<Loaded>).then(
        (module) => this.#succeed(file, module),
        (cause) => this.#fail(file, cause),
      );
      this.#waits.set(file, wait);
      return wait;
    } catch (cause) {
      return void this.#fail(file, cause);
    }
  }

  #succeed(file: TreeFile, loaded: Loaded): void {
    this.#keep(file, readFile(file, loaded[0], this.#settings));
  }

  #fail(file: TreeFile, cause: unknown): void {
    this.#keep(file, this.#failure(file, cause));
  }

  #keep(file: TreeFile, finding: Finding): void {
    file.finding =
      "error" in finding ? { ...finding, keys: advice().likelyKeys(file, this.#settings) } : finding;
  }

  #load({ file, real }: TreeFile): Loaded | Promise<Loaded> {
    const loaded = loadFile(file, real, this.#loading);
    if (!isPromise(loaded)) return loaded;
    return unlessStalled(loaded as Promise<Loaded>, real, () => [...this.#openers, ...stops().keys()]);
  }

  /** Fails with a `Stop` if the file opens a container, even where it catches that or never hears of it. */
  #loadOrStop(file: TreeFile): Loaded | Promise<Loaded> {
    let stop = stops().get(file.real);
    let abandon: ((stop: Stop) => void) | undefined;
    if (stop) throw stop;
    const release = stopOpeners({
      real: file.real,
      abandon(given) {
        stop = given;
        abandon?.(given);
      },
    });
    let loaded: Loaded | Promise<Loaded> | undefined;
    try {
      loaded = this.#load(file);
    } finally {
      if (!isPromise(loaded)) release();
    }
    if (!isPromise(loaded)) {
      if (stop) throw stop as Stop;
      return loaded;
    }
    const stopped = new Promise<never>((_, reject) => (stop ? reject(stop) : (abandon = reject)));
    return Promise.race([stopped, loaded]).finally(release);
  }

  /** A running file is never loaded again. It counts only if it has exported a class or function already. */
  #readRunning(file: TreeFile): Finding {
    const module = this.#running.get(file.real);
    try {
      const { target } = findExport(module, file.path) ?? {};
      if (isFunction(target)) return readFile(file, module, this.#settings);
    } catch {
      // An export that is not initialised yet throws when it is read.
    }
    const [opener] = this.#openers;
    return skipped(file, file.real === opener ? say.SKIP.opens : say.SKIP.running);
  }

  #failure(file: TreeFile, cause: unknown): Finding {
    const opener = isStop(cause) || cause instanceof Stalled ? cause.opener : undefined;
    if (opener && stops().has(opener)) {
      return skipped(file, opener === file.real ? say.SKIP.opens : say.SKIP.importsOpener(opener));
    }
    const path = join(file.mount, file.path);
    return { path, error: advice().explainFailure(path, file, cause, this.#openers) };
  }
}
