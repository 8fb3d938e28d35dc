import { realpathSync, statSync } from "node:fs";
import type { Component } from "../registry/components/components.js";
import { display } from "../registry/errors/errors.js";
import type { FolderLibrary, Settings } from "../registry/host.js";
import type { Finding, Source } from "../registry/libraries/source.js";
import { notLoaded } from "../registry/errors/messages.js";
import { Pending } from "../registry/pending.js";
import { keyOf } from "../registry/libraries/files.js";
import { fold, join, stemOf } from "../registry/keys.js";
import { groupBy, isPromise } from "../registry/values.js";
import { componentOf, declares, mayDeclareFor, shareKeys, withoutRepeats } from "./barrels.js";
import { filterOf } from "./finding/filter.js";
import { givenFiles, type Listing, oneFolder, wholeLibrary } from "./finding/listing.js";
import * as say from "./messages.js";
import { absolute } from "./paths.js";
import { Reader } from "./loading/reader.js";
import { isBundled } from "./loading/runtime.js";
import { type Search, Searcher } from "./finding/search.js";
import { byPath, Tree, type TreeFile } from "./finding/tree.js";

const classes = (): typeof import("./classes.js") => require("./classes.js");
const namesakes = (): typeof import("./namesakes.js") => require("./namesakes.js");

/** The real path of a library's root. With `list`, the library need not be on the disk at all. */
function realRoot(dir: string, listed: boolean): string {
  try {
    if (statSync(dir).isDirectory()) return realpathSync(dir);
  } catch (cause) {
    if (listed) return dir;
    const { code } = cause as NodeJS.ErrnoException;
    throw code === "ENOENT" || code === "ENOTDIR"
      ? say.noLibrary(dir, cause, isBundled())
      : say.unreadable(dir, cause);
  }
  throw say.libraryIsFile(dir);
}

function describe(finding: Finding): string {
  if ("error" in finding) return `failed ${finding.path}`;
  const file = display.path(finding.file!);
  return "reason" in finding
    ? `skipped ${file}: ${finding.reason}`
    : `scanned ${file} as ${String(finding.key)}`;
}

/** A library that is a folder. The eager scan is the lazy one, asked for everything. */
export class FolderSource implements Source {
  readonly dir: string;
  readonly findings: Finding[] = [];
  readonly #settings: Settings;
  readonly #reader: Reader;
  readonly #searcher: Searcher;
  #listing?: Listing | Pending;
  /** Spares each later look-up the search. */
  #finished = false;
  /** Every file by its folded name. It is made when a class is first asked for. */
  #byName?: Map<string, TreeFile[]>;
  /** The files that a group makes decorators, until they are loaded. */
  #decorators?: TreeFile[];

  constructor(library: FolderLibrary, settings: Settings, rank: number, asynchronous: boolean) {
    const dir = (this.dir = absolute(library.dir, process.cwd()));
    const root = { path: "", dir, real: realRoot(dir, !!settings.list) };
    const tree = new Tree(root, {
      mount: library.as ?? "",
      rank,
      filter: filterOf(library, settings, dir),
      listing: (folder) => (this.#listing as Listing)(folder),
      report: (finding) => this.#add(finding),
    });
    this.#settings = settings;
    this.#reader = new Reader(settings, asynchronous);
    this.#searcher = new Searcher(tree, settings);
  }

  get partial(): boolean {
    return !this.#searcher.tree.isReported();
  }

  demand(wanted: string): void {
    if (this.#finished) return;
    if (wanted !== "/" && this.#settings.group?.decorates) this.#loadDecorators();
    if (!wanted) return;
    this.#ensureListing();
    const search = this.#searcher.search(wanted);
    if (!search) return;
    // Where conflicts are settled by order, the first file that has the key may not be the one that keeps it.
    const { onConflict = "fail" } = this.#settings;
    if (onConflict === "fail" && this.#findByName(wanted, search)) return;
    this.#report(search.neighbours);
    if (search.neighbours.some((file) => componentOf(file)?.key === wanted)) return;
    this.#report(search.rest());
    if (wanted === "/") this.#finished = !this.partial;
  }

  unloaded(): { file: string; load: () => void }[] {
    if (this.#finished) return [];
    this.#ensureListing();
    const { tree } = this.#searcher;
    const load = (file: TreeFile): void => {
      this.#reader.read([file]);
      // Asking for its key also finds a neighbour that holds its wiring, or claims the same key.
      const key = componentOf(file)?.key;
      if (key) this.demand(key as string);
      this.#report([file]);
      if (file.finding && "error" in file.finding) throw file.finding.error;
    };
    const files = tree.filesBelow(tree.root).filter(({ reported }) => !reported);
    return files.map((file) => ({ file: file.file, load: () => load(file) }));
  }

  namedAfterFile(component: Component): Component | undefined {
    const file = this.#searcher.tree.findListed(({ finding }) => finding === component);
    return file && namesakes().underFileName(file, this.#settings);
  }

  keysNamed(name: string): string[] {
    if (this.#finished) return [];
    this.#byName ??= groupBy(this.#allFiles(), ({ path }) => fold(stemOf(path)));
    return (this.#byName.get(fold(name)) ?? []).map((file) =>
      join(file.mount, keyOf(file, this.#settings, name)),
    );
  }

  /** No request names a decorator, so a lazy scan has to load them unasked. */
  #loadDecorators(): void {
    this.#decorators ??= this.#allFiles().filter(({ path }) => this.#settings.group!(path).wiring.decorates);
    this.#report(this.#decorators);
    this.#decorators = [];
  }

  #allFiles(): TreeFile[] {
    const { tree } = this.#searcher;
    this.#ensureListing();
    return tree.filesBelow(tree.root);
  }

  #ensureListing(): void {
    this.#listing ??= this.#chooseListing();
    if (this.#listing instanceof Pending) throw this.#listing;
  }

  #chooseListing(): Listing | Pending {
    const { dir } = this;
    const { list, lazy } = this.#settings;
    const { hasGlobs, closed } = this.#searcher.tree.options.filter;
    // Loading fast-glob takes as long as requiring a few hundred files.
    if (!list) return lazy || !hasGlobs ? oneFolder : wholeLibrary(dir, closed);
    const fail = (cause: unknown): never => {
      this.#listing = undefined;
      throw say.listFailed(dir, cause);
    };
    let given: unknown;
    try {
      given = list(dir);
    } catch (cause) {
      fail(cause);
    }
    if (!isPromise(given)) return givenFiles(dir, given);
    const listed = given.then((files) => (this.#listing = givenFiles(dir, files)), fail);
    return new Pending(listed, lazy ? notLoaded(dir) : say.mustWait("list", dir));
  }

  /** Loads the files named like the key, and those that may hold its wiring. False if the key is elsewhere. */
  #findByName(key: string, { named, neighbours }: Search): boolean {
    const hasKey = (file: TreeFile): boolean => componentOf(file)?.key === key;
    this.#reader.read(named);
    const holders = new Set(named.filter(hasKey));
    if ([...holders].some((file) => file.reported)) return true;
    for (const holder of holders) {
      if ([...holders].some((file) => declares(componentOf(file)!))) break;
      const others = mayDeclareFor(holder, neighbours);
      this.#reader.read(others);
      for (const other of others.filter(hasKey)) holders.add(other);
      // No request names a decorator, so one that stayed back would be skipped in silence.
      this.#report(others.filter((other) => componentOf(other)?.decorates && !holders.has(other)));
    }
    // Other keys that turned up stay back: their wiring may be in a file that has not been read.
    this.#report([...holders].sort(byPath));
    return holders.size > 0;
  }

  #report(files: readonly TreeFile[]): void {
    this.#reader.read(files);
    const read = files.filter((file) => file.finding);
    if (read.every((file) => file.reported)) return;
    const hasRivals = shareKeys(read);
    if (hasRivals) namesakes().separateNamesakes(read, this.#settings);
    const findings = hasRivals ? withoutRepeats(read) : read.map((file) => file.finding!);
    findings.forEach((finding, position) => {
      const file = read[position];
      if (file.reported) return;
      if (!this.#settings.exports) this.#add(finding);
      else for (const found of classes().findingsOf(file, finding, this.#settings)) this.#add(found);
      file.reported = true;
    });
  }

  #add(finding: Finding): void {
    this.findings.push(finding);
    this.#settings.host.debug?.(describe(finding));
  }
}
