/** The wording of every error, and of every reason to skip a file, that scanning has. */
import { display, WiringError } from "../registry/errors/errors.js";
import { didYouMean, invalid, quote, reason } from "../registry/errors/messages.js";

export function notFileUrl(url: string, cause: unknown): WiringError {
  const text = `${quote(url)} is not the URL of a local file. Give a path or a file: URL.`;
  return new WiringError("INVALID", text, { cause });
}

/** A bundle that leaves wirefold outside cannot be told from any other program, so it is mentioned either way. */
export function noLibrary(dir: string, cause: unknown, isBundled: boolean): WiringError {
  const fix = isBundled
    ? FIX.bundle
    : "Correct its path: a relative one counts from the working directory. If the program is bundled, use `wirefold compile` or `wirefold manifest`.";
  return new WiringError("NOT_FOUND", `The library ${dir} does not exist. ${fix}`, { cause });
}

export function libraryIsFile(dir: string): WiringError {
  return invalid(`The library ${dir} is a file. Give the folder that holds it.`);
}

export function unreadable(dir: string, cause: unknown): WiringError {
  const text = `Could not list ${dir}: ${reason(cause)}. Make it readable, or leave it out with \`ignore\`.`;
  return new WiringError("LOAD_FAILED", text, { file: dir, cause });
}

export function listFailed(dir: string, cause: unknown): WiringError {
  return new WiringError("LOAD_FAILED", `The option "list" failed for ${dir}: ${reason(cause)}`, { cause });
}

export function listedOutside(file: string, dir: string): WiringError {
  return invalid(
    `The option "list" gave ${quote(file)}, which is not below ${dir}. Make it a library of its own.`,
  );
}

export function badGlob(glob: string): WiringError {
  return invalid(
    `The glob ${quote(glob)} is not below the library's root. Write it from there, as in "db/**".`,
  );
}

export function mustWait(option: "list" | "import", file: string): WiringError {
  const text = `The option "${option}" returned a promise, which new Container() cannot wait for. Use await Container.load().`;
  return new WiringError("ASYNC", text, { file });
}

/** A cradle is read synchronously even under `createAsync`, where the usual advice alone would be a riddle. */
export function notImported(name: string): WiringError {
  const text = `${quote(name)} needs import(). Use createAsync() or injectAsync(), or load the library eagerly with Container.load(). A cradle or a lazy reference cannot wait: name what it reads in \`requires\`.`;
  return new WiringError("ASYNC", text);
}

export function unknownGroup(group: string, parent: string, known: string[]): WiringError {
  const hint = didYouMean(parent, known) || " Add that group.";
  return invalid(`The group ${quote(group)} extends ${quote(parent)}, which does not exist.${hint}`);
}

export function groupCycle(chain: string[]): WiringError {
  return new WiringError("CYCLE", "Groups extend each other. Move what they share into a third.", { chain });
}

export function idleGroup(group: string): WiringError {
  return invalid(
    `The group ${quote(group)} applies to no file. Give it \`match\`, or extend it from another.`,
  );
}

/** `fix` says what to do about the cause. */
export function loadFailed(name: string, file: string, cause: unknown, fix: string): WiringError {
  // The rest of the message is Node's list of requiring files, most of which are ours.
  const what = reason(cause).replace(/\s*\n\s*Require stack:[^]*/, "");
  return new WiringError("LOAD_FAILED", `Could not load ${quote(name)}: ${what}\n  ${fix}`, { file, cause });
}

export const FIX = {
  file: "Correct the file, or leave it out with `ignore`.",
  /** `place` is where the error arose. `isImported` says that a file which the scanned one imports is to blame. */
  at(place: { file: string; line: number } | undefined, isImported: boolean): string {
    if (!place) return isImported ? "Correct the file that it imports." : FIX.file;
    const where = `${display.path(place.file)}:${place.line}`;
    return isImported
      ? `A file that it imports fails. Correct ${where}.`
      : `Correct ${where}, or leave the file out with \`ignore\`.`;
  },
  bundle:
    "A bundle cannot scan a folder. Bundle the module that `wirefold compile` or `wirefold manifest` writes for it.",
  encoding: "The file is not in UTF-8, which is all that Node reads. Save it as UTF-8.",
  missing: "Install what the file imports, or correct that import.",
  load: "Only import() can load this file. Use await Container.load().",
  jest: "Have Jest transform this file, or run Jest with --experimental-vm-modules and use await Container.load().",
  compile: "Node cannot run this file as it is. Compile the library first, or run the program under tsx.",
  esModule:
    'It is an ES module where CommonJS is expected. Set "type": "module" in package.json, name it .mjs, or compile the library first.',
  commonJs: "It is CommonJS where an ES module is expected. Name it .cjs, or use import and export.",
  race: "The file is still being imported elsewhere. Await that first, or use await Container.load() here too.",
  cycle: (opener: string): string =>
    `It imports ${display.path(opener)}, which waits for this scan. Ask for dependencies and not for the container, or leave the file out with \`ignore\`.`,
  stalled: "Settle its top-level await, or leave the file out with `ignore`.",
  vitest:
    "Pass the option `import: (file) => import(file)` to await Container.load(), or use import.meta.glob.",
  external: "Add the CommonJS library to test.server.deps.external in Vitest's config.",
};

export function loadedTwice(file: string): string {
  return `Vitest and require() have each loaded a copy of ${display.path(file)}.`;
}

export const NEVER_FINISHES = "its import never finishes.";
export const SECOND_COPY = "require() would make a second copy of this ES module.";
export const OUTSIDE_VITEST = "Node would load a second copy of it, out of the reach of Vitest and vi.mock.";
export const STOPPED = "The wirefold command stops a file where it opens a container.";

export const SKIP = {
  opens: "it opens the container",
  running: "it was still loading when the container was opened",
  importsOpener: (opener: string): string => `it imports ${display.path(opener)}, which opens a container`,
  twin: (other: string): string => `${other}, beside it, is loaded in its place`,
  barrel: (other: string): string => `it exports the same component as ${other}`,
  brokenLink: "it is a link that leads nowhere",
  loop: "it is a link back to a folder that holds it",
};

/** Whether a file was skipped because the container was opened in the middle of its own loading. */
export function wasLoading(reason: string): boolean {
  return reason === SKIP.running || reason.endsWith(", which opens a container");
}
