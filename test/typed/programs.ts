/** Writes random TypeScript libraries. Every declaration has a member of its own, so no two are alike by structure. */

/** A number in [0, 1) at each call: mulberry32. */
function generator(seed: number): () => number {
  let state = seed;
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}

interface Declared {
  readonly name: string;
  readonly file: string;
  readonly isGeneric: boolean;
  readonly isDefault: boolean;
  readonly isClass: boolean;
  readonly isAbstract: boolean;
  /** The barrels that pass it on, each with the name that it has there. */
  readonly via: [file: string, name: string][];
  /** Its generic ancestors' files. To inherit from one twice, with other arguments, would not compile. */
  readonly generics: Set<string>;
  /** The names of its members, inherited ones included. */
  readonly members: string[];
}

export interface Program {
  readonly files: Record<string, string>;
  /** The classes that can be built, by key, with their files. */
  readonly classes: Record<string, string>;
}

export function randomProgram(seed: number): Program {
  const random = generator(seed);
  const chance = (odds: number) => random() < odds;
  const pick = <T>(items: readonly T[]): T => items[Math.floor(random() * items.length)];
  const files: Record<string, string> = {
    "tsconfig.json": `{ "compilerOptions": { "paths": { "~/*": ["./*"] } } }`,
    "models.ts": ["A", "B", "C"].map((name) => `export interface ${name} { is${name}: 1 }`).join("\n"),
    // The two barrels go round in a circle.
    "barrel0.ts": `export * from "./barrel1";\n`,
    "barrel1.ts": `export * from "./barrel0";\n`,
  };
  const classes: Record<string, string> = {};
  let serial = 0;

  // Few names in many folders, so that different types share one.
  const all: Declared[] = Array.from({ length: 14 }, (_, position) => {
    const isClass = position >= 4;
    const name = pick(isClass ? ["Store", "Cache", "Queue"] : ["Port", "Sink"]);
    const isAbstract = isClass && chance(0.2);
    const isGeneric = (!isClass || isAbstract) && chance(0.5);
    const file = `f${position}/${name.toLowerCase()}`;
    return {
      name,
      file,
      isClass,
      isAbstract,
      isGeneric,
      isDefault: chance(0.3),
      via: [],
      generics: new Set(),
      members: [`own${position}`],
    };
  });
  for (const one of all.filter(() => chance(0.6))) {
    const name = `Passed${serial++}`;
    files[`${pick(["barrel0", "barrel1"])}.ts`] +=
      `export ${one.isClass ? "" : "type "}{ ${one.isDefault ? "default" : one.name} as ${name} } from "./${one.file}";\n`;
    one.via.push(["barrel0", name], ["barrel1", name]);
  }

  all.forEach((own, position) => {
    const head: string[] = [];
    const specifier = (to: string) => pick([`~/${to}`, `../${to}${pick(["", ".js"])}`]);
    const imported = (file: string, name: string): string => {
      const local = `Local${serial++}`;
      const from = specifier(file);
      const ways: [string, string][] = [
        [`import type { ${name} as ${local} } from "${from}";`, local],
        [`import type * as ${local} from "${from}";`, `${local}.${name}`],
      ];
      const [line, written] = pick(ways);
      head.push(line);
      return written;
    };
    const argument = (canBeOwn: boolean): string =>
      canBeOwn && own.isGeneric && chance(0.6)
        ? "T"
        : imported("models", pick(["A", "B", "C"])) + pick(["", "", "[]"]);
    const named = (one: Declared, args: string): string => {
      const [file, name] = pick([[one.file, one.isDefault ? "default" : one.name], ...one.via]);
      const written = imported(file, name) + (one.isGeneric ? `<${args}>` : "");
      if (args === "T" || !chance(0.25)) return written;
      head.push(`type Alias${serial} = ${written};`);
      return `Alias${serial++}`;
    };
    const inherit = (candidates: Declared[]): Declared | undefined => {
      const found = pick(
        candidates.filter((one) => [...one.generics].every((file) => !own.generics.has(file))),
      );
      for (const file of found?.generics ?? []) own.generics.add(file);
      own.members.push(...(found?.members ?? []));
      return found;
    };

    const earlier = all.slice(0, position);
    const base = own.isClass && chance(0.45) ? inherit(earlier.filter(({ isClass }) => isClass)) : undefined;
    const face = chance(0.7) ? inherit(earlier.filter(({ isClass }) => !isClass)) : undefined;
    if (own.isGeneric) own.generics.add(own.file);
    const title = own.name + (own.isGeneric ? "<T>" : "");
    const member = `own${position}: ${own.isGeneric ? "(value: T) => T" : "1"};`;
    const exported = own.isDefault ? "export default" : "export";

    if (!own.isClass) {
      const text = `${exported} interface ${title} ${face ? `extends ${named(face, argument(true))}` : ""} { ${member} }`;
      files[`${own.file}.ts`] = [...head, text].join("\n");
      return;
    }
    const parameter = (_: unknown, index: number): string => {
      const type = named(pick(all), chance(0.15) ? "any" : argument(true));
      const shapes = [
        type,
        type,
        type,
        `${type}[]`,
        `${type} | undefined`,
        `() => ${type}`,
        `Readonly<${type}>`,
      ];
      return `p${index}: ${pick(shapes)}`;
    };
    const parameters = Array.from({ length: Math.floor(random() * 4) }, parameter).join(", ");
    const constructor =
      base && chance(0.6)
        ? ""
        : `constructor(${parameters}) { ${base ? "\n// @ts-ignore\nsuper();\n" : ""} }`;
    if (base) {
      head.push(`import ${base.isDefault ? "Base" : `{ ${base.name} as Base }`} from "../${base.file}";`);
    }
    const heritage = base ? `extends Base${base.isGeneric ? `<${argument(true)}>` : ""}` : "";
    const implemented = face && named(face, argument(true));
    const promised = face?.members.map((name) => `declare ${name}: ${implemented}["${name}"];`) ?? [];
    const text = `${own.isAbstract ? "abstract " : ""}class ${title} ${heritage} ${implemented ? `implements ${implemented}` : ""} {
      declare ${member} ${promised.join(" ")} ${constructor} method() {} }`;
    files[`${own.file}.ts`] = [...head, `${exported} ${text}`].join("\n");
    if (!own.isAbstract) classes[`f${position}/${own.name}`] = `${own.file}.ts`;
  });
  return { files, classes };
}
