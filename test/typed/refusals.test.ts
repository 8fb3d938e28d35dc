// The errors of wiring by type, word for word.
import Container from "../../src/index";
import { thrown } from "../support/errors";
import { importMailer, importPool, mail, open, pool, user } from "./open";

const head = `${importPool} ${importMailer} import type { Money } from "./money"; interface Cache { get(): void }`;
const files = {
  ...pool,
  ...mail,
  "money.ts": "export class Money { constructor(public cents: number) {} }",
};
/** The first line of the error, without the places that it names. */
const refusalOf = (di, key = "User") =>
  thrown(() => di.create(key))
    .message.split("\n")[0]
    .replace(/ \(\S+:\d+\)/g, "");
const taking = (parameters: string, options = {}) => open({ ...files, ...user(parameters, head) }, options);

describe("a parameter that nothing fills is told only the ways that suit it:", () => {
  const provide =
    "No component provides that type. Add a class that implements it, or a factory whose return type it is";
  const named = 'set the parameter "it"; or add "it" to scopeValues, if each scope has its own';
  const [pass, bind] = ["pass it as an argument to a transient", 'use bind: { it: "@key" }.'];
  const plain = `, and no caller gives it. Set the parameter "it"; or ${pass}; or ${bind}`;

  test.each([
    ["it: string", plain],
    ["it: Date", plain],
    ["it: { size: number }", plain],
    ["it: Pool | string", plain],
    ["it: Cache", `, and no caller gives it. ${provide}; or ${named}; or ${pass}; or ${bind}`],
    ["it: Cache[]", `. ${provide}; or ${named}; or ${bind}`],
    ["it: User", `, and no caller gives it. ${provide}; or ${named}; or ${pass}; or ${bind}`],
    [
      "it: { pool: Pool }",
      `, and no caller gives it. Destructure it to have its fields injected; or set the parameter "it"; or ${pass}; or ${bind}`,
    ],
    [
      "it: Money",
      `, and no caller gives it. "Money" is data, whose own parameters nothing fills. S${named.slice(1)}; or ${pass}; or ${bind}`,
    ],
  ])("%s", (parameter, rest) => {
    expect(refusalOf(taking(parameter))).toBe(`Nothing fills \`${parameter}\`${rest}`);
  });

  test("one that bind leaves to the caller", () => {
    const di = taking("it: Cache", { defaults: { bind: { it: { argument: true } } } });

    expect(refusalOf(di)).toBe(`Nothing fills \`it: Cache\`${plain}`);
  });

  test("one without a name", () => {
    expect(refusalOf(taking("[first]: string[]"))).toBe(
      'Nothing fills `{ … }: string[]`, and no caller gives it. Pass it as an argument to a transient; or use bind: { field: "@key" }.',
    );
  });

  test("a destructured one, whose field with a service inside is blamed first", () => {
    const di = taking("{ name, it }: { name: string; it: { pool: Pool } }");

    expect(refusalOf(di)).toBe(`Nothing fills \`it: { pool: Pool }\`${plain}`);
  });
});

describe("several candidates are named in the order of keys(), with what chooses among them:", () => {
  const choose = 'Choose with bind: { it: "@b/Cache" }.';

  test("providers", () => {
    expect(refusalOf(taking("it: Mailer"))).toBe(
      '`it: Mailer` could be "mail/Outbox" or "mail/Smtp". Choose with components: { Mailer: { alias: "mail/Outbox" } }, or for this parameter alone with bind: { it: "@mail/Outbox" }.',
    );
  });

  test("definitions, though the first arrives again", () => {
    const di = taking("it: Cache", { components: { "b/Cache": { value: 1 }, "a/Cache": { value: 2 } } });
    thrown(() => di.create("User"));
    const { restore } = di.override("b/Cache", { value: 3 });
    thrown(() => di.create("User"));
    restore();

    expect(refusalOf(di)).toBe(`\`it: Cache\` could be "b/Cache" or "a/Cache". ${choose}`);
  });

  test("providers of which one has the type's name for its key", () => {
    const mailer = mail["mail/smtp.ts"].replace("./", "./mail/").replace("class Smtp", "default class");
    const di = open(
      { ...files, "mailer.ts": mailer, ...user("it: Mailer", head) },
      { ignore: "mail/outbox.ts" },
    );

    expect(refusalOf(di)).toMatch(/could be .*"Mailer".*\. Choose with bind: \{ it: "@[\w/]+" \}\.$/);
  });
});

test("a parameter that is undefined fits only one that is optional", () => {
  const parameters = { it: undefined };

  expect(taking("public it: number = 1", { parameters }).create("User").it).toBe(1);
  expect(refusalOf(taking("it: number", { parameters }))).toBe(
    'The parameter "it" is undefined, which does not fit `it: number`. Correct its value or the type.',
  );
});

describe("where the parameters cannot be read, the error says why:", () => {
  const declare = "Declare `dependencies`, or name every parameter in `bind`.";
  const notFound = `It cannot be wired by type, since its TypeScript source is not in the library, the calling files or what they import. Give it a name of its own and export it. Or: ${declare}`;

  test.each([
    [
      "export class User { constructor(a: 1); constructor(a: 2); constructor(a: any) {} }",
      "User is overloaded",
    ],
    [
      "const mix = (): any => class { constructor(a: any) {} }; export class User extends mix() {}",
      "User inherits its constructor from a class that cannot be read",
    ],
    [
      "export const User = [(a: any) => a][0];",
      "User is the result of an expression, and has no signature of its own",
    ],
  ])("%s", (text, why) => {
    expect(refusalOf(open({ "user.ts": text }))).toBe(
      `${why}, so its parameters cannot be wired by type. ${declare}`,
    );
  });

  test("a function whose source is nowhere, or in a package", () => {
    const di = open(
      {
        "node_modules/acme/index.js": "exports.Client = class Client { constructor(url) {} }",
        "user.ts": `export { Client as User } from "acme";`,
      },
      { components: { made: { factory: new Function("unheardOf", "") } } },
    );

    expect([refusalOf(di, "made"), refusalOf(di)]).toEqual([notFound, notFound]);
  });

  test("but bind may name them all, and no other", () => {
    const bound = (bind: object) =>
      open(
        { "user.js": "module.exports = class User { constructor(a, b) {} }" },
        { components: { User: { bind } } },
      );
    const one = { value: 1 };

    expect(refusalOf(bound({ a: one }))).toContain("has no declaration file");
    expect(refusalOf(bound({ a: one, b: one, transport: one }))).toContain("no such parameter. Use a, b.");
  });

  test("a module that was handed over has no source, and may belong in any list", () => {
    const di = new Container(
      [{ modules: { "other.js": { default: new Function("return class Unwritten {}")() } } }],
      {
        defaults: { infer: "types" },
      },
    );
    interface Job {
      run(): void;
    }
    di.register("jobs", (jobs: Job[] = []) => jobs);

    expect(refusalOf(di, "jobs")).toBe(
      'The source of "Other" cannot be found, so nothing can be wired by type beside it. Declare `dependencies`.',
    );
  });
});
