// Generic types: arguments that match every other, those that nest, and those that the compiler infers.
import { openUnrun, outcomeOf, taking } from "./stand-ins";

const types = `
  export interface Store<T, U = never> { get(): T }
  export interface A { id: string; a: 1 }
  export interface B { id: string; b: 1 }
  export interface Rows<T extends A> { all(): T[] }
  export class Plain<T> { constructor(size?: number) {} find(): T {} }
  export class Of<T, U = A> { constructor(of: new () => T) {} find(): U {} }
  export class Heir<T> extends Of<T> {}
  export enum Kind { One, Two }
  export type Id = string;
  export type Anything = any;
  export type Whatever = unknown;
  export type Tree = { next: Tree[] };
  export type Nest<T> = { next: Nest<T[]> };
  export type Loop = Loop & { brand: 1 };`;
const names = [...types.matchAll(/export \w+ (\w+)/g)].map(([, name]) => name);
const head = `import { ${names} } from "./types"; import type * as net from "node:net";`;

function outcome(file: string, text: string, wanted: string, typeParameters = "") {
  const files = {
    "types.ts": types,
    [file]: `${head} export default ${text}`,
    ...taking(`it?: ${wanted}`, head, typeParameters),
  };
  return outcomeOf(openUnrun(files)).replace(
    /.*a type argument of one of the two cannot be read.*/s,
    "refused",
  );
}

test.each([
  ["Store<A>", "Store<Anything>", "given"],
  ["Store<Whatever>", "Store<A>", "given"],
  ["Store<A, A>", "Store<A, Anything>", "given"],
  ["Store<string>", `Store<A["id"]>`, "given"],
  ["Store<A, Id>", "Store<A, string>", "given"],
  ["Store<A, string>", "Store<A, Id>", "given"],
  ["Store<A, Id>", "Store<A, number>", "nothing"],
  ["Store<A, B>", "Store<A, string>", "nothing"],
  ["Store<A, string>", "Store<A, B>", "nothing"],
  ["Store<A, [A]>", "Store<A, [A]>", "given"],
  ["Store<A, [A, B]>", "Store<A, [B, A]>", "nothing"],
  ["Store<A, [A]>", "Store<A, [A, A]>", "nothing"],
  ["Store<Kind.One>", "Store<Kind.One>", "given"],
  ["Store<Kind.One>", "Store<Kind.Two>", "nothing"],
  ["Store<keyof A>", "Store<keyof A>", "given"],
  ["Store<keyof A>", "Store<keyof B>", "nothing"],
  ["Store<keyof A>", `Store<"keyof A">`, "nothing"],
  ["Store<1n>", "Store<1n>", "given"],
  ["Store<1n>", "Store<1>", "nothing"],
  ["Store<{ get() }>", "Store<{ get() }>", "given"],
  ["Store<{ get() }>", "Store<{ get(): A }>", "nothing"],
  ["Store<{ [id: string]: A }>", "Store<{ (id: string): A; }>", "nothing"],
  ["Store<new () => A>", "Store<() => A>", "nothing"],
  ["Store<Tree>", "Store<{ next: Tree[] }>", "given"],
  ["Store<Nest<A>>", "Store<{ next: Nest<B[]> }>", "nothing"],
  ["Store<A extends B ? 1 : 2>", "Store<A>", "refused"],
])("a class that implements %s, asked for as %s, is %s", (given, wanted, expected) => {
  expect(outcome("heir.ts", `class Disk implements ${given} {}`, wanted)).toBe(expected);
});

test.each([
  ["<T extends any> implements Store<T, A>", "Store<string, A>", "given"],
  ["<T extends object> implements Store<T, A>", "Store<string, A>", "nothing"],
  ["<T extends object> implements Store<T, A>", "Store<B, A>", "given"],
  ["<T extends {}> implements Store<T, A>", "Store<B[], A>", "given"],
  ["<T extends A> implements Store<T, A>", "Store<Readonly<B>, A>", "nothing"],
  ["<T extends A> implements Store<T, A>", "Store<B & { c: 1 }, A>", "nothing"],
  ["<T extends A> implements Store<T, A>", "Store<net.Socket, A>", "given"],
  ["<T extends A> implements Store<T, A>", "Store<Loop, A>", "nothing"],
  ["<T extends A & B> implements Rows<T>", "Rows<{ id: string; a: 1 }>", "nothing"],
  ["<T = A> implements Store<T>", "Store<B>", "given"],
  [" implements Rows<A>", "Rows<A & B>", "given"],
])("class Disk%s, asked for as %s, is %s", (heading, wanted, expected) => {
  expect(outcome("heir.ts", `class Disk${heading} {}`, wanted)).toBe(expected);
});

test.each(["Store<T, any>", "Store<A, T>", "Store<A, T[]>"])(
  "the asker's own type parameter matches every argument in %s",
  (wanted) => {
    expect(outcome("heir.ts", "class Disk implements Store<A, B[]> {}", wanted, "<T>")).toBe("given");
  },
);

test.each([
  ["new Plain()", "Plain<A>", "given"],
  ["new Plain(10)", "Plain<A>", "given"],
  ["new Of(anything)", "Of<A>", "refused"],
  ["new Of(anything)", "Of<any, A>", "given"],
  ["new Of(anything)", "Of<any, B>", "nothing"],
  ["new Of<B>(anything)", "Of<A>", "nothing"],
  ["new Heir()", "Heir<A>", "given"],
  ["new Heir(anything)", "Heir<A>", "refused"],
  ["new net.Box<A, B>()", "net.Box<A>", "given"],
  ["new net.Box<A>()", "net.Box<A, B>", "given"],
  ["new net.Socket(anything)", "net.Socket", "given"],
])("the value `%s`, asked for as %s, is %s", (value, wanted, expected) => {
  expect(outcome("value.ts", value, wanted)).toBe(expected);
});

test.each([
  "() => make(anything); declare function make<T>(it: T): Of<T>",
  "(Class: typeof Of) => new Class(anything)",
])("the type argument in the result of `%s` is not guessed", (factory) => {
  expect(outcome("made.ts", factory, "Of<A>")).toBe("refused");
});

test.each([
  ["{ a?: A }", "{ b?: A }", "AMBIGUOUS"],
  ["A[][][][]", "B[][][][]", "AMBIGUOUS"],
  ["Tree", "Tree", undefined],
  ["Nest<A>", "Nest<A>", undefined],
])("a definition that would serve a Store<%s> and a Store<%s> has the problem %s", (one, two, code) => {
  const di = openUnrun(
    { "types.ts": types, ...taking(`one: Store<${one}>, two: Store<${two}>`, head) },
    { components: { Store: { value: {} } } },
  );

  expect(di.check()[0]?.code).toBe(code);
});

test.each([
  ["a type that is defined in terms of itself", "Store<Odd>", "Store<{ next: Even; at: 1 }>", "nothing"],
  ["arguments that the type does not take", "A<string>", "A<string>", "given"],
  ["two members of a namespace that cannot be found", "Store<lost.A>", "Store<lost.B>", "refused"],
  ["an alias that gives back its argument", "Store<Same<A>>", "Store<A>", "given"],
  ["an ancestor with ever new arguments", "Growing<A>", "Store<A[]>", "given"],
])("a look-up copes with %s", (_, given, wanted, expected) => {
  const more = `import * as lost from "./lost";
    export type Odd = { next: { next: Odd; at: 1 }; at: 1 };
    export type Even = { next: { next: Even; at: 2 }; at: 2 };
    export type Same<T> = T;
    export interface Growing<T> extends Store<T>, Growing<T[]> {}`;
  const files = {
    "types.ts": types,
    "heir.ts": `${head} ${more} export default class Disk implements ${given} {}`,
    ...taking(`it?: ${wanted}`, `${head} import { Even } from "./heir"; import * as lost from "./lost";`),
  };

  expect(outcomeOf(openUnrun(files)).replace(/.*cannot be read.*/s, "refused")).toBe(expected);
});

test("a class may implement one interface with any number of arguments", () => {
  const all = Array.from({ length: 60 }, (_, position) => `Store<${position}, A>`);

  expect(outcome("heir.ts", `class Disk implements ${all.join()} {}`, "Store<59, A>")).toBe("given");
});

test("an ancestor is found behind any number of diamonds", () => {
  const diamonds = Array.from(
    { length: 12 },
    (_, at) => `interface Top${at}<T> extends Left${at}<T>, Right${at}<T> {}
      interface Left${at}<T> extends Top${at + 1}<T> {} interface Right${at}<T> extends Top${at + 1}<T> {}`,
  );
  const text = `class Disk implements Top0<A> {} ${diamonds.join("\n")} interface Top12<T> extends Store<T> {}`;

  expect(outcome("heir.ts", text, "Store<A>")).toBe("given");
});

test("`typeof` a generic class stands for the class with any argument", () => {
  expect(outcome("heir.ts", "class Disk extends Plain<A> {}", "(typeof Plain)[]")).toBe("given");
});

test.each(["net.Socket", `import("./types").A`])("a type parameter does not hide `%s`", (type) => {
  const text = `class Disk implements Store<${type}> {}`;

  expect(outcome("heir.ts", text, `Store<${type}>`, "<net, A>")).toBe("given");
  expect(outcome("heir.ts", "class Disk implements Store<B> {}", `Store<${type}>`, "<net, A>")).toBe(
    "nothing",
  );
});

test("the arguments are not guessed for a variable that shares the name of an interface", () => {
  const text = "() => new Box(1); interface Box<T> extends Store<T> {} declare const Box: any";

  expect(outcome("made.ts", text, "Store<A>")).toBe("refused");
});
