import { join } from "node:path";
import Container from "../../src/index";
import { thrown } from "../support/errors";
import { library } from "../support/library";
import { classOf, importMailer, mail, open, user } from "./open";

const { "mail/outbox.ts": _, ...oneMailer } = mail;
const retry = (parameter = "Mailer") => ({
  "retry.ts": `${importMailer}
    export class Retry implements Mailer { constructor(readonly inner: ${parameter}) {} send() {} }`,
});
const users = user("readonly one: Mailer, readonly all: Mailer[]", importMailer);
const defaults = { infer: "types" } as const;

test.each([false, true])(
  "a decorator takes the place of a provider, and is not one itself, lazy: %p",
  (lazy) => {
    const di = open(
      { ...oneMailer, ...retry(), ...users },
      { lazy, components: { Retry: { decorates: "mail/Smtp" } } },
    );
    const { one, all } = di.create("User");

    expect(classOf([one, one.inner, all])).toEqual(["Retry", "Smtp", ["Retry"]]);
    expect(di.check()).toEqual([]);
  },
);

test.each([
  [{}, "mail/Smtp"],
  [{ Mailer: { alias: "mail/Outbox" } }, "mail/Smtp"],
  [{ Mailer: { alias: "mail/Smtp" } }, "Mailer"],
])("among several providers it gets the one that it wraps: %j, %s", (components, decorates) => {
  const di = open(
    { ...mail, ...retry("() => Mailer") },
    { components: { ...components, Retry: { decorates } } },
  );

  expect(classOf(di.create(decorates).inner())).toBe("Smtp");
});

test.each([
  ["mail/Smtp", {}],
  ["Mailer", { Mailer: { alias: "mail/Smtp" } }],
])("an override of %s with a parameter of its type gets what it replaces", (key, components) => {
  const dir = library({ ...oneMailer, ...retry(), ...users });
  const di = new Container(dir, { defaults, components, ignore: "retry.ts" });
  di.override(key, { module: join(dir, "retry.ts") });
  const { one } = di.create("User");

  expect(classOf([one, one.inner])).toEqual(["Retry", "Smtp"]);
});

test("a logger is named after its user", () => {
  const di = open({
    "logger.ts": `export class Logger {
      static wiring = { bind: { name: { consumer: true } } };
      constructor(readonly name: string) {}
      log() {}
    }`,
    ...user("readonly logger: Logger", 'import type { Logger } from "./logger";'),
  });

  expect(di.create("User").logger.name).toBe("User");
  expect(di.check()).toEqual([]);
});

describe("classes as keys", () => {
  const clocks = {
    "time/clock.ts": "export abstract class Clock { abstract now(): number }",
    "time/system.ts":
      'import { Clock } from "./clock"; export default class System extends Clock { now() { return 1; } }',
    ...user("readonly clock: Clock", 'import type { Clock } from "./time/clock";'),
  };
  const opened = (options = {}) => {
    const dir = library(clocks);
    const [{ Clock }, { User }] = ["time/clock.ts", "user.ts"].map((file) => require(join(dir, file)));
    return { di: new Container(dir, { defaults, ...options }), Clock, User };
  };

  test.each([false, true])(
    "an abstract class that was scanned means its implementation, lazy: %p",
    (lazy) => {
      const { di, Clock } = opened({ lazy });

      expect(classOf(di.create(Clock))).toBe("System");
    },
  );

  test("and with none, the error says that it is abstract", () => {
    const { di, Clock } = opened({ ignore: "time/system.ts" });

    expect(thrown(() => di.create(Clock)).message).toMatch(/abstract/);
  });

  test("a definition that a class names serves the parameters of that class", () => {
    const { di, Clock, User } = opened();
    di.register(Clock, { value: { now: () => 7 } });

    expect((di.create(User) as any).clock.now()).toBe(7);
  });

  test("invoke wires a class by its types", () => {
    const { di, User } = opened();

    expect(classOf((di.remove(User).invoke(User) as any).clock)).toBe("System");
  });
});
