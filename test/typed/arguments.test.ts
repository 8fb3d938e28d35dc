// `Store<User>` is not `Store<Order>`: which type arguments are the same.
import { open, user } from "./open";

const types = `
  export interface Store<T, U = never> { get(): T }
  export interface A { a: 1 }
  export interface B { b: 1 }
  export interface Box<T, U = string> { item: T }
  export class C {}
  export class D {}
  export type Id = string;
  export type Ids = string[];
  export type Either = A | B;`;
const head = `import type { Store, A, B, Box, C, D, Id, Ids, Either } from "./types";`;

/** Whether a class with this heading is injected as `wanted`. */
function serves(heading: string, wanted: string): boolean {
  const di = open({
    "types.d.ts": types,
    "disk.ts": `${head} export class Disk${heading} { get(): any {} }`,
    ...user(`public store?: ${wanted}`, head),
  });
  return di.create("User").store !== undefined;
}

const PAIRS = [
  ["string", "Id", "number"],
  ["Id", "string", "Ids"],
  ["Ids", "string[]", "A"],
  [`"a"`, `'a'`, `"b"`],
  ["1", "1", `"1"`],
  ["-1", "-1", "-2"],
  ["A[]", "Array<A>", "B[]"],
  ["A[]", "any[]", "[A]"],
  ["Box<any>", "Box<A>", "A"],
  ["Box<A>", "Box<A, string>", "Box<A, number>"],
  ["Map<A, B>", "Map<A, B>", "Map<A, A>"],
  ["typeof C", "typeof C", "typeof D"],
  ["[A, B]", "[first: A, second: B]", "[A, A]"],
  ["[A]", "[A]", "[A, B]"],
  ["A | B", "B | A", "A | B | C"],
  ["A | B | C", "C | B | A", "A | B"],
  ["A | B", "Either", "A & B"],
  ["A & B", "B & A", "A & C"],
  ["(a: A) => B", "(other: A) => B", "(a: B) => B"],
  ["(a: A) => B", "(a: A) => B", "(a: A) => A"],
  ["new (a: A) => C", "new (b: A) => C", "new (a: A) => D"],
  ["{ a: A; b: B }", "{ b: B; a: A }", "{ a: A; c: B }"],
  ["{ a: A; b: B }", "{ a: A; b: B }", "{ a: A; b: A }"],
  ["{ a?: A }", "{ a?: A }", "{ a: A }"],
  ["{ a: A }", "{ a: A }", "{ a: A; b: B }"],
];

test.each(PAIRS)("a Store<%s> is a Store<%s>, and no Store<%s>", (given, same, other) => {
  const wanted = [same, other].map((argument) => `Store<${argument}>`);

  expect(wanted.map((type) => serves(` implements Store<${given}>`, type))).toEqual([true, false]);
});

test("the second argument counts as the first does", () => {
  const wanted = ["Store<A, string>", "Store<A, any>", "Store<A, number>", "Store<A, string[]>"];

  expect(wanted.map((type) => serves(" implements Store<A, string>", type))).toEqual([
    true,
    true,
    false,
    false,
  ]);
});

test.each([
  ["<T> implements Store<T, T>", "Store<A, A>", "Store<A, B>"],
  ["<T> implements Store<T[]>", "Store<A[]>", "Store<A>"],
  ["<T extends string> implements Store<T>", "Store<Id>", "Store<number>"],
  ["<T extends string> implements Store<T>", `Store<"a" | "b">`, "Store<A>"],
  ["<T extends A> implements Store<T>", "Store<{ a: 1; more: 2 }>", "Store<B>"],
  ["<T extends { a: 1; b: 1; c?: 1 }> implements Store<T>", "Store<A & B>", "Store<A>"],
  ["<T extends { toString(): string }> implements Store<T>", "Store<A>", "Store<void>"],
  ["<T extends unknown> implements Store<T, A>", "Store<B, A>", "Store<B, B>"],
  ["<T extends A | string> implements Store<T, A>", "Store<string, A>", "Store<string, B>"],
])("class Disk%s is a %s, and no %s", (heading, fitting, other) => {
  expect([serves(heading, fitting), serves(heading, other)]).toEqual([true, false]);
});

describe("a definition called Store", () => {
  const codesFor = (one: string, two: string) =>
    open(
      { "types.d.ts": types, ...user(`one: Store<${one}>, two: Store<${two}>`, head) },
      { components: { Store: { value: {} } } },
    )
      .check()
      .map(({ code }) => code);

  test.each(PAIRS.filter((row) => !row.join().includes("any")))(
    "serves a Store<%s> and a Store<%s>, but not a Store<%s> as well",
    (given, same, other) => {
      expect([codesFor(given, same), codesFor(given, other)[0]]).toEqual([[], "AMBIGUOUS"]);
    },
  );
});
