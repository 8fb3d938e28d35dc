/** The wording of every error in the core. None prints a user's value, which may be a secret. */
import { display, runtime, WiringError } from "./errors.js";
import type { Key } from "../keys.js";
import { nearest } from "./suggest.js";
import { isFunction, isPlain, isString } from "../values.js";

export function quote(key: Key): string {
  return isString(key) ? JSON.stringify(key) : String(key);
}

function typeOf(value: unknown): string {
  return value === null ? "null" : Array.isArray(value) ? "array" : typeof value;
}

export function didYouMean(name: Key, known: Iterable<string>): string {
  const near = isString(name) && nearest(name, known);
  return near ? ` Did you mean ${quote(near)}?` : "";
}

export function reason(cause: unknown): string {
  const message = (cause as Error | undefined)?.message ?? cause;
  return isString(message) ? message : typeOf(cause);
}

function origin(file: string | undefined): string {
  return file ? display.path(file) : "code";
}

export function invalid(text: string): WiringError {
  return new WiringError("INVALID", text);
}

export function mustBe(what: string, expected: string, value: unknown): WiringError {
  const isInstance = typeOf(value) === "object" && !isPlain(value) && expected === "an object";
  const hint =
    value === undefined
      ? " Is there a circular import?"
      : isInstance
        ? " It has to be plain: copy it with { ...it }."
        : "";
  return invalid(`${what} must be ${expected} (got ${typeOf(value)}).${hint}`);
}

/** A string that is nearly one of the fixed `choices` is no secret, and so is shown. */
export function nearChoice(
  what: string,
  expected: string,
  value: unknown,
  choices: readonly unknown[],
): WiringError | undefined {
  const hint = isString(value) && !value.includes("/") && didYouMean(value, choices.filter(isString));
  return hint ? invalid(`${what} must be ${expected} (got ${quote(value)}).${hint}`) : undefined;
}

export function unknownField(what: string, name: string, known: string[], value?: unknown): WiringError {
  // Only a definition has `factory`, and a fake that is given in place of one is the usual cause.
  const wrap = known.includes("factory") ? " To supply an object as it is, give { value: object }." : "";
  const near = didYouMean(name, known);
  const advice = near ? near + (isFunction(value) ? wrap : "") : `${wrap} Use ${known.join(", ")}.`;
  return invalid(`Unknown ${what} ${quote(name)}.${advice}`);
}

export function optionInLibrary(name: string): WiringError {
  return invalid(
    `${quote(name)} is an option. Give it in the second argument: new Container(libraries, options).`,
  );
}

export function badReference(where: string, text: string): WiringError {
  return invalid(`${where}: ${quote(text)} names nothing inside the container. Correct the reference.`);
}

export function notReference(where: string, value: unknown): WiringError {
  return mustBe(where, 'a reference, such as "@db/Pool" or { value }', value);
}

export function onlyOne(fields: string[]): WiringError {
  return invalid(`Give only one of ${fields.join(", ")}.`);
}

export function needsNode(what: string): WiringError {
  return invalid(`A browser has no ${what}. Use the output of \`wirefold manifest\`.`);
}

export function argumentMissing(parameter: string): WiringError {
  return new WiringError("NOT_FOUND", `Nothing fills \`${parameter}\`, and no caller gives it.`);
}

export function moduleOutsideDeclaration(specifier: string): WiringError {
  return invalid(`Only a declaration can ask for the module ${quote(specifier)}. Import it.`);
}

export function noMethod(field: string, method: string): WiringError {
  return invalid(`The instance has no ${field} method ${quote(method)}. Add it, or correct the wiring.`);
}

export function nearMiss(name: string, meant: string): WiringError {
  return invalid(`${quote(name)} is not read as wiring. Did you mean ${quote(meant)}?`);
}

export function decoratesMember(): WiringError {
  return invalid("@component is for classes. Move it to the class.");
}

export function lateTags(): WiringError {
  return invalid("Tags must be known before the module is imported. Repeat them beside `import`.");
}

export function nameAfterImport(name: string): WiringError {
  return invalid(
    `The key is needed before the file is imported. Call the file ${quote(name)}, or use a manifest.`,
  );
}

export function classesBeforeImport(file: string): WiringError {
  return invalid(
    `The classes of ${quote(file)} are unknown until it is imported. With exports: "classes", import the modules eagerly, or use a manifest.`,
  );
}

export function wiringOfWhichClass(field: string, names: readonly string[]): WiringError {
  return invalid(
    `The export ${quote(field)} could be meant for ${names.join(" or ")}. Make it a static of its class, or name the file after that class.`,
  );
}

export function lateName(): WiringError {
  return invalid("A definition has its key already. Give `name` in the file or a group, or add an alias.");
}

export function emptyDefinition(): WiringError {
  return invalid("The definition is empty. To supply an object or a mock as it is, give { value: object }.");
}

export function exportWithoutModule(): WiringError {
  return invalid('"export" needs "module" or "import".');
}

export function adjustsIncluded(): WiringError {
  return invalid("Wiring alone cannot adjust an included component. Adjust it in its own container.");
}

export function pinsIncluded(key: Key): WiringError {
  return invalid(
    `${quote(key)} is a transient of an included container. Call singleton() on that container.`,
  );
}

export function readOnlyCradle(): WiringError {
  return invalid("A cradle can only be read. Use register() or override().");
}

/** `holder` is the parameter that has `value`, and `name` the one below it that was to be set. */
export function cannotHold(holder: string, value: unknown, name: string): WiringError {
  const what =
    value === null ? "null" : typeof value === "object" ? "an instance of a class" : `a ${typeof value}`;
  return invalid(
    `The parameter ${quote(holder)} is ${what}, so ${quote(name)} cannot be set inside it. Make ${quote(holder)} a plain object, or rename one of the two.`,
  );
}

export function badLength(array: string): WiringError {
  return invalid(`The parameter ${quote(array)} is an array, so its length must be a whole number.`);
}

export function boundClass(): WiringError {
  return invalid('A bound class looks like a factory. Give it kind: "class".');
}

export function detached(what: "container" | "scope"): WiringError {
  const name = what === "scope" ? what : "di";
  return invalid(
    `A method was called without its ${what}, as after \`const { create } = ${name}\` or through a proxy. Call it on the ${what} itself, or bind it: \`${name}.create.bind(${name})\`.`,
  );
}

export function invokeLacksDependencies(): WiringError {
  return invalid("The function takes arguments. Give invoke() its dependencies.");
}

export function outsideBase(file: string): WiringError {
  return invalid(`${quote(file)} is not below the library's root. Give that as \`base\`.`);
}

export function newerManifest(): WiringError {
  return invalid("This manifest has an unknown format. Run `wirefold manifest` again.");
}

export function scopedSingleton(key: Key): WiringError {
  return invalid(`${quote(key)} is scoped, so it cannot be a singleton. Create it in a scope.`);
}

export function symbolScopeValue(key: symbol): WiringError {
  return invalid(`A scope value needs a name. Give it one, and register ${quote(key)} as an alias of that.`);
}

export const NO_COMPONENT = "it has no default export, and none named like the file";

export function lostKey(key: Key): string {
  return `${quote(key)} is taken`;
}

export function skipped(file: string, why: string): string {
  return ` ${display.path(file)} was skipped: ${why}.`;
}

export function emptyLibrary(dir: string): string {
  return ` The library ${dir} has no components.`;
}

export const IS_INFERRED =
  " The name is a parameter's. Rename that, add a component, or declare `dependencies`.";

export function otherMeanings(name: string): string {
  return ` Add it; or name it in scopeValues if scopes supply it; or write ${quote(`npm:${name}`)} for a package. To pass the text itself, write { value: ${quote(name)} }.`;
}

export const IS_SCOPE_VALUE = " It is a scope value: give it to scope().";

export const IS_TAG = " It is a tag: use inject() or injectAsync().";

export const IS_PARAMETER = " It is a parameter: use inject() or parameters.";

export const IS_FOLDER = " It is a folder: use inject() or injectAsync().";

export function notFound(key: Key, hint: string): WiringError {
  const advice = hint || " Add its file, or register it.";
  return new WiringError("NOT_FOUND", `Nothing is called ${quote(key)}.${advice}`, { chain: [key] });
}

export function notRegistered(key: symbol): WiringError {
  return notFound(key, " Register it.");
}

export function notInstalled(specifier: string): WiringError {
  return notFound(specifier, " Install it.");
}

export function perhapsMinified(name: string): WiringError {
  return notFound(name, " If the code is minified, declare `dependencies`.");
}

export function noParameter(name: string, known: string[]): WiringError {
  const text = `The parameter ${quote(name)} is not set.${didYouMean(name, known) || " Add it to parameters."}`;
  return new WiringError("NOT_FOUND", text, { chain: [`$${name}`] });
}

export function noField(field: Key): WiringError {
  return new WiringError("NOT_FOUND", `There is no field ${quote(field)} to inject. Correct the reference.`);
}

export function noExport(name: string): WiringError {
  return new WiringError("NOT_FOUND", `The module has no export ${quote(name)}. Name one with \`export\`.`);
}

/** With `isInferred` the name is a parameter's, so there is no reference in which to write a key. */
export function ambiguous(name: string, matches: Key[], isInferred = false): WiringError {
  const advice = isInferred
    ? `Choose in the wiring, as in bind: { ${name}: ${quote(`@${String(matches[0])}`)} }.`
    : "Use the exact key.";
  const text = `${quote(name)} could be ${matches.map(quote).join(" or ")}. ${advice}`;
  return new WiringError("AMBIGUOUS", text, { chain: [name] });
}

function keyTaken(key: Key, first: string | undefined, second: string | undefined): WiringError {
  const twice =
    first || second ? `declared twice: in ${origin(first)} and in ${origin(second)}` : "registered twice";
  const text = `${quote(key)} is ${twice}. Rename one, or use override() or onConflict.`;
  return new WiringError("CONFLICT", text, { chain: [key], file: second });
}

/** One of the two components that claim a key. */
interface Claim {
  readonly file?: string;
  readonly included?: object;
}

/** As `keyTaken`, where either may come from an included container. */
export function keyClaimed(key: Key, first: Claim, second: Claim): WiringError {
  if (!first.included && !second.included) return keyTaken(key, first.file, second.file);
  const [one, other] = [first, second].map(({ file }) => (file ? ` (${display.path(file)})` : ""));
  const places = !first.included
    ? `this container${one} and in the one that it includes${other}`
    : second.included
      ? `one included container${one} and in another${other}`
      : `an included container${one} and in this one${other}`;
  const apart = isString(key) ? 'Keep them apart with include(other, { as: "name" })' : "Remove one";
  const text = `${quote(key)} is declared twice: in ${places}. ${apart}, or use override() or onConflict.`;
  return new WiringError("CONFLICT", text, { chain: [key], file: second.file });
}

export function scopeValueTaken(key: Key): WiringError {
  const text = `${quote(key)} is both a scope value and a component. Rename one.`;
  return new WiringError("CONFLICT", text, { chain: [key] });
}

export function singletonExists(key: Key): WiringError {
  const text = `The one instance of ${quote(key)} exists already. Get it with create().`;
  return new WiringError("CONFLICT", text, { chain: [key] });
}

export function includesItself(): WiringError {
  return new WiringError("CYCLE", "Containers cannot include each other. Include both in a third.");
}

export function cycle(chain: Key[]): WiringError {
  const text = `${quote(chain[0])} is needed while it is being built. Break the cycle with { lazy: reference }.`;
  return new WiringError("CYCLE", text, { chain });
}

export function captive(chain: Key[], byType: boolean): WiringError {
  const lazily = byType
    ? "ask for a function: write () => before the parameter's type"
    : "use { lazy: reference }";
  const text = `The singleton ${quote(chain[0])} would capture the scoped ${quote(chain.at(-1)!)}. Make it scoped, or ${lazily}.`;
  return new WiringError("CAPTIVE", text, { chain });
}

export function noScope(key: Key): WiringError {
  const text = `${quote(key)} needs a scope that has it. Ask di.scope(values), or call inside scope.run().`;
  const lost = runtime.losesScopeAtAwait
    ? " Here run() ends at the first await: AsyncLocalStorage needs Node 20.16, or nodejs_compat on Workers."
    : "";
  return new WiringError("NO_SCOPE", text + lost, { chain: [key] });
}

export function notReady(key: Key, isSingleton: boolean): WiringError {
  const otherwise = isSingleton ? "await start() first" : "injectAsync()";
  const text = `${quote(key)} is asynchronous and not built yet. Use createAsync(), or ${otherwise}.`;
  return new WiringError("ASYNC", text, { chain: [key] });
}

export function cradleCannotWait(holder: Key, chain: readonly Key[]): string {
  return `${quote(chain.at(-1)!)} is asynchronous, and a cradle cannot wait. Name ${quote(chain[0])} in the \`requires\` of ${quote(holder)} if its instance is shared, or else in its \`dependencies\`.`;
}

export function notLoaded(name: Key): WiringError {
  const text = `${quote(name)} needs import(). Use createAsync() or injectAsync(), or load the library eagerly with Container.load().`;
  return new WiringError("ASYNC", text);
}

export function unknownToKeep(key: Key, fields: string[]): WiringError {
  const text = `${quote(key)} is not imported yet, so its replacement cannot keep its ${fields.join(" and ")}. Give \`${fields.join("` and `")}\` in the replacement.`;
  return new WiringError("ASYNC", text, { chain: [key] });
}

export function thenable(): WiringError {
  const text = "The instance has a `then`, which awaiting it would call. Use injectAsync([reference]).";
  return new WiringError("ASYNC", text);
}

export function loadFailed(name: Key, file: string | undefined, cause: unknown): WiringError {
  return new WiringError("LOAD_FAILED", `Could not load ${quote(name)}: ${reason(cause)}`, { file, cause });
}

export function alreadyBuilt(key: Key): WiringError {
  const text = `The singleton ${quote(key)} is already built without this change. Make it earlier, or use override().`;
  return new WiringError("IN_USE", text, { chain: [key] });
}

export function stillNeeded(key: Key, by: Key, file?: string): WiringError {
  const text = `${quote(by)} depends on ${quote(key)}. Remove that first, or use override().`;
  return new WiringError("IN_USE", text, { chain: [by, key], file });
}

export function frozen(): WiringError {
  return new WiringError("FROZEN", "The container is frozen. Change a fork() of it.");
}

export function disposed(what: "container" | "scope"): WiringError {
  return new WiringError("DISPOSED", `The ${what} is disposed. Open a new one.`);
}

export function tooLong(chain: Key[]): WiringError {
  const text = "A chain has more than 1,000 instances. Break it with { lazy: reference }.";
  return new WiringError("LIMIT", text, { chain });
}

export function outOfStack(cause: unknown): WiringError {
  const text = "A chain of instances is too long for the call stack. Break it with { lazy: reference }.";
  return new WiringError("LIMIT", text, { cause });
}

export function scopesTooDeep(): WiringError {
  const text =
    "Scopes are nested more than 100 deep. Open each one from the same parent, and not from the one before.";
  return new WiringError("LIMIT", text);
}

export function tooDeep(what: string): WiringError {
  return new WiringError("LIMIT", `${what} is nested more than 100 deep. Flatten it.`);
}
