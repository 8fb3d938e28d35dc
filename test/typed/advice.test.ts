import Container from "../../src";
import { thrown } from "../support/errors";
import { library } from "../support/library";
import { warningsOf } from "../warnings/warnings";
import { importPool, mail, open, pool, user } from "./open";

const singleton = { defaults: { lifetime: "singleton" } };

test("a singleton that would keep something scoped is told to ask for a function", () => {
  const components = { "db/Pool": { lifetime: "scoped" } };
  const check = (parameter: string) =>
    open({ ...pool, ...user(parameter, importPool) }, { ...singleton, components }).check();

  expect(check("pool: Pool")).toMatchObject([
    { code: "CAPTIVE", message: expect.stringContaining("write () => before the parameter's type") },
  ]);
  expect(check("pool: () => Pool")).toEqual([]);
});

test("a request that nothing fills is told of scopeValues", () => {
  const [problem] = open(user("request: Request"), { defaults: { lifetime: "scoped" } }).check();

  expect(problem.message).toContain('add "request" to scopeValues');
});

test("TypeScript that is opened without wiring by type is told to turn it on", () => {
  const di = open(
    { ...pool, ...user("readonly pool: Pool", importPool) },
    { defaults: { infer: false, lifetime: "singleton" } },
  );

  expect(warningsOf(di)).toEqual([expect.stringContaining('Set defaults: { infer: "types" }')]);
});

test("whoever takes an interface for a key is told of its classes", () => {
  const di = open({ ...mail, ...pool });
  const advice = 'It is a type, which has no key. Name its class: "mail/Outbox" or "mail/Smtp".';

  expect(thrown(() => di.fork({ Mailer: { value: {} } })).message).toContain(advice);
  expect(thrown(() => di.create("mail/Mailer")).message).toContain(advice);
  expect(thrown(() => di.create("Pool")).message).toContain('Did you mean "db/Pool"?');
});

test.each<[string, object]>([
  ["dependencies", { dependencies: ["@Mailer"] }],
  ["requires", { requires: ["Mailer"] }],
  ["decorates", { decorates: "Mailer" }],
])("so is whoever names an interface in `%s`", (_, wiring) => {
  const di = open(mail, { components: { user: { factory: () => ({}), infer: false, ...wiring } } });

  expect(thrown(() => di.create("user")).message).toContain(
    'It is a type, which has no key. Name its class: "mail/Outbox" or "mail/Smtp".',
  );
});

describe("the hint that a name is a type", () => {
  const hintOf = (di) => /Name its class: (.*)\./.exec(thrown(() => di.create("Mailer")).message)?.[1];

  test("is given where only some components are wired by type", () => {
    expect(hintOf(open(mail, { components: { port: { value: 80 } } }))).toBe('"mail/Outbox" or "mail/Smtp"');
  });

  test("is not given where none is, so that no source is read", () => {
    expect(hintOf(open(mail, { defaults: { infer: false } }))).toBeUndefined();
  });

  test("names the classes in their order, whichever was loaded first", () => {
    const di = open(mail, { lazy: true });
    di.create("mail/Smtp");
    di.create("mail/Outbox");

    expect(hintOf(di)).toBe('"mail/Outbox" or "mail/Smtp"');
  });

  test("leaves out a class that is not imported yet", () => {
    const dir = library(mail);
    const components = { late: { module: `${dir}/mail/outbox.ts` }, smtp: { module: `${dir}/mail/smtp.ts` } };
    const di = new Container([], { components, lazy: true, defaults: { infer: "types" } });
    di.create("smtp");

    expect(hintOf(di)).toBe('"smtp"');
  });
});
