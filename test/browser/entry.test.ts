import { readFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { HOT } from "../../src/hot/heat";
import { project } from "../support/packed";
import { serve, visit } from "./chromium";

const STRICT = "default-src 'none'; script-src 'self'; img-src 'self'; require-trusted-types-for 'script'";

/** Runs the body of a module in a page under a strict policy, with the packed browser entry just as it ships. */
async function inPage(body: string, files: Record<string, string> = {}) {
  const dir = project({
    "index.html": `<!doctype html><script type="module" src="main.js"></script>`,
    "main.js": `
      import Container, { WiringError, token } from "./node_modules/wirefold/dist/browser.mjs";
      globalThis.outcome = (async () => { ${body} })().then((value) =>
        // Violations are reported in a later task.
        new Promise((resolve) => setTimeout(resolve, 50, value)));`,
    ...files,
  });
  const { page, ...seen } = await visit(await serve(dir, { "Content-Security-Policy": STRICT }));
  return { value: await page.evaluate("outcome"), ...seen };
}

test("a browser bundle takes one file from the package, which imports nothing", () => {
  const dir = project({ "main.js": `export * from "wirefold";` });
  const { metafile } = buildSync({
    absWorkingDir: dir,
    entryPoints: ["main.js"],
    bundle: true,
    platform: "browser",
    write: false,
    metafile: true,
  });

  expect(Object.keys(metafile.inputs)).toEqual(["node_modules/wirefold/dist/browser.mjs", "main.js"]);
  expect(metafile.inputs["node_modules/wirefold/dist/browser.mjs"].imports).toEqual([]);
});

test("the browser entry uses no global of Node's, and holds no package and no way to run text", () => {
  const source = readFileSync(join(project(), "node_modules/wirefold/dist/browser.mjs"), "utf8");
  const globals = "process Buffer global require module exports __dirname setImmediate eval".split(" ");
  // `define` replaces only real uses of a global, and not the same word in a string or as a local name.
  const { outputFiles } = buildSync({
    stdin: { contents: source },
    define: Object.fromEntries(globals.map((name) => [name, `FORBIDDEN_${name}`])),
    write: false,
  });

  expect(outputFiles[0].text.match(/FORBIDDEN_\w+|\bFunction\(/g)).toBeNull();
  expect(source).not.toMatch(/^\/\/ .*node_modules\//m);
});

test("the policy of these pages reports generated code, even where the error is caught", async () => {
  const { problems } = await inPage(`try { new Function(""); } catch {}`);

  expect(problems).toContainEqual(expect.stringMatching(/^Violation: /));
});

test("hot keys, constructors and scopes work under a policy without unsafe-eval, with no violation", async () => {
  const rounds = HOT * 3 + 10;
  const { value, problems } = await inPage(`
    class Clock {}
    class Line { constructor(clock, text) { Object.assign(this, { clock, text }); } }
    class Page { constructor(Line, title) { Object.assign(this, { line: new Line("hello"), title }); } }
    class Visit { constructor(user, page) { Object.assign(this, { user, page }); } }
    const di = new Container([], { parameters: { title: "Home" } }).register({
      Clock: { class: Clock, singleton: true },
      Line: { class: Line, dependencies: ["@Clock"] },
      Page: { class: Page, dependencies: ["Line", "$title"] },
      Visit: { class: Visit, lifetime: "scoped", dependencies: ["@user", "@Page"] },
    });
    const lines = new Set();
    let right = 0;
    for (let user = 0; user < ${rounds}; user++) {
      const { line, title } = di.create("Page");
      const scope = di.scope({ user });
      const visit = scope.create("Visit");
      lines.add(line).add(visit.page.line);
      if (line instanceof Line && line.text === "hello" && title === "Home" && line.clock === di.create("Clock")
        && visit.user === user && scope.run(() => di.create("Visit")) === visit) right++;
    }
    return { right, lines: lines.size };`);

  expect(value).toEqual({ right: rounds, lines: rounds * 2 });
  expect(problems).toEqual([]);
});

test("a library of imports is fetched on first use, started and disposed in a page", async () => {
  const { value, problems, requests } = await inPage(
    `globalThis.log = [];
    const modules = Object.fromEntries(
      ["./lib/store.js", "./lib/cart.js", "./lib/admin.js"].map((path) => [path, () => import(path)]));
    {
      await using di = new Container({ modules, base: "./lib" });
      di.on("created", ({ key }) => log.push("created " + key));
      await di.createAsync("Cart");
    }
    return log;`,
    {
      "lib/store.js": `
        export const wiring = { lifetime: "singleton", init: "open" };
        export default class Store {
          async open() { log.push("open"); }
          async [Symbol.asyncDispose]() { log.push("closed"); }
        }`,
      "lib/cart.js": `export const dependencies = ["@Store"]; export default class Cart {}`,
      "lib/admin.js": "export default class Admin {}",
    },
  );

  expect(value).toEqual(["open", "created Store", "created Cart", "closed"]);
  expect(requests.join()).toContain("cart.js");
  expect(requests.join()).not.toContain("admin.js");
  expect(problems).toEqual([]);
});

test("mistakes in a page, and what only Node can do, get a WiringError", async () => {
  const { value } = await inPage(`
    const di = new Container().register("Pool", class Pool {});
    return [
      () => di.create("Pol"),
      () => di.create(token("Mailer")),
      () => new Container("./lib"),
      () => new Container([], { config: "wirefold.config.json" }),
    ].map((action) => {
      try { action(); } catch (error) { return error instanceof WiringError && error.code; }
    });`);

  expect(value).toEqual(["NOT_FOUND", "NOT_FOUND", "INVALID", "INVALID"]);
});
