// What `wirefold list` says that each parameter gets, and why.
import { join } from "node:path";
import { reasonsFor } from "../../src/cli/reasons";
import { engineOf } from "../../src/container";
import Container from "../../src/index";
import { library } from "../support/library";
import { importMailer, importPool, mail, open, pool, user } from "./open";

const head = `${importPool} ${importMailer} import type { Socket } from "node:net";
  interface Cache { get(): void } interface Clock { now(): void } interface Route { get(): void }`;
const files = { ...pool, "mail/mailer.ts": mail["mail/mailer.ts"], "mail/smtp.ts": mail["mail/smtp.ts"] };

function listed(di, key = "User") {
  const { registry } = engineOf(di).linker;
  return reasonsFor(registry.get(key)!, registry);
}
const rowsOf = (di, key?: string) =>
  listed(di, key).parameters!.map(({ name, type, gets, why }) => [`${name}: ${type}`, gets, why]);

test("each rule gives its own reason", () => {
  const absent = "it is optional, and nothing provides the type";
  const rows = [
    ["bound: Cache", "@db/Pool", "bind says so"],
    ["request: Cache", "request", "a scope value has its name"],
    ["clock: Clock", "@Clock", "a definition stands for the type"],
    ["pool: Pool", "@db/Pool", "it is of that very class"],
    ["mailer: Mailer", "@mail/Smtp", "it alone provides the type"],
    ["mailers: Mailer[]", "[@mail/Smtp]", "they provide the type"],
    ["Class: typeof Pool", "class db/Pool", "typeof asks for the class itself"],
    ["Outside: typeof Socket", "Socket of node:net", "typeof asks for the class itself"],
    ["size: number", "$size", "a parameter has its name"],
    ["cache: Cache | undefined", "undefined", absent],
    ["later: () => Cache | null", "() => null", absent],
    ["name: string", "argument", "nothing else fills it"],
    ["routes: Route[]", "NOT_FOUND", "see wirefold check"],
    ["last: Cache | undefined", "argument", absent],
  ];
  const di = open(
    { ...files, ...user(rows.map(([parameter]) => parameter).join(), head) },
    {
      components: { Clock: { value: {} }, User: { bind: { bound: "@db/Pool" } } },
      scopeValues: ["request"],
      parameters: { size: 1 },
    },
  );

  expect(rowsOf(di)).toEqual(rows);
});

test("fields and the members of a rest parameter have a row each", () => {
  const parameters = "{ pool, cache }: { pool: Pool; cache?: Cache }, ...all: Mailer[]";

  expect(rowsOf(open({ ...files, ...user(parameters, head) }))).toEqual([
    ["pool: Pool", "@db/Pool", "it is of that very class"],
    ["cache: Cache", "undefined", "it is optional, and nothing provides the type"],
    ["all: Mailer[]", "@mail/Smtp", "they provide the type"],
  ]);
});

test("an optional object with a service inside says that it is not destructured", () => {
  expect(rowsOf(open({ ...files, ...user("deps?: { pool: Pool }", head) }))).toEqual([
    ["deps: { pool: Pool }", "argument", "it has a service inside, but is not destructured"],
  ]);
});

test("JavaScript without types has the names that bind gives", () => {
  const di = open(
    { ...pool, "user.js": "module.exports = class User { constructor(db) {} }" },
    { components: { User: { bind: { db: "@db/Pool" } } } },
  );

  expect(rowsOf(di)).toEqual([["db: ", "@db/Pool", "bind says so"]]);
});

test("a decorator gets what it wraps", () => {
  const components = { User: { decorates: "mail/Smtp" } };

  expect(rowsOf(open({ ...files, ...user("mailer: Mailer", head) }, { components }))).toEqual([
    ["mailer: Mailer", "@mail/Smtp", "it is what this component wraps"],
  ]);
});

test("an override gets what it replaces: by its class, by a type that it provides, or by the class that it stands for", () => {
  const imports = `${head} import type { Smtp } from "./mail/smtp"; import type { Base } from "./base";`;
  const dir = library({
    ...files,
    "base.ts": `export abstract class Base {} export const wiring = { name: "Root" };`,
    "_wrap.ts": `${imports} export default (smtp: Smtp, mailer: Mailer, base: Base) => 1;`,
  });
  const di = new Container(dir, { defaults: { infer: "types" }, ignore: "_wrap.ts" });
  const [wraps, stands] = ["it is what this component wraps", "a definition stands for the type"];
  const whyAfterOverriding = (key: string) => {
    const fork = di.fork({ Root: { value: {} } });
    fork.override(key, { module: join(dir, "_wrap.ts") });
    return rowsOf(fork, key).map(([, , why]) => why);
  };

  expect(whyAfterOverriding("mail/Smtp")).toEqual([wraps, wraps, stands]);
  expect(whyAfterOverriding("Root")[2]).toBe(wraps);
});

test.each([
  "export abstract class Pool {}",
  `export class Pool {} export const wiring = { kind: "value" };`,
  "export class Pool { constructor(size: number) {} }",
])("`typeof` gets the class from its component: %s", (text) => {
  const di = open({ "db/pool.ts": text, ...user("Class: typeof Pool", importPool) });

  expect(rowsOf(di)).toEqual([["Class: typeof Pool", "class db/Pool", "typeof asks for the class itself"]]);
});

test("`typeof` finds the file of a class that is no component as seen from the file that asks", () => {
  const di = open(
    {
      "models/a.ts": "export class A {}",
      "models/b.js": "exports.B = class B {}",
      ...user(
        "A: typeof A, B: typeof B",
        `import type { A } from "./models/a"; import type { B } from "./models/b";`,
      ),
    },
    { ignore: "models/**" },
  );

  expect(rowsOf(di).map(([, gets]) => gets)).toEqual(["A of ./models/a.ts", "B of ./models/b.js"]);
});

test("what is passed over says why, and has no parameters if they are not read", () => {
  const di = open({
    "base.ts": "export abstract class Base { constructor(size: number) {} }",
    "money.ts":
      "export class Money { constructor(cents: number); constructor(text: string); constructor(it: any) {} }",
  });

  expect([listed(di, "Base"), listed(di, "Money")]).toEqual([
    { passedOver: "abstract", parameters: [] },
    { passedOver: "data", parameters: [] },
  ]);
});
