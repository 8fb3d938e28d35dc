import { join } from "node:path";
import Container from "../../src/index";
import { thrown } from "../support/errors";
import { library } from "../support/library";
import { classOf, importMailer, importPool, mail, open, pool, user } from "./open";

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

test("a decorator's other parameters get their own providers", () => {
  const di = open(
    {
      ...oneMailer,
      ...pool,
      ...user("readonly pool: Pool, readonly inner: Mailer", importMailer + importPool),
    },
    { components: { User: { decorates: "mail/Smtp" } } },
  );

  expect(classOf(Object.values(di.create("mail/Smtp")))).toEqual(["Pool", "Smtp"]);
});

test("a decorator waits for the file of what it wraps", async () => {
  const di = await Container.load(library({ ...mail, ...retry() }), {
    defaults,
    lazy: true,
    import: async (file) => require(file),
    components: { Retry: { decorates: "mail/Smtp" } },
  });

  expect(classOf((await di.createAsync("Retry")).inner)).toBe("Smtp");
});

describe("an override", () => {
  /** Runs `body` in a file of its own, over a library with these files, and gives what that returns. */
  function given(body: string, files = {}) {
    const imports = `${importMailer} import { Pool } from "./db/pool"; import { Smtp } from "./mail/smtp";`;
    const dir = library({
      ...mail,
      ...pool,
      ...files,
      "main.ts": `${imports} export default function (di: any) { ${body} }`,
    });
    return require(join(dir, "main.ts")).default(new Container(dir, { defaults, ignore: "main.ts" }));
  }

  test("gets the definition that it replaces by the type's name, and others by theirs", () => {
    const { inner, pool: other } = given(`di.register("Mailer", { value: "first" });
      di.override("Mailer", (inner: Mailer, pool: Pool) => ({ inner, pool })); return di.create("Mailer");`);

    expect([inner, classOf(other)]).toEqual(["first", "Pool"]);
  });

  test("gets the definition that it replaces by the class that names it", () => {
    const body = `abstract class Clock {} di.register(Clock, { value: "first" });
      di.override(Clock, (inner: Clock) => ({ inner })); return di.create(Clock).inner;`;

    expect(given(body)).toBe("first");
  });

  test("does not get a file that is only named like the type", () => {
    const body = `di.override("other/Pool", (inner: Pool) => inner); return di.create("other/Pool");`;

    expect(given(body, { "other/pool.ts": "export class Pool { other = true }" }).other).toBeUndefined();
  });

  test("does not get what it replaces through a lazy reference or a constructor type", () => {
    const body = `di.override("mail/Smtp", (later: () => Mailer, Made: new () => Mailer) => [later(), new Made()]);
      di.override("db/Pool", (later?: () => Pool) => later);
      return [...di.create("mail/Smtp"), di.create("db/Pool")];`;

    expect(classOf(given(body))).toEqual(["Outbox", "Outbox", undefined]);
  });
});

describe("a definition with the name of a type", () => {
  const billing = {
    ...pool,
    "billing/pool.ts": `import { Pool as Base } from "../db/pool"; export class Pool extends Base { billing = true }`,
    ...user(
      "readonly base: Pool, readonly own: Own",
      `${importPool} import type { Pool as Own } from "./billing/pool";`,
    ),
  };

  test("stands only for the class that it replaces, and not for a base of that name", () => {
    const { base, own } = open(billing)
      .fork({ "billing/Pool": { value: "fake" } })
      .create("User");

    expect([classOf(base), own]).toEqual(["Pool", "fake"]);
  });

  test("stands only for the one of two such types that its own types name", () => {
    const dir = library({
      ...billing,
      "billing/pool.ts": "export class Pool { billing = true }",
      "_make.ts": `${importPool} export default (): Pool => "made" as any;`,
    });
    const components = { Pool: { module: join(dir, "_make.ts") } };
    const { base, own } = new Container(dir, { defaults, components, ignore: "_make.ts" }).create("User");

    expect([base, own.billing]).toEqual(["made", true]);
  });

  test("stands for it in the place of a file that has only its name", () => {
    const di = open({ ...mail, "other/mailer.ts": "export default { size: 1 };", ...users });
    di.override("other/Mailer", { value: "fake" });

    expect(di.create("User").one).toBe("fake");
  });

  test("may have the name of an alias, or of the type behind that", () => {
    const files = { ...mail, ...user("readonly it: Post", `${importMailer} type Post = Mailer;`) };
    const got = (components) => open(files, { components }).create("User").it;

    expect([got({ Mailer: { value: 1 } }), got({ Mailer: { value: 1 }, Post: { value: 2 } })]).toEqual([
      1, 2,
    ]);
  });

  test("does not serve a component that it is an alias of, however long the chain", () => {
    const components = { Mailer: { alias: "post" }, post: { alias: "Retry" } };

    expect(classOf(open({ ...oneMailer, ...retry() }, { components }).create("Mailer").inner)).toBe("Smtp");
  });

  test("may be an alias of a parameter, and is reported if it leads nowhere", () => {
    const files = { ...mail, ...user("readonly it: Mailer", importMailer) };
    const aliasOf = (alias: string) =>
      open(files, { components: { Mailer: { alias } }, parameters: { post: 1 } });

    expect(aliasOf("$post").create("User").it).toBe(1);
    expect(thrown(() => aliasOf("gone").create("User")).code).toBe("NOT_FOUND");
    expect(thrown(() => aliasOf("Mailer").create("User")).code).toBe("CYCLE");
  });

  test("counts no second type where that is bound, never built, given dependencies or removed", () => {
    const other = (name: string, wiring = "", kind = "class") => ({
      [`${name}.ts`]: `interface Mailer { post(): void } export default ${kind} ${name.toUpperCase()} { constructor(post: Mailer) {} } ${wiring}`,
    });
    const di = open(
      {
        ...oneMailer,
        ...users,
        ...other("a", `export const wiring = { bind: { post: { value: 1 } } };`),
        ...other("b", "", "abstract class"),
        ...other("c", `export const dependencies = [{ value: 1 }];`),
        ...other("d"),
      },
      { components: { Mailer: { value: "defined" } } },
    );
    expect(thrown(() => di.create("User")).code).toBe("AMBIGUOUS");

    di.remove("D");

    expect(di.create("User").one).toBe("defined");
  });
});

test("an override that is an alias of something else stays in a list", () => {
  const di = open(
    { ...mail, ...pool, ...user("readonly all: Mailer[]", importMailer) },
    { parameters: { post: "text" } },
  );
  di.override("mail/Outbox", { alias: "db/Pool" });
  di.override("mail/Smtp", { alias: "$post" });

  expect(classOf(di.create("User").all)).toEqual(["Pool", "String"]);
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
