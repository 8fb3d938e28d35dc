// Lists and rest parameters: who is in them, and when they are refused rather than left short.
import { thrown } from "../support/errors";
import { classOf, importMailer, importPool, mail, open, pool } from "./open";

const head = `${importPool} ${importMailer} import type { Gone } from "./gone";
  type Maybe = Mailer | undefined; type Mailers = Mailer[];`;
const taking = (parameters: string, files = {}, options = {}) =>
  open(
    {
      ...pool,
      ...mail,
      ...files,
      "user.ts": `${head} export class User { got; constructor(${parameters}) { this.got = [...arguments] } }`,
    },
    options,
  );

test("a list of lazy references follows an alias, as a list of instances does", () => {
  const [lazy, plain] = taking("lazy: (() => Maybe)[] = [], plain: Maybe[] = []").create("User").got;

  expect(classOf([lazy.map((get) => get()), plain])).toEqual([
    ["Outbox", "Smtp"],
    ["Outbox", "Smtp"],
  ]);
});

test("a list of classes has each provider's own, also after an override, and none for a factory", () => {
  const di = taking("all: (typeof Pool)[]", {
    "big.ts": `import { Pool } from "./db/pool"; export class Big extends Pool {}`,
    "make.ts": `${importPool} export function make(): Pool { return {} as any }`,
  });
  const names = () => di.create("User").got[0].map(({ name }) => name);

  expect(names()).toEqual(["Big", "Pool"]);
  di.override("Big", { value: {} });
  expect(names()).toEqual(["Big", "Pool"]);
});

describe("a rest parameter", () => {
  test.each([
    ["(Pool | Mailer)[]", "it allows for several types"],
    ["Gone[]", 'the import "./gone" cannot be resolved'],
  ])("of type %s is refused, and not left empty: %s", (type, why) => {
    expect(thrown(() => taking(`...all: ${type}`).create("User")).message).toContain(why);
  });

  test.each(["string[]", "any[]", "Parameters<any>", "[string]"])("of type %s is the caller's", (type) => {
    expect(taking(`...all: ${type}`).create("User", "mine").got).toEqual(["mine"]);
  });

  test("gets the providers, though a definition has the name of its list", () => {
    const di = taking("...all: Mailers", {}, { components: { Mailers: { value: [] } } });

    expect(classOf(di.create("User").got)).toEqual(["Outbox", "Smtp"]);
  });
});
