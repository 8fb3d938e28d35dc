// An optional object is never injected as a whole, so the services inside it must not be passed over in silence.
import { thrown } from "../support/errors";
import { classOf, importMailer, importPool, mail, open, pool, user } from "./open";

const head = `${importPool} ${importMailer} import type { Money } from "./money";
  interface Needs { pool?: Pool; size?: number }
  interface Cache { pool: Pool; get(): void }
  class Local { pool?: Pool }
  type Loop = Partial<Loop> | undefined;
  interface Tree<T> { next?: Tree<T[]> }`;
const files = {
  ...pool,
  "mail/mailer.ts": mail["mail/mailer.ts"],
  "money.ts": "export class Money { constructor(public cents: number) {} }",
};
const taking = (parameters: string, wiring?: object, options = {}) =>
  open({ ...files, ...user(parameters, head) }, { components: wiring && { User: wiring }, ...options });
const messagesOf = (di) => di.check().map(({ message }) => message);
const singleton = { lifetime: "singleton" };

test.each([
  "deps: Needs = {}",
  "deps?: { pool: Pool }",
  "deps: { pool: Pool } | undefined",
  "deps: Needs | null",
  "deps: Partial<{ pool: Pool }> = {}",
  `deps: Pick<Needs, "pool" | "size"> = {}`,
  `deps: Omit<Needs, "size"> = {}`,
  "deps: Readonly<Needs> = {}",
  `deps: Exclude<Needs, "pool"> = {}`,
  "deps: { db?: Needs } = {}",
  "deps: { a?: { pool: string }; b?: { pool: Pool } } = {}",
  "deps: { pool?: Pool[]; now?: () => Date } = {}",
  "deps: Needs = {}, name?: string",
  "{ deps }: { deps?: Needs }",
  "{ deps }: { deps?: Needs } = {}",
])("`%s` is a problem, since the Pool inside it would not be injected", (parameters) => {
  expect(messagesOf(taking(parameters, singleton))).toEqual([
    expect.stringMatching(/^`deps: .*` \(.*user\.ts:7\) would go without `pool: Pool/),
  ]);
});

test.each(["deps?: [string, Pool]", "...deps: [string, Pool]"])("so is the tuple `%s`", (parameters) => {
  expect(messagesOf(taking(parameters, singleton))).toEqual([
    expect.stringContaining("would go without `deps[1]: Pool`"),
  ]);
});

test("a tuple's member without a name is shown by its place", () => {
  expect(messagesOf(taking("deps?: [Pool[]]", singleton))[0]).toContain("would go without `deps[0]: …`");
});

test.each([
  "options: { size?: number } = {}",
  "options: { mailer?: Mailer } = {}",
  "options: { price?: Money } = {}",
  "options: { parent?: User } = {}",
  `options: Pick<Needs, "size"> = {}`,
  `options: Omit<Needs, "pool"> = {}`,
  "options: Needs[] = []",
  "options?: Loop",
  "options?: Tree<1>",
  "cache?: Cache",
  "local?: Local",
])("`%s` keeps its default, since it has no place for a service that the container has", (parameters) => {
  expect(messagesOf(taking(parameters, singleton))).toEqual([]);
});

test("the caller may still give it, and is told the ways out if it does not", () => {
  const di = taking("public deps: Needs = {}");

  expect([di.check(), di.create("User", { size: 1 }).deps]).toEqual([[], { size: 1 }]);
  expect(thrown(() => di.create("User"))).toMatchObject({
    code: "NOT_FOUND",
    message: expect.stringContaining(
      'although a component provides that. Take each service as a parameter, or as a field of a destructured one; or use bind: { deps: "@key" }; or, if this is meant, add allow: ["unfilled"].',
    ),
  });
});

test.each([{ allow: ["unfilled"] }, { bind: { deps: { argument: true } } }])(
  "%j says that the default is meant",
  (wiring) => {
    expect(taking("public deps: Needs = {}", wiring).create("User").deps).toEqual({});
  },
);

test("`allow` says so too where no caller could give it", () => {
  const di = taking("public deps: Needs = {}, public name: string", { allow: ["unfilled"] });

  expect(di.create("User", "Ada")).toEqual({ deps: {}, name: "Ada" });
});

test("a definition counts under the name of the type, where the field has an alias of it", () => {
  const di = open(
    { ...files, ...user("deps: { it?: Post } = {}", `${head} type Post = Mailer;`) },
    { components: { Mailer: { value: {} } } },
  );

  expect(thrown(() => di.create("User")).message).toContain("would go without `it: Post`");
});

test("once it is destructured, it gets its services", () => {
  const di = taking("{ pool }: Needs = {}, public got = pool");

  expect(classOf(di.create("User").got)).toBe("Pool");
});

test("a definition that comes later is a service too", () => {
  const di = taking("public deps: { mailer?: Mailer } = {}");
  expect(di.create("User").deps).toEqual({});

  di.register("Mailer", { value: {} });

  expect(thrown(() => di.create("User")).message).toContain("would go without `mailer: Mailer`");
});

test("it makes neither a service of an entity, nor an entity of a service", () => {
  const checked = (parameters: object) =>
    messagesOf(taking("url: string, deps: Needs = {}", undefined, { parameters, defaults: singleton }));

  expect([checked({}), checked({ url: "pg://" })]).toEqual([[], [expect.stringContaining("`pool: Pool`")]]);
});

describe("a collection of services that is no array", () => {
  const more = `${head} type Pools = Set<Pool>; interface Table extends Map<string, Pool> {}
    interface Nest extends Map<string, Nest> {} class Own extends Set<Pool> {}`;
  const collecting = (parameters: string, wiring?: object, others = {}) =>
    open({ ...files, ...others, ...user(parameters, more) }, { components: wiring && { User: wiring } });

  test.each([
    ...["Set", "ReadonlySet", "Iterable", "IterableIterator", "AsyncIterable", "ArrayLike"].map(
      (name) => `all?: ${name}<Pool>`,
    ),
    ...["Map", "ReadonlyMap", "Record"].map((name) => `all?: ${name}<string, Pool>`),
    "all: Set<Pool>",
    "all: Set<Pool> = new Set()",
    "all = new Set<Pool>()",
    "all: Set<Pool> | null",
    "all?: Pools",
    "all?: Table",
    "all?: Map<string, Pool[]>",
    "all?: Map<string, Set<() => Pool>>",
    "all?: () => Set<Pool>",
    "all: Set<Pool>[] = []",
    "{ all }: { all?: Set<Pool> } = {}",
  ])("is refused as `%s`", (parameters) => {
    expect(messagesOf(collecting(parameters, singleton))).toEqual([
      expect.stringMatching(/^Nothing fills `all: .*: components provide Pool, but only an array gets them/),
    ]);
  });

  test.each(["deps: { all?: Set<Pool> } = {}", "all: { [name: string]: Pool } = {}"])(
    "is a service inside the object `%s`",
    (parameters) => {
      expect(messagesOf(collecting(parameters, singleton))).toEqual([
        expect.stringContaining("would go without"),
      ]);
    },
  );

  test.each([
    "Set<Mailer>",
    "Map<string, Money>",
    "Map<Pool, number>",
    "Map<string, Needs>",
    "WeakMap<object, Pool>",
    "Set<User>",
    "Nest",
    "Own",
  ])("keeps its default as `%s`, which no component belongs in", (type) => {
    expect(messagesOf(collecting(`all?: ${type}`, singleton))).toEqual([]);
  });

  test("keeps its default where it stores entities that have no constructor", () => {
    const order = { "order.ts": "export class Order { id!: string }" };
    const di = collecting(`public all = new Map<string, import("./order").Order>()`, singleton, order);

    expect(di.create("User").all.size).toBe(0);
  });

  test.each(["export class Job {}", "export class Job { name = 'job'; run() {} }"])(
    "is refused where it holds `%s`, which is no entity",
    (job) => {
      const di = collecting(`all = new Set<import("./job").Job>()`, singleton, { "job.ts": job });

      expect(messagesOf(di)).toEqual([expect.stringContaining("components provide Job")]);
    },
  );

  test("may be given by the caller, who is told the ways out otherwise", () => {
    const di = collecting("public all: Set<Pool> = new Set()");

    expect(di.create("User", "given").all).toBe("given");
    expect(thrown(() => di.create("User"))).toMatchObject({
      code: "NOT_FOUND",
      message: expect.stringContaining(
        'Take `Pool[]`; or add a factory whose return type it is; or use bind: { all: "@key" }; or, if this is meant, add allow: ["unfilled"].',
      ),
    });
  });

  test("is only an argument that is missing, once `bind` leaves it to the caller", () => {
    const di = collecting("all: Set<Pool>", { bind: { all: { argument: true } } });

    expect(thrown(() => di.create("User")).message).toContain("and no caller gives it.");
  });

  test("comes from a factory of that type, or keeps its default where that is allowed", () => {
    const parameters = "public all: Set<Pool> = new Set()";
    const made = { "made.ts": `${importPool} export const made = (all: Pool[]): Set<Pool> => new Set(all);` };

    expect(classOf([...collecting(parameters, undefined, made).create("User").all])).toEqual(["Pool"]);
    expect(collecting(parameters, { allow: ["unfilled"] }).create("User").all.size).toBe(0);
  });
});
