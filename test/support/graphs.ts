/** Random graphs of components, and what property tests need in order to compare them. */
import fc from "fast-check";
import { type Blueprint, Made } from "./naive";

/** `RUNS=100 SEED=7 npx jest …` tries a hundred times as many cases, and other ones. */
export function cases(count: number) {
  return { seed: Number(process.env.SEED ?? 1), numRuns: count * Number(process.env.RUNS ?? 1) };
}

export const KEYS = ["A", "B", "C", "ns/A", "ns/B", "ns/in/C"];
export const INCLUDED = KEYS.map((key) => `lib/${key}`);

/** Required references are rare, or hardly any graph would be sound. */
export function blueprints(keys: string[]): fc.Arbitrary<Omit<Blueprint, "id">> {
  const key = fc.constantFrom(...keys);
  const folder = fc.constantFrom(...new Set(keys.flatMap((name) => /^.*(?=\/)/.exec(name) ?? [])));
  const ending = fc.constantFrom("?", "?", "?", "");
  const text = fc.oneof(
    { weight: 6, arbitrary: fc.tuple(fc.constantFrom("@", "@", ""), key, ending) },
    { weight: 2, arbitrary: fc.tuple(fc.constantFrom("@", ""), folder, ending) },
    { weight: 2, arbitrary: fc.tuple(fc.constantFrom("$x", "$y"), ending) },
    { weight: 2, arbitrary: fc.tuple(fc.constantFrom("#red", "#red", "#blue", "@user")) },
  );
  const eager = text.map((parts) => parts.join(""));
  const reference = fc.oneof(eager, eager, eager, fc.record({ lazy: eager }, { noNullPrototype: true }));
  const wiring = {
    lifetime: fc.constantFrom(
      undefined,
      undefined,
      "transient",
      "singleton",
      "singleton",
      "singleton",
      "scoped",
    ),
    tags: fc.constantFrom<string[] | undefined>(undefined, undefined, [], ["red"], ["red", "blue"]),
  };
  const built = fc.record({
    ...wiring,
    kind: fc.constantFrom("class", "class", "class", "factory", "value"),
    dependencies: fc.array(reference, { maxLength: 3 }),
  });
  const alias = fc.record({
    ...wiring,
    kind: fc.constant("alias"),
    dependencies: fc.tuple(key, ending).map(([name, end]) => [`@${name}${end}`]),
  });
  return fc.oneof({ weight: 7, arbitrary: built }, { weight: 1, arbitrary: alias });
}

/** The definition that a blueprint stands for. Its id goes into `log` whenever it is built. */
export function definitionOf({ id, kind, dependencies, ...wiring }: Blueprint, log: number[] = []): any {
  if (kind === "value") return { ...wiring, value: `value ${id}` };
  if (kind === "alias") return { ...wiring, alias: dependencies[0] };
  class Logged extends Made {
    constructor(...args) {
      super(id, args);
      log.push(id);
    }
  }
  return { ...wiring, dependencies, [kind]: kind === "class" ? Logged : (...args) => new Logged(...args) };
}

/** By shape, since a stream may be one too. */
export const isMade = (value): value is Made =>
  !!value && typeof value === "object" && "id" in value && "args" in value;

/** A graph as text, which shows what is shared and what its lazy references and constructors give. */
export function picture(value: unknown, calls = 2, seen = new Map<unknown, number>()): string {
  if (typeof value === "function") {
    try {
      return calls ? `() => ${picture(value(), calls - 1, seen)}` : "function";
    } catch (error) {
      return `() => ${(error as { code?: string }).code ?? String(error)}`;
    }
  }
  if (typeof value !== "object" || !value) return String(value);
  if (!isMade(value)) {
    const fields = Object.entries(value).map(([name, inner]) => `${name}: ${picture(inner, calls, seen)}`);
    return `{${fields.join(", ")}}`;
  }
  if (seen.has(value)) return `#${seen.get(value)}`;
  seen.set(value, seen.size);
  return `Made${value.id}(${value.args.map((inner) => picture(inner, calls, seen)).join(", ")})`;
}
