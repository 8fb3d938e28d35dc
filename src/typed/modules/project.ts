import { WiringError } from "../../registry/errors/errors.js";
import * as say from "../messages.js";
import { newScope, readStatements } from "../syntax/declarations.js";
import { findLiterals, type Literals } from "../syntax/literals.js";
import { DECLARATION_FILE, parseProgram } from "../syntax/parse.js";
import type { Scope } from "../syntax/summary.js";
import { isTypeScript, mappedSource, moduleId, readSource, sourceOf, type SourceText } from "./sources.js";
import { Specifiers } from "./specifiers.js";

/** Remembers what `read` gives for a file. A failure is remembered too, so that a broken file is parsed once. */
function once<T>(known: Map<string, T | WiringError>, file: string, read: () => T): T {
  if (!known.has(file)) {
    try {
      known.set(file, read());
    } catch (cause) {
      known.set(file, cause instanceof WiringError ? cause : say.unreadableFile(file, cause));
    }
  }
  const found = known.get(file);
  if (found instanceof WiringError) throw found;
  return found as T;
}

function parse(file: string, { source, text }: SourceText): [Scope, ReturnType<typeof parseProgram>] {
  const scope = newScope(moduleId(file), { file, source });
  try {
    const program = parseProgram(text, source);
    readStatements(scope, program.body, text, DECLARATION_FILE.test(source));
    return [scope, program];
  } catch (cause) {
    // For compiled JavaScript, the mistake and its line are in the declaration file or the source.
    throw say.unreadableFile(source, cause);
  }
}

/** The files that one container and its forks have read. Each is parsed once, and only its summary is kept. */
export class Project {
  readonly specifiers: Specifiers;
  readonly #modules = new Map<string, Scope | undefined | WiringError>();
  readonly #literals = new Map<string, Literals | WiringError>();

  constructor(libraries: readonly string[]) {
    this.specifiers = new Specifiers(libraries);
  }

  /** The summary of a file, or `undefined` for JavaScript without types. Throws if it cannot be read or parsed. */
  module(file: string): Scope | undefined {
    return once(this.#modules, file, () => {
      // A scan may have reached the file through a link, while imports lead to the real one.
      const real = this.specifiers.realPaths.of(file);
      if (real !== file) return this.module(real);
      const found = sourceOf(file);
      return found && parse(file, found)[0];
    });
  }

  /**
   * Takes a second, deeper look at a file that holds definitions in code. Declarations leave out what is written
   * inside a function, so of compiled JavaScript this reads the source, or without a source map only what it imports.
   */
  literals(file: string): Literals {
    return once(this.#literals, file, () => {
      const source = isTypeScript(file) ? readSource(file) : mappedSource(file);
      const found = source ?? readSource(file);
      const [top, program] = parse(file, found);
      const all = findLiterals(program, top, found.text);
      const declared = (): Literals["literals"] =>
        [...(this.module(file)?.names.values() ?? [])].map((declaration) => ({ declaration }));
      const loaders = all.literals.filter(({ declaration }) => declaration.name === "import");
      return source ? all : { ...all, literals: [...declared(), ...loaders] };
    });
  }

  /** The source of a module that was read from its declarations, if a source map leads there too. */
  behindDeclarations({ module: { file, source } }: Scope): Scope | undefined {
    return DECLARATION_FILE.test(source) && mappedSource(file) ? this.literals(file).top : undefined;
  }
}
