// Which expressions show the type of a factory or a value that declares none.
import { openUnrun, outcomeOf, taking } from "./stand-ins";

const parts = `
  export interface Route { handle(): void }
  export class Page implements Route {
    static home = new Page();
    static get first(): Page { return new Page(); }
    static of() { return new Page(); }
    static {}
    handle() {}
    size(): number { return 1; }
  }
  export class Feed extends Page {}
  export class Other { run() {} }
  export class Site {
    static page = new Other();
    static other = new Page();
    page = new Page();
    other = new Other();
    made = page();
    typed: Other = anything;
    spare?: Page;
    orNot: Page | undefined;
    #hidden() { return new Other(); }
    constructor(readonly given: Page, readonly lent?: Page, readonly kept = new Page(), plain: Page = new Page()) {}
    set declared(page: Page) {}
    get declared(): Page { return anything; }
    get inferred() { return new Page(); }
    open = () => new Page();
    own() { return this.page; }
    self(): this { return this; }
    find(id: number): Other;
    find(id: string): Page;
    find(id: any): any {}
  }
  export class Shop extends Site { page = new Other() as any as Other; }
  export interface Pages { [name: string]: Page }
  export interface Named { page: Page; count: number }
  export interface Maker { make(): Page; Page: new () => Page; Class: typeof Page }
  export type Maybe<T> = T | undefined;
  export type Either = Page | Other;
  export type Soon<T> = T | Promise<T>;
  export const page = (): Page => anything;
  export const other = (): Other => anything;
  export const maybe = (): Maybe<Page> => anything;
  export const promise: Promise<Page> = anything;
  export const checked = new Page() satisfies object;
  export const table = { page: new Page(), other: new Other(), open() { return new Page(); } };
  export const { page: taken } = table;
  export const routes: Route[] = [];
  export declare function undeclared();
  export function loop() { return loop(); }
  export function overloaded(a: 1): Other;
  export function overloaded(a: 2): Page;
  export function overloaded(a: any): any {}
  export interface Deps extends Named { route: Route; other: Other; spare?: Route; soon: Promise<Route>; site: Site; loop: Deps["loop"] }
  export interface Opener { (): Page }
  export type Picked = Deps["route"];
  export type Endless = NonNullable<Endless> | Other;
  export declare function deps(): Deps;
  export namespace inner { export const page = new Page(); }`;
const names = [...new Set([...parts.matchAll(/export (?:declare )?\w+ (\w+)/g)].map(([, name]) => name))];
const head = `import { ${names}, taken } from "./parts"; import * as http from "node:http"; import * as parts from "./parts";`;

function outcome(file: string, text: string, parameter = "all: Route[] = []") {
  const files = { "parts.ts": parts, [file]: `${head} export default ${text}`, ...taking(parameter, head) };
  return outcomeOf(openUnrun(files)).replace(/.* may provide it, but declares no type\..*/s, "refused");
}
const ofFactory = (text: string, parameter?: string) => outcome("made.ts", text, parameter);

test.each([
  "() => Page.home",
  "() => Page.first",
  "() => Feed.of()",
  "() => Site.other",
  "() => inner.page",
  "() => parts.inner.page",
  "() => parts.table.page",
  "() => promise",
  "() => checked",
  "() => taken",
  "() => table.page",
  `() => table["page"]`,
  "() => table.open()",
  "(site: Site) => site.page",
  "(site: Site) => site.made",
  "(site: Site) => site.given",
  "(site: Site) => site.kept",
  "(site: Site) => site.declared",
  "(site: Site) => site.inferred",
  "(site: Site) => site.open()",
  "(site: Site) => site?.open?.()",
  "(site?: Site) => { if (anything && site) return site.open(); throw 1; }",
  "(site: Site) => site.orNot!",
  "(shop: Shop) => shop.made",
  "(site = new Site()) => site.page",
  "(site: Site = anything) => site.page",
  "({ page }: Site) => page",
  "({ orNot: it = new Page() }: Site) => it",
  "({ site: { page }, ...more }: { site: Site }) => page",
  "(maker: Maker) => maker.make()",
  "(maker: Maker) => new maker.Page()",
  "(maker: Maker) => new maker.Class()",
  "(Class: typeof Page) => new Class()",
  "(Class: { new (): Page }) => new Class()",
  "(make: typeof page) => make()",
  "(make: () => Promise<Page>) => make()",
  "(make?: () => Page) => make!()",
  "(it: PromiseLike<Page>) => it",
  "(it: Awaited<Promise<Page>>) => it",
  "(): Page | Promise<Page> => anything",
  "(): Soon<Page> => anything",
  "() => (new Other(), new Other(), new Page())",
  "() => (anything = new Page())",
  "() => (() => new Page())()",
  "() => (function () { return new Page(); })()",
  "() => <Page>anything",
  "() => Promise.resolve(page())",
  "() => Object.freeze(page())",
  "() => { const one = page(); { const page = one; return page; } }",
  "() => Object.seal(new Page())",
  "() => Object.assign(new Page(), { size: 1 })",
  "() => structuredClone(page())",
  "() => new Proxy(new Page(), {})",
  "() => maybe()!",
  "() => maybe() ?? new Page()",
  "() => maybe() || page()",
  "() => null ?? page()",
  "() => (anything ? loop() : page())",
  `async () => new (await import("./parts")).Page()`,
  `async () => { const { page: open } = await import("./parts"); return open(); }`,
  "() => { const other = () => new Page(); return other(); }",
  "() => { return other(); function other() { return new Page(); } }",
  "() => { const it = new Page(); { const it = new Other(); } return it; }",
  "() => { let it = page(); it = new Feed(); return it; }",
  "() => { if (anything) { return page(); } else { return page(); } }",
  "() => { if (anything) throw 1; else return page(); }",
  "() => { switch (anything) { case 1: return page(); } }",
  "() => { while (true) return page(); }",
  "() => { do { return page(); } while (true); }",
  "() => { for (;;) return page(); }",
  "() => { try { return page(); } finally {} }",
  "() => { try { throw 1; } catch { return page(); } }",
  "() => { try { throw 1; } finally { return page(); } }",
  "() => { for (table.page of routes) log(); return page(); }",
  "() => shared; const shared = await (page());",
  "() => ({ get() { return page(); } }).get()",
  "() => new Class(); const Class = Page",
  "Page.of",
  "() => new Class(); const Class: typeof Page | undefined = anything",
  "() => { let { other } = table; return new Page(); }",
  "table.open",
  "own.open; namespace own { export const open = () => page(); }",
  "open; const { open } = table",
  "make; const make: typeof page = () => anything",
  `make; const make: Maker["make"] = () => anything`,
  "make; const make: http.Handler = () => page()",
  `() => require("./parts").page()`,
])("%s provides what it returns", (factory) => {
  expect(ofFactory(factory)).toBe("given");
});

test.each([
  "if (!it) throw 1; return it;",
  "if (it === undefined) { throw 1; } return it;",
  "if (it == null) return page(); return it;",
  "if (!it) it = page(); return it;",
  "if (!it) { log(); log(); it = page(); } return it;",
  "if (it) return it; throw 1;",
  "if (it !== undefined) return it; throw 1;",
  "if (!it) throw 1; else return it;",
  "it ??= page(); return it;",
  "it ||= page(); return it;",
  "assert(it); return it;",
  "assert.ok(it); return it;",
  "invariant(it, 'why'); return it;",
  "if (!site.orNot) throw 1; return site.orNot;",
])("a factory that rules out nothing with `%s` is in a list", (body) => {
  expect(ofFactory(`(site: Site) => { let it = maybe(); ${body} }`)).toBe("given");
});

test.each([
  "return it;",
  "return lent;",
  "return maybeSite?.page;",
  "return maybeSite?.open();",
  "return anything ? page() : null;",
  "return anything ? page() : undefined;",
  "if (it === undefined) return it; throw 1;",
  "if (anything) return; return page();",
  "if (anything) return page(); else log();",
  "if (anything) log(); else return page();",
  "try { return page(); } catch {}",
  "try { log(); } catch { return page(); }",
  "for (const one of anything) return page();",
  "if (!it) log(); return it;",
  "if (!it) {} return it;",
  "if (!it) other = page(); return it;",
  "if (it) throw 1; return it;",
  "if (-it) throw 1; return it;",
  "if (it === anything) throw 1; return it;",
  "if (it !== undefined) throw 1; return it;",
  "if (it) log(); return it;",
  "if (it) throw 1; else return it;",
  "it = maybe(); return it;",
  "log(it); return it;",
  "new assert(it); return it;",
])("one that may return nothing with `%s` serves only an optional parameter", (body) => {
  const factory = `(lent?: Page, maybeSite?: Site) => { let it = maybe(); ${body} }`;

  expect([ofFactory(factory), ofFactory(factory, "one?: Route")]).toEqual(["nothing", "given"]);
});

test.each([
  "() => routes[0]",
  "() => routes[12]",
  "() => routes[anything]",
  ..."at find findLast pop shift reduce".split(" ").map((method) => `() => routes.${method}(anything)`),
  "() => routes.filter(anything)[0]",
  "() => [new Other(), , new Page()][2]",
  "() => [...routes][0]",
  "() => table[anything]",
  "() => { const [, second] = routes; return second; }",
  "() => { for (const other of routes) return other; throw 1; }",
  "() => { for (other of routes) return other; throw 1; }",
  "(...all: Page[]) => all[0]",
  "(pair: [Other, Page]) => pair[1]",
  "(pages: Map<string, Page>) => pages.get('home')",
  "(pages: Record<string, Page>) => pages.home",
  "(pages: Pages) => pages.home",
  "(either: Site | Named) => (anything ? either.page : new Other())",
  "(site: Site) => site.spare",
  "(site: Site) => site.lent",
  "(site: Site) => site.own()",
  "(site: Site) => site.self().page",
  "(site: Site) => site.find('home')",
  "(sites: Site[]) => sites[0].page",
  "(sites: Site[]) => sites[0].open()",
  "() => overloaded(2)",
  "() => (anything ? maybe() : page())",
  "() => (anything ? routes[0] : (anything as Route))",
  "() => (anything ? new Other() : {}) satisfies Route",
  "() => (anything ? http.traced : other)(new Page())",
  "(held: WeakRef<Page>) => held.get()",
  "() => parts.checked.unknown()",
  "({ spare = new Other() }: Site) => spare",
  "() => anything && new Page()",
  "() => (anything ? [] : new Page())",
  "() => (anything ? undeclared() : new Page())",
  "() => undeclared(Page)",
  "() => undeclared(() => page())",
  "() => page().unknown()",
  "() => maybe()?.unknown()",
  "() => checked.unknown()",
  "() => undeclared() satisfies Route",
  "() => http.get() satisfies Route",
  "() => Object.assign({}, page())",
  "() => Promise.resolve().then(() => new Page())",
  "() => http.traced(new Page())",
  "() => http.retry(async () => page())",
  "() => { let it; try { it = new Page(); } catch {} return it; }",
  "() => { let it = null; it = page(); it = it.next(); return it; }",
  "() => new (class implements Route { handle() {} })()",
  "() => { class Other extends Page {} return new Other(); }",
  "(): ReturnType<typeof page> => anything",
  "(): InstanceType<typeof Page> => anything",
  "(site: Site) => (anything ? site.spare : page())",
  `() => (anything ? lost : page()); import { lost } from "./lost"`,
  "(open: Opener) => undeclared(open)",
  "() => new (undeclared())(page())",
  "<T extends Route>(it: T): T => it",
  "() => new Mixed(); const Mixed = (() => class extends Page {})()",
])("%s may give a route, so a list of routes is refused", (factory) => {
  expect(ofFactory(factory)).toBe("refused");
});

test.each([
  "() => Page",
  "() => Site.page",
  "() => Site.missing",
  "() => class implements Route { handle() {} }",
  "() => () => new Page()",
  "() => [new Page()]",
  "() => ({ page: new Page() })",
  "() => table.other",
  "() => routes.length",
  "() => routes.concat()",
  "() => routes.getAll",
  "() => routes.map((route) => new Page())",
  "() => page() && new Other()",
  "() => new Other(new Page())",
  "() => other(new Page())",
  "() => new Other() satisfies Route",
  "() => Object.assign(new Other(), anything)",
  "() => Object.assign()",
  "() => http.createServer(Page)",
  "() => http.createServer(checked)",
  "() => this",
  "() => (anything ? undeclared : other)(new Page())",
  "(it: Named) => it(new Page())",
  "() => inner.missing",
  "(Class: typeof http.Server) => Class.missing",
  "function* () { return page(); }",
  "() => other({}, new Page())",
  "(log: (it: Page) => undefined) => log(new Page())",
  "() => loop()",
  "() => undeclared()",
  "() => import(anything)",
  "async () => (await import(anything)).page()",
  "() => require(anything).page()",
  "() => require()",
  `() => String("./parts").page()`,
  "(Class: typeof http.Server) => new Class()",
  "() => { const it = null; return it ?? new Other(); }",
  "open; const { open } = site; declare const site: { open(): Other }",
  "<T>(it: T): T => it",
  "() => `${page()}`",
  "(page: Page) => http.createServer(page)",
  "(page) => page()",
  "({ ...page }: Named) => page()",
  "([page]) => page()",
  "(site: Site) => site.other",
  "(site: Site) => site.typed",
  "(site: Site) => site.plain",
  "(site: Site) => site.missing",
  "(shop: Shop) => shop.page",
  "(pages: Map<Page, string>) => pages.get(anything)",
  "(pages: Record<Page, string>) => pages.home",
  "(pages: Map<string, Page>) => pages.size",
  "(it: http.Holder<Page>) => it.get()",
  "(it: Promise) => it",
  "(it: Either) => it!",
  "() => { class Page {} return new Page(); }",
  "() => { let it, that; that = new Page(); return it; }",
  "(): Partial<typeof page> => anything",
  "(): Other => new Page()",
])("%s gives no route, and raises no alarm", (factory) => {
  expect(ofFactory(factory)).toBe("nothing");
});

describe("a result that only a compiler would work out", () => {
  test.each([
    `Deps["route"]`,
    `Deps["page"]`,
    `Deps["soon"]`,
    `Deps["site"]["page"]`,
    `Promise<Deps["route"]>`,
    `Route | Deps["route"]`,
    `(typeof table)["page"]`,
    `typeof table.page`,
    `{ it: Page }["it"]`,
    `Page extends Other ? Route : Route`,
    `Page | Feed`,
    `Feed | Route`,
  ])("provides what `%s` comes to", (type) => {
    expect(ofFactory(`(): ${type} => anything`)).toBe("given");
  });

  test.each([`Deps["route"] | undefined`, `Site["orNot"]`, `Page | Feed | null`])(
    "serves only an optional parameter if it is `%s`",
    (type) => {
      const factory = `(): ${type} => anything`;

      expect([ofFactory(factory), ofFactory(factory, "one?: Route")]).toEqual(["nothing", "given"]);
    },
  );

  test.each([
    `Deps["spare"]`,
    `Deps[keyof Deps]`,
    `Deps["route" | "other"]`,
    `Route[][number]`,
    `Picked`,
    `Picked | undefined`,
    `Readonly<Deps["route"]>`,
    `Deps["route"] & Other`,
    `NonNullable<Deps["route"]>`,
    `Required<Route>`,
    `Exclude<Either, Other>`,
    `Extract<Either, Page>`,
    `Partial<Deps>["route"]`,
    `ReturnType<typeof deps>["route"]`,
    `NonNullable<ReturnType<typeof maybe>>`,
    `{ [Name in "a"]: Page }["a"]`,
    `Page extends Other ? never : Page`,
    `NoInfer<Route>`,
    `Parameters<(other: Other, route: Route) => void>[1]`,
  ])("has a list refused if it is `%s`, as the type of a value does", (type) => {
    expect(ofFactory(`(): ${type} => anything`)).toBe("refused");
    expect(outcome("value.ts", `anything as ${type}`)).toBe("refused");
  });

  test.each([
    `Deps["other"]`,
    `Deps["loop"]`,
    `Deps["missing"]`,
    `Partial<Deps>["other"]`,
    `Partial<Route>`,
    `Page | Other`,
    `Endless`,
    `ReturnType`,
    `typeof table.other`,
    `Parameters<typeof page>`,
    `Promise<Other>["then"]`,
    `{ [Name in "a"]: Page }`,
  ])("raises no alarm if it is `%s`", (type) => {
    expect(ofFactory(`(): ${type} => anything`)).toBe("nothing");
  });
});

test.each([
  ["make; function make(): Page; function make(a: 1): Page; function make(a?: 1): any {}", "given"],
  ["make; declare function make(): Promise<Page>; declare function make(a: 1): Page", "given"],
  ["make; declare const make: { (): Page; (a: 1): Page }", "given"],
  ["make; declare const make: (() => Page) & ((a: 1) => Page)", "given"],
  ["make; const make: Opener = () => anything", "given"],
  ["(open: Opener) => open()", "given"],
  ["overloaded", "refused"],
  ["make; const make: typeof overloaded = () => anything", "refused"],
  ["make; const make: () => Other = () => new Page() as any as Page", "nothing"],
  ["make; declare const make: { (): Other; (a: 1): Page }", "refused"],
  ["make; function make(): Other; function make(a: 1): Other; function make(a?: 1): Page {}", "nothing"],
  ["make; declare const make: { open(): Page; [Symbol.iterator](): Page }", "nothing"],
])("the signatures of `%s` leave a list of routes %s", (factory, expected) => {
  expect(ofFactory(factory)).toBe(expected);
});

test("a union keeps its name through `!` and `await`", () => {
  expect(ofFactory("async (it: Either) => await it!", "one?: Either")).toBe("given");
});

test("a factory that has a package's type is not taken to give one", () => {
  const factory = "plugin; const plugin: http.Plugin = () => anything";

  expect(ofFactory(factory, "one?: http.Server")).toBe("nothing");
});

test.each([
  "class implements Required<Route> {}",
  "class implements InstanceType<typeof Page> {}",
  "class implements Picked {}",
])("a list of routes is refused beside a %s", (text) => {
  expect(outcome("heir.ts", text)).toContain('"Heir" may provide it');
});

test("a package's class that is made for another package's function is no lead", () => {
  const factory = `() => http.createServer(new net.Socket()); import * as net from "node:net"`;

  expect(ofFactory(factory, `all: import("node:net").Socket[] = []`)).toBe("nothing");
});

test.each([
  ["taken", "refused"],
  ["await page()", "refused"],
  ["routes[0]", "refused"],
  ["anything as ReturnType<typeof page>", "refused"],
  ["anything as typeof checked", "refused"],
  ["new Class(); const Class = Page", "refused"],
  ["page() satisfies Other", "nothing"],
  ["[new Page()]", "nothing"],
  ["checked", "given"],
  ["anything as null | undefined", "nothing"],
])("for the value `%s`, a list of routes is %s", (value, expected) => {
  expect(outcome("value.ts", value)).toBe(expected);
});

test.each([
  ["where(): Query; where(id: number): Query", "given"],
  ["where<T>(): T extends string ? Query : Required<Query>", "refused"],
])("a long chain of calls of `%s` is followed to its end", (where, expected) => {
  const query = `interface Query { ${where}; first(): Page }`;
  const factory = `(query: Query) => query${".where()".repeat(40)}.first(); ${query}`;

  expect(ofFactory(factory)).toBe(expected);
});
