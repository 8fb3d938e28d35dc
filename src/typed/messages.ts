/** The wording of every error of wiring by type. None quotes a value, which may be a secret. */
import { display, WiringError } from "../registry/errors/errors.js";
import { didYouMean, invalid, quote, reason } from "../registry/errors/messages.js";
import type { Key } from "../registry/keys.js";

/** A parameter, or a field of one, as it is written. */
interface Written {
  readonly name: string;
  readonly text: string;
  readonly file: string;
  readonly line: number;
}

function place({ file, line }: Pick<Written, "file" | "line">): string {
  return `${display.path(file)}:${line}`;
}

function parameter(written: Written): string {
  return `\`${written.name || "{ … }"}: ${written.text}\` (${place(written)})`;
}

function bind({ name }: Written, reference = '"@key"'): string {
  return `bind: { ${name || "field"}: ${reference} }`;
}

export function unreadableFile(file: string, cause: unknown): WiringError {
  return new WiringError("LOAD_FAILED", `The types of this file cannot be read: ${reason(cause)}`, {
    file,
    cause,
  });
}

export function badTsconfig(file: string, cause: unknown): WiringError {
  const text = `Imports cannot be followed, since this file cannot be read: ${reason(cause)} Correct it, and ship any config that it extends.`;
  return new WiringError("LOAD_FAILED", text, { file, cause });
}

export function cannotFollow(written: Written, why: string): WiringError {
  return invalid(
    `The type of ${parameter(written)} cannot be followed: ${why}. Say what it gets with ${bind(written)}.`,
  );
}

export function mayProvide(written: Written, key: Key): WiringError {
  const why = `${quote(key)} may provide it, but it has an import that cannot be resolved, or its definition cannot be told from another in the same file`;
  return cannotFollow(written, why);
}

const NEAR_MISSES = {
  argument: "may provide it, but a type argument of one of the two cannot be read",
  export:
    "provides a type of that name from the same package, under another export. Import it the same way in both files",
  inferred:
    "may provide it, but declares no type. Give that factory a return type, or that value an annotation",
  mixin:
    "may provide it through a mixin that cannot be read. If it does, write `implements` on the class itself",
  factory:
    'is a function of that type, but is called as a factory. To hand it over as it is, give it the wiring { kind: "value" }',
};

export function nearMiss(written: Written, key: Key, why: keyof typeof NEAR_MISSES): WiringError {
  return cannotFollow(written, `${quote(key)} ${NEAR_MISSES[why]}`);
}

export function maySatisfy(written: Written, key: Key): WiringError {
  const why = `the value ${quote(key)} has the members of ${parameter(written)}, but its declaration file names no type`;
  return invalid(
    `Declarations lose \`satisfies\`: ${why}. Annotate that value, or say what the parameter gets with ${bind(written)}.`,
  );
}

export function noSource(key: Key): WiringError {
  return invalid(
    `The source of ${quote(key)} cannot be found, so nothing can be wired by type beside it. Declare \`dependencies\`.`,
  );
}

export function ambiguous(
  written: Written,
  { name }: { name: string },
  keys: Key[],
  areDefinitions: boolean,
): WiringError {
  const own = bind(written, quote(`@${String(keys[0])}`));
  const forAll = `components: { ${name}: { alias: ${quote(keys[0])} } }`;
  // An alias cannot take the key of one of those that it chooses among, and would be one more definition.
  const advice =
    areDefinitions || keys.includes(name)
      ? `Choose with ${own}`
      : `Choose with ${forAll}, or for this parameter alone with ${own}`;
  return new WiringError(
    "AMBIGUOUS",
    `${parameter(written)} could be ${keys.map(quote).join(" or ")}. ${advice}.`,
  );
}

export function servesTwo(key: Key, written: Written, other: Written): WiringError {
  const text = `The definition ${quote(key)} would serve two different types: ${parameter(written)} and ${parameter(other)}.`;
  return new WiringError(
    "AMBIGUOUS",
    `${text} Give it another key, and say where it goes with ${bind(written)}.`,
  );
}

export function wrongSort(
  written: Written,
  name: string,
  sort: string,
  sorts: readonly string[],
): WiringError {
  const conversion = sorts.includes("number")
    ? "Number(value)"
    : sorts.includes("boolean")
      ? 'value === "true"'
      : "";
  const advice =
    sort === "string" && conversion
      ? `A variable such as \${PORT} always gives a string. Convert it with ${conversion}, and give that in the option \`parameters\`.`
      : "Correct its value or the type.";
  const found = sort === "null" || sort === "undefined" ? sort : `${sort === "object" ? "an" : "a"} ${sort}`;
  return invalid(
    `The parameter ${quote(name)} is ${found}, which does not fit ${parameter(written)}. ${advice}`,
  );
}

interface Lack {
  /** Its type could be that of a component. */
  readonly wantsService: boolean;
  /** No caller could fill it: it is a list, or one field among others. */
  readonly needsProvider: boolean;
  /** It is an object whose fields could be components. */
  readonly holdsServices: boolean;
  /** The component that holds the class which is asked for, and was passed over. */
  readonly namesake?: { readonly key: Key; readonly unbuilt?: string };
}

export function nothingFills(
  written: Written,
  { wantsService, needsProvider, holdsServices, namesake }: Lack,
): WiringError {
  const cause = namesake
    ? ` ${quote(namesake.key)} ${namesake.unbuilt ?? "is data, whose own parameters nothing fills"}.`
    : wantsService
      ? " No component provides that type."
      : "";
  const name = written.name && quote(written.name);
  const ways = [
    holdsServices && "destructure it to have its fields injected",
    wantsService && !namesake && "add a class that implements it, or a factory whose return type it is",
    name && `set the parameter ${name}`,
    name && wantsService && `add ${name} to scopeValues, if each scope has its own`,
    !needsProvider && "pass it as an argument to a transient",
    `use ${bind(written)}`,
  ].filter(Boolean);
  const given = needsProvider ? "" : ", and no caller gives it";
  const advice = `${ways.join("; or ")}.`.replace(/^./, (initial) => initial.toUpperCase());
  return new WiringError("NOT_FOUND", `Nothing fills ${parameter(written)}${given}.${cause} ${advice}`);
}

export function goesWithout(written: Written, field: Written): WiringError {
  const text = `${parameter(written)} would go without ${parameter(field)}, although a component provides that.`;
  const advice = `Take each service as a parameter, or as a field of a destructured one; or use ${bind(written)}; or, if this is meant, add allow: ["unfilled"].`;
  return new WiringError("NOT_FOUND", `${text} ${advice}`);
}

export function notCollected(written: Written, element: string): WiringError {
  const text = `Nothing fills ${parameter(written)}: components provide ${element}, but only an array gets them.`;
  const advice = `Take \`${element}[]\`; or add a factory whose return type it is; or use ${bind(written)}; or, if this is meant, add allow: ["unfilled"].`;
  return new WiringError("NOT_FOUND", `${text} ${advice}`);
}

export function neverBuilt(key: Key, why: string): WiringError {
  return invalid(
    `${quote(key)} ${why}, so it is never built. Ask for another component, or give it \`dependencies\` of its own.`,
  );
}

export function strayBind(name: string, known: string[]): WiringError {
  const advice = didYouMean(name, known) || (known.length ? ` Use ${known.join(", ")}.` : " Remove it.");
  return invalid(`"bind" names ${quote(name)}, but there is no such parameter.${advice}`);
}

export function boundRest(written: Written): WiringError {
  return invalid(
    `"bind" cannot fill the rest parameter ${parameter(written)}. Make it an array, or declare \`dependencies\`.`,
  );
}

const UNREADABLE = {
  overloaded: "is overloaded",
  inherited: "inherits its constructor from a class that cannot be read",
  computed: "is the result of an expression, and has no signature of its own",
};

const DECLARE = "Declare `dependencies`, or name every parameter in `bind`.";

export function unreadableSignature(
  is: keyof typeof UNREADABLE,
  name: string,
  at: Pick<Written, "file" | "line">,
): WiringError {
  return invalid(
    `${name} (${place(at)}) ${UNREADABLE[is]}, so its parameters cannot be wired by type. ${DECLARE}`,
  );
}

export function noTypes(file: string): WiringError {
  return invalid(
    `${display.path(file)} has no declaration file beside it and no source map, so it cannot be wired by type. Turn \`declaration\` on in tsconfig.json, or use \`wirefold compile\`. If it was written in JavaScript, declare \`dependencies\`.`,
  );
}

export function notLocated(isUnsure: boolean): WiringError {
  const why = isUnsure
    ? "several classes or functions in the calling files have its name and its parameters"
    : "its TypeScript source is not in the library, the calling files or what they import";
  return invalid(
    `It cannot be wired by type, since ${why}. Give it a name of its own and export it. Or: ${DECLARE}`,
  );
}
