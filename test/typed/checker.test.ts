// Compares each choice with the answer of TypeScript's own checker: a provider is a class that is assignable.
import { join } from "node:path";
import ts from "typescript";
import Container from "../../src/index";
import { library } from "../support/library";
import { randomProgram } from "./programs";

const SEEDS = Number(process.env.SEEDS ?? 20);

/** What a parameter gets: the keys of components, or a word for anything else. */
type Answer = string[] | "refused" | "caller";

const options: ts.CompilerOptions = {
  strict: true,
  noEmit: true,
  types: [],
  lib: ["lib.es5.d.ts"],
  module: ts.ModuleKind.Preserve,
};
const standard = new Map<string, ts.SourceFile | undefined>();

function compile(dir: string, files: string[]): ts.Program {
  const all = { ...options, paths: { "~/*": [join(dir, "*")] } };
  const host = ts.createCompilerHost(all);
  const { getSourceFile } = host;
  host.getSourceFile = (file, version) => {
    if (file.startsWith(dir)) return getSourceFile(file, version);
    if (!standard.has(file)) standard.set(file, getSourceFile(file, version));
    return standard.get(file);
  };
  return ts.createProgram(
    files.map((file) => join(dir, file)),
    all,
    host,
  );
}

/** For each class, what the checker says of each parameter of its constructor. */
function byChecker(dir: string, classes: Record<string, string>): Record<string, Answer[]> {
  const program = compile(dir, Object.values(classes));
  const checker = program.getTypeChecker();
  const own = program.getSourceFiles().filter(({ fileName }) => fileName.startsWith(dir));
  const mistakes = own.flatMap((file) => program.getSemanticDiagnostics(file));
  expect(mistakes.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, " "))).toEqual([]);

  const components = Object.entries(classes)
    .sort(([, a], [, b]) => (a < b ? -1 : 1))
    .map(([key, file]) => {
      const node = program.getSourceFile(join(dir, file))!.statements.find(ts.isClassDeclaration)!;
      const symbol = checker.getSymbolAtLocation(node.name!)!;
      const [signature] = checker.getTypeOfSymbol(symbol).getConstructSignatures();
      return { key, type: checker.getDeclaredTypeOfSymbol(symbol), signature };
    });

  const answer = (asker: string, type: ts.Type): Answer => {
    const others = components.filter(({ key }) => key !== asker);
    const providers = (wanted: ts.Type) =>
      others.filter((one) => checker.isTypeAssignableTo(one.type, wanted)).map(({ key }) => key);
    if (checker.isArrayType(type)) {
      const all = providers(checker.getTypeArguments(type as ts.TypeReference)[0]);
      return all.length ? all : "refused";
    }
    const wanted = type.getCallSignatures()[0]?.getReturnType() ?? type.getNonNullableType();
    const exact = others.find((one) => one.type === wanted);
    const found = exact ? [exact.key] : providers(wanted);
    return found.length > 1 ? "refused" : found.length || type.isUnion() ? found : "caller";
  };
  return Object.fromEntries(
    components.map(({ key, signature }) => [
      key,
      signature.parameters.map((one) => answer(key, checker.getTypeOfSymbol(one))),
    ]),
  );
}

/**
 * What the container gives each parameter of one class. All the others are replaced by their keys, and the
 * parameters that are not looked at are bound, so that one refusal does not hide the other answers.
 */
function byContainer(di: any, key: string, count: number): Answer[] {
  const others = di.keys().filter((other: string) => other !== key && !/barrel|models/.test(other));
  const names = Array.from({ length: count }, (_, position) => `p${position}`);
  return names.map((name, position) => {
    const bind = Object.fromEntries(names.filter((other) => other !== name).map((other) => [other, null]));
    const fork = di.fork({
      ...Object.fromEntries(others.map((other: string) => [other, { value: other }])),
      [key]: { bind },
    });
    try {
      const given = fork.create(key, "caller").given[position];
      const value = typeof given === "function" ? given() : given;
      // An optional parameter that nothing provides may be given by the caller too.
      return value === "caller" ? (fork.create(key).given[position] ?? []) : [value ?? []].flat();
    } catch (error: any) {
      if (error.name !== "WiringError") throw error;
      return /no caller gives it/.test(error.message) ? "caller" : "refused";
    }
  });
}

test(`on ${SEEDS} random libraries, each parameter gets what the checker says, or is refused`, () => {
  const counts = { wired: 0, refusedByBoth: 0, refusedByUs: 0 };
  for (let seed = 1; seed <= SEEDS; seed++) {
    const { files, classes } = randomProgram(seed);
    const dir = library(files);
    // Only the types are under test, so each class that runs does nothing but keep its arguments.
    const load = (file: string) => {
      const key = Object.keys(classes).find((found) => join(dir, classes[found]) === file);
      const name = key?.split("/")[1];
      if (!name) return {};
      const { [name]: made } = {
        [name]: class {
          given: unknown[];
          constructor(...given: unknown[]) {
            this.given = given;
          }
        },
      };
      return { __esModule: true, [/export default/.test(files[classes[key]]) ? "default" : name]: made };
    };
    const di = new Container(dir, { defaults: { infer: "types" }, import: load });

    for (const [key, expected] of Object.entries(byChecker(dir, classes))) {
      byContainer(di, key, expected.length).forEach((answer, position) => {
        if (answer === "refused") counts[expected[position] === answer ? "refusedByBoth" : "refusedByUs"]++;
        else {
          expect({ seed, key, position, answer }).toEqual({
            seed,
            key,
            position,
            answer: expected[position],
          });
        }
        if (Array.isArray(answer) && answer.length) counts.wired++;
      });
    }
  }

  if (process.env.SEEDS) console.log(counts);
  // To refuse everything would agree too. One parameter in seven is a `Readonly<…>`, which is refused on purpose.
  expect(counts.wired).toBeGreaterThan(counts.refusedByUs * 2);
});
