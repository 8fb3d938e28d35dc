// The keys and results that `register` adds.
import Container, { type Entry, type Scope } from "wirefold";
import { typeOf } from "./expect.js";

class Pool {
  static size = 4;
  #open = true;
  constructor(readonly url: string) {}
  query(): boolean {
    return this.#open;
  }
}
class Report {
  constructor(
    readonly pool: Pool,
    readonly title: string,
    readonly pages?: number,
  ) {}
}
declare function chunk(): Promise<{
  default: typeof Report;
  dependencies: readonly ["@Pool"];
  limit: number;
}>;

export const di = new Container()
  .register("url", { value: "postgres://" })
  .register("db/Pool", { class: Pool, dependencies: ["@url"], singleton: true })
  .register("Report", { class: Report, dependencies: ["@db/Pool"] })
  .register("rows", { dependencies: ["@db/Pool"], factory: async (pool) => [pool.query()] })
  .register("size", { factory: ({ url }) => url.length, dependencies: { url: "@url" } })
  .register("Lazy", { import: chunk })
  .register("limit", { import: chunk, export: "limit" })
  .register("Bare", Report)
  .register({
    now: () => 5,
    Summary: { alias: "Report" },
    address: { alias: { field: "url", of: "db/Pool" } },
  });

typeOf(di.create("url")).is<string>();
typeOf(di.create("db/Pool")).is<Pool>();
typeOf(di.create("Report", "Sales", 2)).is<Report>();
typeOf(di.createAsync("rows")).is<Promise<boolean[]>>();
typeOf(di.create("size")).is<number>();
typeOf(di.createAsync("Lazy", "Sales")).is<Promise<Report>>();
typeOf(di.createAsync("limit")).is<Promise<number>>();
typeOf(di.create("now")).is<number>();
typeOf(di.create("Summary", "Sales")).is<Report>();
typeOf(di.create("address")).is<string>();
typeOf(di.cradle.db.Pool).is<Pool>();
typeOf(di.inject("db/Pool").size).is<number>();
typeOf(di.invoke((pool) => pool, ["@db/Pool"])).is<Pool>();
// @ts-expect-error: the title is missing
di.create("Report");
// @ts-expect-error: the title is missing
di.create("Summary");
// @ts-expect-error: the title is not a number
di.create("Lazy", 1);
// @ts-expect-error: a singleton takes no arguments
di.create("db/Pool", "postgres://");

// A decorator or the defaults may fill the first parameters of a bare class.
di.create("Bare");
di.create("Bare", "Sales", 2);
// @ts-expect-error: no parameter is a boolean
di.create("Bare", true);

// Other keys may have been scanned.
typeOf(di.create("Scanned", 1)).is<any>();
typeOf(di.create<Date>("Scanned", 1)).is<Date>();

// @ts-expect-error: a key added twice
di.register("url", { value: "again" });
// @ts-expect-error: a key added twice
di.register("Report", Report);
// @ts-expect-error: a key added twice
di.register("now", (offset) => offset);
// @ts-expect-error: a key added twice
di.register({ other: { value: 1 }, url: { value: "again" } });
typeOf(di.register("Report", { tags: ["report"] }).create("Report", "Sales")).is<Report>();
typeOf(di.register({ Report: { tags: ["report"] } }).create("Report", "Sales")).is<Report>();
typeOf(di.remove("url").register("url", { value: 1 }).create("url")).is<number>();

// @ts-expect-error: a misspelt wiring field
di.register("a", { class: Pool, lifetme: "singleton" });
// @ts-expect-error: a misspelt wiring field
di.register({ a: { class: Pool, lifetme: "singleton" } });
// @ts-expect-error: two sources
di.register("a", { class: Pool, value: 1 });
// @ts-expect-error: not a definition
di.register("a", 3);
// @ts-expect-error: a Report needs a Pool
di.register("a", { class: Report, dependencies: ["@url"] });
di.register("a", { class: Report, dependencies: ["@NotYetRegistered", "$title"] });

// Keys that are made as the program runs.
declare const key: string;
declare const definition: any;
di.register(key, { value: 1 }).register(key, { value: 2 }).create("whatever");
di.register(`c${key}`, definition).register(definition).register("z", definition).create("z", 1);

const CLOCK = Symbol();
const timed = di.register(CLOCK, () => new Date());
typeOf(timed.create(CLOCK)).is<Date>();
// @ts-expect-error: a key added twice
timed.register(CLOCK, { value: 1 });

// A stand-in must look like what it replaces, but needs only some of its members.
di.override("db/Pool", { value: { url: "", query: () => false } });
di.override("url", { value: "sqlite://" });
typeOf(di.fork({ "db/Pool": Pool, Scanned: { value: 1 } }).create("db/Pool")).is<Pool>();
di.fork({ "db/Pool": { value: { query: () => false } }, Report: () => ({ pool: { url: "" } }) });
// @ts-expect-error: a member that does not fit
di.override("db/Pool", { value: { query: () => "rows" } });
// @ts-expect-error: a misspelt member
di.override("db/Pool", { value: { qeury: () => false } });
// @ts-expect-error: not a Pool
di.override("db/Pool", async () => new Date());
// @ts-expect-error: not a string
di.fork({ url: () => 1 });

// With a type argument, only the listed keys exist.
const closed = new Container<object>().register("a", { value: 1, tags: ["n"] }).register("b", { value: "b" });
typeOf(closed.inject("#n")).is<number[]>();
// @ts-expect-error: no such key
closed.create("c");
// @ts-expect-error: nothing to adjust
closed.register("c", { singleton: true });
const host = new Container<object>().include(closed, { as: "guest" }).include(closed);
typeOf(host.inject(["@guest/a", "@b"])).is<[number, string]>();
// @ts-expect-error: no such key
host.create("guest/c");

// A container that knows more can stand where less is asked for.
export const untyped: Container[] = [di, closed, host];
// As the integrations take it.
export const portable: Scope["container"][] = [di, closed, new Container()];
export const scopes: Scope[] = [di.scope(), closed.scope({ user: 1 })];
export const fewer: Container<{ b: Entry<"value", string> }> = closed;
// @ts-expect-error: its `b` is a string
export const wrong: Container<{ b: Entry<"value", number> }> = closed;

// A request may stand where its result is inferred from, as in a test's `expect`.
declare function expect<T>(actual: T): { toEqual(expected: T): void };
const tagged = new Container().register({ a: { class: Pool, tags: ["kept"] }, b: { class: Pool } });
expect(tagged.inject("#kept")).toEqual([]);

// In an object of definitions too, a factory's parameters take their types from its dependencies.
const several = di.register({
  length: { dependencies: ["@url"], factory: (url) => (typeOf(url).is<string>(), url.length) },
  open: { factory: async ({ pool }) => pool.query(), dependencies: { pool: "@db/Pool" } },
  untold: (anything) => (typeOf(anything).is<any>(), 1),
  unlisted: { factory: (anything) => (typeOf(anything).is<any>(), "") },
  [CLOCK]: { dependencies: [{ lazy: "@size" }], factory: (size) => new Date(size()) },
});
typeOf(several.inject(["@length", "@open", "@untold", "@unlisted"])).is<[number, boolean, number, string]>();
typeOf(several.create(CLOCK)).is<Date>();
// @ts-expect-error: a Report needs a Pool
di.register({ a: { class: Report, dependencies: ["@url"] } });
// @ts-expect-error: a string has no such method
di.register({ a: { dependencies: ["@url"], factory: (url) => url.toFixed() } });
// @ts-expect-error: not a definition
di.register({ a: 3 });
// @ts-expect-error: two sources
di.register({ a: { class: Pool, value: 1 } });
// @ts-expect-error: no such lifetime
di.register({ a: { class: Pool, lifetime: "forever" } });

// An import may pick its export itself.
declare function named(): Promise<{ UserLog: typeof Pool; make: () => Date; limit: number; pool: Pool }>;
const picked = new Container()
  .register("a", { import: () => named().then((module) => module.UserLog) })
  .register("b", { import: () => named().then((module) => module.make) })
  .register("c", { factory: () => named().then((module) => module.limit) })
  .register({
    d: { import: () => named().then((module) => module.limit) },
    e: { import: () => named().then((module) => module.pool) },
    f: () => named().then((module) => module.pool),
    "logs/user-log": { import: named },
  });
typeOf(picked.inject(["@a", "@b", "@c", "@d", "@e", "@f", "@logs/user-log"])).is<
  [Pool, Date, number, number, Pool, Pool, Pool]
>();
