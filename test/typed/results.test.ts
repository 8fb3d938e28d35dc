// A factory that declares no result has one in its declaration file, so its source must not be wired otherwise.
import { thrown } from "../support/errors";
import { classOf, open, user } from "./open";

const routes = {
  "route.ts": `export interface Route { handle(): void }`,
  "home.ts": `import type { Route } from "./route"; export class Home implements Route { handle() {} }`,
  "parts.ts": `
    import type { Route } from "./route";
    export class Page implements Route {
      static of() { return new Page(); }
      static async open(): Promise<Page> { return new Page(); }
      handle() {}
      titled() { return this; }
      size(): number { return 1; }
    }
    export class Feed implements Route { handle() {} }
    export class Store<T> { constructor(readonly of?: new () => T) {} find() {} }
    export const declared = (): Route => new Page();
    export function plain(again = false) { if (again) return plain(); return new Page(); }`,
};
const head = `
  import * as http from "node:http";
  import * as parts from "./parts";
  import { declared, Feed, Page, plain, Store } from "./parts";
  import type { Route } from "./route";`;

function withFactory(factory: string, parameter = "public got: Route[]", options = {}) {
  return open(
    { ...routes, "made.ts": `${head} export default ${factory}`, ...user(parameter, head) },
    options,
  );
}

test.each([
  "() => new Page()",
  "() => new parts.Page()",
  "async () => await Promise.resolve(new Page())",
  "function () { const page = new Page(); page.handle(); return page; }",
  "() => { let route: Route; route = new Page(); return route; }",
  "() => { try { return new Page(); } catch { return Page.of(); } }",
  "() => { const feed = () => { return new Feed(); }; feed(); return new Page() satisfies Route; }",
  "() => new Page() as Route",
  "() => Page.open()",
  "() => declared()",
  "() => plain()",
  "() => Object.freeze(new Page())",
  "() => shared; const shared = declared();",
])("%s is in a list of what it returns", async (factory) => {
  for (const lazy of [false, true]) {
    const { got } = await withFactory(factory, undefined, { lazy }).createAsync("User");

    expect(classOf(got)).toEqual(["Home", "Page"]);
  }
});

test.each([
  "() => ({ handle() {} })",
  "() => new Page().size()",
  "() => http.createServer()",
  "() => { const Page = Map; return new Page(); }",
  "function* () { return new Page(); }",
  "(): unknown => new Page()",
  "() => { if (Date.now()) return new Page(); }",
])("%s is not, and raises no alarm", (factory) => {
  expect(classOf(withFactory(factory).create("User").got)).toEqual(["Home"]);
});

test("one that may return nothing serves an optional parameter", () => {
  const di = withFactory("() => (Date.now() ? new Page() : undefined)", "public got?: Page");

  expect(classOf(di.create("User").got)).toBe("Page");
});

test.each([
  ["() => (Date.now() ? new Page() : new Feed())", "public got: Route[]"],
  ["() => new Page().titled()", "public got: Route[]"],
  ["() => new Page().titled()", "public got?: Page"],
  [`() => new Page()${".titled()".repeat(40)}`, "public got: Route[]"],
  ["() => same(new Page()); function same<T>(it: T): T { return it; }", "public got: Route[]"],
  ["declared()", "public got: Route[]"],
  ["http.createServer()", "public got?: http.Server"],
  ["() => ({ handle() {} }) satisfies Route", "public got: Route[]"],
  ["() => http.createServer()", "public got: http.Server[] = []"],
  ["() => http.createServer().unref()", "public got?: http.Server"],
])("%s may belong in `%s`, which is refused", (factory, parameter) => {
  for (const lazy of [false, true]) {
    expect(thrown(() => withFactory(factory, parameter, { lazy }).create("User")).message).toMatch(
      /"made" may provide it, but declares no type/i,
    );
  }
});

test("a required parameter of the same package is still the caller's", () => {
  const di = withFactory("() => http.createServer()", "public got: http.IncomingMessage");

  expect(di.create("User", "request").got).toBe("request");
});

test("a package's options are not taken for what its function returns", () => {
  const di = withFactory("() => http.createServer()", "public got?: http.ServerOptions", {
    parameters: { got: { keepAlive: true } },
  });

  expect(di.create("User").got).toEqual({ keepAlive: true });
});

test("type arguments count where they are written, and are not guessed where the compiler infers them", () => {
  const [written, inferred] = ["() => new Store<Page>()", "() => new Store(Page)"];

  expect(classOf(withFactory(written, "public got: Store<Page>").create("User").got)).toBe("Store");
  expect(withFactory(written, "public got?: Store<Feed>").create("User").got).toBeUndefined();
  expect(thrown(() => withFactory(inferred, "public got: Store<Feed>").create("User")).message).toContain(
    "a type argument of one of the two cannot be read",
  );
});

test("nor are they guessed for a value", () => {
  const di = withFactory("new Store(Page)", "public got: Store<Feed>");

  expect(thrown(() => di.create("User")).message).toContain(
    "a type argument of one of the two cannot be read",
  );
});
