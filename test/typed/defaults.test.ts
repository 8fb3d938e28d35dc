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
