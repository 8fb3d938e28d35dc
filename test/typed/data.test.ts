// Which classes are data, and which values fit which declared types.
import { thrown } from "../support/errors";
import { importPool, open, pool, user } from "./open";
import { openUnrun, taking } from "./stand-ins";

const head = `
  interface Mailer { send(): void }
  interface Address { street: string }
  interface Sender extends Mailer { name: string }
  interface Home extends Address, Record<string, string> {}
  interface Mailers extends Map<string, Mailer> {}
  abstract class Shape { abstract area(): number }
  abstract class Base { id = 1 }
  class Money { constructor(public cents: number) {} add() {} }
  class Row { id = 1; name = "" }
  class Clock { zone = ""; now() {} }
  class Tools { static make() {} set name(it: string) {} get size(): number { return 1 } }
  class Handlers { handle = () => {} }
  class Older { handle = function () {} }
  class Callback { constructor(public done: () => void) {} }
  class Holder { constructor(public clock: Clock) {} }
  class Blank {}
  class Secret { id = 1; #check() {} }
  declare class Declared { id: number; save(): void }
  interface Table { [name: string]: string }
  interface Callable { (): void }
  interface Frozen extends Readonly<Address> {}
  type Flat = Address & { floor: number };
  interface Attic extends Flat {}
  interface Hooks { onDone: () => void }
  enum Colour { Red, Green }
  enum Size { Small = "s" }
  enum Mixed { No = -1, Yes = "yes" }
  type Tree = Tree[];
  type Port = number & { brand: "port" };
  type Level = "info" | "debug";`;

/** `check` passes over a shared class only if it is data. */
const isData = (parameters: string) =>
  openUnrun(taking(parameters, head, "<T>"), { defaults: { lifetime: "singleton" } }).check().length === 0;

test.each([
  ..."Date RegExp URL Buffer Uint8Array ArrayBuffer Error Object String Number".split(" "),
  ..."Address Home Base Money Money[] Colour Tree Port Level".split(" "),
  ..."Table Frozen Attic Partial<Holder> T".split(" "),
  "Mailer | Clock",
  "keyof Mailer",
  "[string, Money]",
  "Address & { floor: number }",
  "Money | undefined | null",
  "Map<string, Money>",
  "ReadonlyMap<string, Money>",
  "Set<Money>",
  "ReadonlySet<Money>",
  "Record<string, Money>",
  "Partial<Row>",
  "Partial<Money>",
  "Partial<Tools>",
  "Required<Row>",
  "Readonly<Row>",
  `Pick<Row, "id">`,
  `Omit<Row, "id">`,
  "NonNullable<Address>",
  `Exclude<Level, "info">`,
  `Extract<Level, "info">`,
])("a class that takes a string and a %s is data", (type) => {
  expect(isData(`name: string, other: ${type}`)).toBe(true);
});

test.each([
  ..."Mailer Sender Mailers Shape Clock Mailer[] WeakMap<Address,string>".split(" "),
  "[string, Mailer]",
  "Address & Mailer",
  "Mailer | undefined",
  "Mailer | null",
  "{ name: string; send(): void }",
  "() => void",
  "Map<string, Mailer>",
  "Partial<Clock>",
  "Partial<Handlers>",
  ..."Hooks Callable Partial<Older> Partial<Callback> Partial<Blank> Partial<Secret> Partial<Declared> Partial".split(
    " ",
  ),
  "typeof Money",
  "Partial<Mailer[]>",
  "Partial<Mailers>",
])("a class that takes a string and a %s is a service", (type) => {
  expect(isData(`name: string, other: ${type}`)).toBe(false);
});

test("an optional service does not make a service of an entity", () => {
  expect(isData("name: string, mailer?: Mailer")).toBe(true);
});

test("a destructured parameter is data if its required fields are", () => {
  const types = ["{ name: string; mailer?: Mailer }", "{ name?: string; mailer: Mailer }"];

  expect(types.map((type) => isData(`{ name, mailer }: ${type}`))).toEqual([true, false]);
});

describe("a parameter's value", () => {
  const given = (type: string, value: unknown) =>
    open(
      { ...pool, ...user(`pool: Pool, public value${type}`, importPool + head) },
      { parameters: { value } },
    );

  test.each([
    [": Colour", 1],
    [": Size", "s"],
    [": Mixed", -1],
    [": Mixed", "yes"],
    [": Port", 80],
    [": Level | number", "info"],
    [": string | null", null],
    [": string | Address", { street: "High" }],
    [" = -1", 2],
  ])("fits `value%s` if it is %p", (type, value) => {
    expect(given(type, value).create("User").value).toEqual(value);
  });

  test.each([
    [": Colour", "Red", /is a string, .* Convert it with Number\(value\),/],
    [": Port", "80", /Convert it with Number\(value\),/],
    [" = -1", "2", /Convert it with Number\(value\),/],
    [": boolean", "true", /Convert it with value === "true",/],
    [": Size", 1, /is a number, .* Correct its value or the type\./],
    [": Mixed", true, /is a boolean, .* Correct its value or the type\./],
    [": Level | number", {}, /is an object, /],
    ["?: string", null, /is null, /],
    [": null", "null", /is a string, .* Correct its value or the type\./],
  ])("does not fit `value%s` if it is %p", (type, value, message) => {
    const error = thrown(() => given(type, value).create("User"));

    expect([error.code, error.message]).toEqual(["INVALID", expect.stringMatching(message)]);
  });
});

test("a class is data though a parameter of the container fills some of what it takes", () => {
  const options = { defaults: { lifetime: "singleton" }, parameters: { size: 1 } };

  expect(openUnrun(taking("size: number, name: string", head), options).check()).toEqual([]);
});
