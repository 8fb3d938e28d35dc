// What a class provides by way of the mixins that it extends.
import { classOf, open, user } from "./open";
import { openUnrun, outcomeOf, taking } from "./stand-ins";

const parts = `
  export interface Stamp { stamp(): void }
  export interface Store<T> { get(): T }
  export class Base { id = 1 }
  export class Stamper implements Stamp { stamp() {} }
  export type Class<T = {}> = new (...args: any[]) => T;
  export interface Newable<T> { prototype: T; new (...args: any[]): T }
  export const Stamped = <T extends Class>(Base: T) => class extends Base implements Stamp { stamp() {} };
  export function Plain<T extends Class>(Base: T) { return class extends Base {}; }
  export function compose(Base: Class, ...mixins: any[]) { return mixins.reduce((all, one) => one(all), Base); }`;
const head = `import { Base, type Class, compose, type Newable, Plain, type Stamp, Stamped, Stamper, type Store } from "./parts";
  import * as parts from "./parts"; import { mix } from "node:util";`;

function outcome(base: string, more = "", parameter = "all: Stamp[] = []") {
  const heir = `${head} ${more}; export default class Heir extends ${base} {}`;
  return outcomeOf(openUnrun({ "parts.ts": parts, "heir.ts": heir, ...taking(parameter, head) }));
}

test.each([false, true])("a class provides what its anonymous mixin implements, lazy: %p", (lazy) => {
  const di = open(
    {
      "stamped.ts": `export interface Stamp { stamp(): void }
        export const withStamp = (Base: any) => class extends Base implements Stamp { stamp() {} };`,
      "disk.ts": `import { withStamp } from "./stamped"; export class Disk extends withStamp(Object) { constructor() { super(); } }`,
      ...user("public one: Stamp, public all: Stamp[]", `import type { Stamp } from "./stamped";`),
    },
    { lazy },
  );
  const { one, all } = di.create("User");

  expect(classOf([one, all])).toEqual(["Disk", ["Disk"]]);
});

describe("a class is a `Stamp` if it extends", () => {
  test.each([
    ["Stamped(Base)"],
    ["parts.Stamped(Base)"],
    ["Plain(Stamped(Base))"],
    ["Stamped(Plain(Base))"],
    ["Plain(Stamper)"],
    ["Stamped(Base)!"],
    ["(Stamped(Base) satisfies Class)"],
    ["(anything as Class<Stamp>)"],
    ["class implements Stamp {}"],
    ["Mixed", "const Mixed = Stamped(Base)"],
    ["Mixed", "const Mixed = Stamped(Base); interface Mixed {}"],
    ["Mixed", "class Mixed extends Stamped(Base) {}"],
    ["Mixed", "declare const Mixed: typeof Base & Class<Stamp>"],
    ["Mixed", "declare const Mixed: typeof Stamper & Class"],
    ["Mixed", "declare const Mixed: Newable<Stamp>"],
    ["Mixed", "declare const Mixed: { size: 1; new (): Stamp }"],
    ["Both(Base)", "const Both = (Base: any): any => Plain(Stamped(Base))"],
    [
      "Own(Base)",
      "function Own(Base: any) { abstract class Own extends Base implements Stamp {} return Own; }",
    ],
    ["Own(Base)", "const Own = <T extends Class>(Base: T): T => class extends Base implements Stamp {}"],
    ["Own(Base)", "declare function Own<T>(Base: T): T & Class<Stamp>"],
    ["Second(1, Stamper)", "const Second = (size: number, Base: any) => class extends Base {}"],
    ["Curried(Stamper)(1)", "const Curried = (Base: any) => (size: number) => class extends Base {}"],
    ["Curried(1)(Stamper)", "const Curried = (size: number) => (Base: any) => class extends Base {}"],
    ["Defaulted()", "const Defaulted = (Base = Stamper) => class extends Base {}"],
    ["apply(Stamped, Base)", "const apply = (mixin: any, Base: any) => mixin(Base)"],
    ["Both(Base)", "const Both = (Base: Class): Class => Stamped(Base)"],
    ["Mixed", "const Mixed: any = Stamped(Base)"],
    ["Mixed", "let Mixed = Stamped(Base); Mixed = Plain(Mixed)"],
    ["Mixed", "let Mixed; Mixed = Stamped(Base)"],
    ["Own(Base)", "function Own(Base: any) { const Own: any = Stamped(Base); return Own; }"],
    ["Own(Base)", "function Own(Base: any) { let Own; Own = Stamped(Base); return Own; }"],
    ["mixins.Stamped(Base)", "const mixins = { Plain, Stamped }"],
    ["mixins.keep(Stamper)", "const mixins = { keep(Base: any) { return Plain(Base); } }"],
    ["Mixins.stamped(Base)", "class Mixins { static stamped = Stamped }"],
    ["(Stamped(Base) as any)"],
    ["(<Class>(Stamped(Base) as unknown))"],
    ["Own(Base)", "const Own = Stamped<any>"],
    ["Own(Base)", "const Own = (Base: any) => class extends Base implements Stamp {} as any"],
    ["own.mixins.Stamped(Base)", "namespace own { export const mixins = { Plain, Stamped }; }"],
    ["Later", "let First = Stamper, Later; Later = Plain(First)"],
    ["Mixins.Mixed", "class Mixins { static Mixed: Class<Stamp> }"],
  ])("%s", (base, more = "") => {
    expect(outcome(base, more)).toBe("given");
  });
});

describe("it is none if it extends", () => {
  test.each([
    ["Plain(Base)"],
    ["mix(Stamper)"],
    ["Holder(Stamper)", "const Holder = (Held: any) => class extends Base { held = new Held() }"],
    ["Loop(Base)", "const Loop = (Base: any): any => Loop(class extends Base {})"],
    ["A", "const A: any = B, B = A"],
    ["Mixed", "declare const Mixed: { Inner: Class<Stamp>; new (): Base }"],
    ["Mixed", "declare const Mixed: { new () }"],
    ["Mixed", "type Loop = Loop & Class; declare const Mixed: Loop"],
    ["Mixed", "declare const Mixed: Function"],
    ["Mixed", "let Mixed = Base, Other = Base; Mixed = Plain(Mixed); Other = Stamped(Other)"],
    ["Mixed", "let Mixed = Base; function other(Mixed: any) { Mixed = Stamped(Mixed); }"],
    ["Mixed", "let Mixed = Base; Mixed.Other = Stamped(Base)"],
    ["mixins.Other(Base)", "declare const mixins: Function"],
    ["mixins.Plain(Base)", "const mixins = { Stamped, Plain }"],
    ["unknown.Stamped(Base)", `import unknown from "./missing"`],
  ])("%s", (base, more = "") => {
    expect(outcome(base, more)).toBe("nothing");
  });
});

describe("a list is refused where it may be one, as it extends", () => {
  const refused = expect.stringContaining(
    '"Heir" may provide it through a mixin that cannot be read. If it does, write `implements` on the class itself.',
  );

  test.each([
    ["compose(Base, Stamped)"],
    ["mix(Stamped(Base))"],
    ["mix([Plain, Stamped])"],
    ["mix(Stamped).with(Base)"],
    ["Mixed.Inner", "const Mixed = Stamped(Base)"],
    ["(anything ? Stamped(Base) : Base)"],
    ["Mixed", "class Mixed extends mix(Stamped) {}"],
    ["Own(Base)", "function Own(Base: any) { let Own; Own = Stamped(Base); Own = Plain(Own); return Own; }"],
    ["Mixed", "let Mixed = Base; export function enable() { Mixed = Stamped(Mixed); }"],
    ["Own(Base)", "function Own(Base: any) { Base = Stamped(Base); return Base; }"],
    ["Mixed", "function enable() { Mixed = Stamped(Mixed); } var Mixed = Base"],
  ])("%s", (base, more = "") => {
    expect(outcome(base, more)).toEqual(refused);
  });

  test.each([
    "let Mixed = Base; Mixed = Stamped(Mixed)",
    "var Mixed = Base; Mixed = Plain(Mixed); Mixed = Stamped(Mixed)",
    "let Mixed: Class = Base; if (anything) { Mixed = Stamped(Mixed); }",
    "let Mixed = Base; anything && (Mixed = Stamped(Mixed))",
    "let Mixed = Base; if (Mixed) Mixed = Stamped(Mixed)",
    "let Mixed = class {}; Mixed = Stamped(Mixed)",
    "let First = Base; First = Stamped(First); let Mixed = First",
    "let Mixed = Base; for (const mixin of [Plain, Stamped]) Mixed = mixin(Mixed)",
    "let Mixed = Base; [Plain, Stamped].forEach((mixin) => { Mixed = mixin(Mixed); })",
    "let Mixed = Base; const all = [Stamped]; all.forEach((mixin) => (Mixed = mixin(Mixed)))",
  ])("the variable of `%s`, in a module or in a function", (statements) => {
    expect(outcome("Mixed", statements)).toEqual(refused);
    expect(outcome("Own()", `function Own(): Class { ${statements}; return Mixed; }`)).toEqual(refused);
  });

  test("a mixin that is reached in a great many ways", () => {
    const steps = Array.from(
      { length: 40 },
      (_, at) =>
        `const step${at} = (Base: any): any => (anything ? step${at + 1}(Base) : step${at + 1}(Plain(Base)));`,
    );

    expect(outcome("step0(Base)", `${steps.join("")} const step40 = Stamped`)).toEqual(refused);
  });

  test("a mixin of that shape, whose `implements` its declaration file has lost", () => {
    const declared = (members: string, base = "Heir_base") =>
      outcomeOf(
        openUnrun({
          "parts.ts": parts,
          "heir.js": "",
          "heir.d.ts": `${head} declare const Heir_base: { new (...args: any[]): { ${members} } } & typeof Base;
            export default class Heir extends ${base} {}`,
          ...taking("all: Stamp[] = []", head),
        }),
      );

    expect(declared("stamp(): void; id: number")).toEqual(refused);
    expect(declared("stamp(): void", "Heir_base implements Stamp")).toBe("given");
    expect(declared("print(): void")).toBe("nothing");
  });

  test("but not where the source says that it only has the shape", () => {
    expect(outcome("Mixed", "declare const Mixed: Class<{ stamp(): void }>")).toBe("nothing");
  });
});

test("a mixin's type argument counts where it is written, and is not guessed where it is inferred", () => {
  const more = `const Texts = (Base: any) => class extends Base implements Store<string> {};
    const Of = <T>(first: T) => class implements Store<T> {};
    class Box<T> implements Store<T> {}`;
  const bases = ["Texts(Base)", "Of(1)", "Plain(Box)"];
  const refused = expect.stringContaining("a type argument of one of the two cannot be read");

  expect(outcome("Texts(Base)", more, "one?: Store<string>")).toBe("given");
  expect(bases.map((base) => outcome(base, more, "one?: Store<Base>"))).toEqual([
    "nothing",
    refused,
    refused,
  ]);
});

test("a class is found behind a mixin whose variable shares its name with an interface", () => {
  const di = open({
    "base.ts": "export abstract class Base { save() {} }",
    "disk.ts": `import { Base } from "./base"; const Mixed = [Base].pop() as any; interface Mixed {}
      export class Disk extends Mixed { constructor() { super(); } }`,
    ...user("public all: Base[] = []", `import type { Base } from "./base";`),
  });

  expect(classOf(di.create("User").all)).toEqual(["Disk"]);
});

test.each([
  ["made.ts", "class Mixed extends compose(Base, Stamped) {} export default (): Mixed => new Mixed();"],
  ["heir.ts", "export default Stamped(Base);"],
  ["heir.ts", "let Heir = Base; Heir = Stamped(Heir); export default Heir;"],
])("a list is refused where %s has `%s`", (file, text) => {
  const files = { "parts.ts": parts, [file]: head + text, ...taking("all: Stamp[] = []", head) };

  expect(outcomeOf(openUnrun(files))).toContain("may provide it");
});

test("a class that implements a mapped type is not taken for one that extends a mixin", () => {
  const di = open({
    "store.ts": "export abstract class Store<T> { abstract get(): T }",
    "disk.ts": `import { Store } from "./store"; type Flags = { [Name in "on"]?: boolean };
      export class Disk extends Store<string> implements Flags { get() { return ""; } }`,
    ...user("public one?: Store<number>", `import type { Store } from "./store";`),
  });

  expect(di.create("User").one).toBeUndefined();
});

test("a class that extends a field of a variable is not what the variable holds", () => {
  const more = `class Outer extends Stamper { static Inner = class {} }
    function Own() { let outer = Outer; return class extends outer.Inner {}; }`;

  expect(outcome("Own()", more)).toBe("nothing");
});

test("a factory of such a class provides what the class does", () => {
  const made = `${head} class Mixed extends Stamped(Base) {} export default (): Mixed => new Mixed();`;
  const outcomes = ["Stamp", "Base"].map((type) =>
    outcomeOf(openUnrun({ "parts.ts": parts, "made.ts": made, ...taking(`one?: ${type}`, head) })),
  );

  expect(outcomes).toEqual(["given", "given"]);
});
