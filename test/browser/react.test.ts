import { spawn } from "node:child_process";
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { checkout, output, project } from "../support/packed";
import { serve, visit } from "./chromium";

const vite = join(checkout, "node_modules/vite/bin/vite.js");

/** A copy of the example that has the packed package, and this version of React. */
function example(version: string): string {
  const suffix = version === "18" ? "18" : "";
  const dir = project(
    {
      // The linked react-dom must find the React beside it, and not the one beside its real folder.
      "vite.config.mjs": `export default { resolve: { dedupe: ["react"] } };`,
    },
    [`react=react${suffix}`, `react-dom=react-dom${suffix}`],
  );
  cpSync(join(checkout, "examples/react"), dir, { recursive: true });
  return dir;
}

/** `afterReload` is the total once the page has been loaded again, which shows where the cart was kept. */
async function goShopping(url: string, afterReload: string) {
  const { page, problems, requests } = await visit(url);
  const totalIs = (text: string) => page.locator("output", { hasText: text }).waitFor();

  await page.getByText("Add tea").click();
  await page.getByText("Add cake").click();
  await totalIs("€7.75");
  await page.getByLabel("Currency").selectOption("USD");
  await totalIs("$7.75");

  expect(await page.locator("li").allTextContents()).toEqual(["Add tea $3.50", "Add cake $4.25"]);
  expect(requests.filter((request) => request.endsWith("products.json"))).toHaveLength(1);
  await page.reload();
  await totalIs(afterReload);
  expect(problems).toEqual([]);
}

test.each(["18", "19"])(
  "the example, built for React %s, works under a policy without unsafe-eval",
  async (version) => {
    const dir = example(version);
    await output(dir, [vite, "build"]);
    const assets = join(dir, "dist/assets");
    const code = readdirSync(assets).map((name) => readFileSync(join(assets, name), "utf8"));

    expect(code.join()).toContain(require(join(dir, "node_modules/react/package.json")).version);
    await goShopping(
      await serve(join(dir, "dist"), { "Content-Security-Policy": "script-src 'self'" }),
      "€7.75",
    );
  },
);

test("the example works in the checkout under Vite's development server, where Strict Mode renders twice", async () => {
  project();
  const server = spawn(process.execPath, [vite, "examples/react", "--host", "127.0.0.1", "--port", "0"], {
    cwd: checkout,
    env: { ...process.env, NODE_ENV: undefined, NO_COLOR: "1" },
  });
  try {
    const url = await new Promise<string>((resolve, reject) => {
      let printed = "";
      for (const stream of [server.stdout, server.stderr]) {
        stream.on("data", (text) => /http:\S+\//.exec((printed += text))?.forEach(resolve));
      }
      server.on("close", () => reject(new Error(printed)));
    });
    await goShopping(url, "€0.00");
  } finally {
    server.kill();
  }
});

// Outside `act`, React slices its work, throttles fallbacks and renders a failing tree again.
test.each(["18", "19"])(
  "on React %s's own scheduler, slow builds and slow failures each run once",
  async (version) => {
    const suffix = version === "18" ? "18" : "";
    const dir = project(
      {
        "index.html": `<!doctype html><main></main><script src="bundle.js"></script>`,
        "main.jsx": `
      import React, { Component, startTransition, StrictMode, Suspense } from "react";
      import { createRoot } from "react-dom/client";
      import Container from "wirefold";
      import { ContainerProvider, useInject } from "wirefold/react";

      globalThis.calls = [];
      const after = (name, time, fails) => async () => {
        calls.push(name);
        await new Promise((resolve) => setTimeout(resolve, time));
        if (fails) throw new Error(name + " failed");
        return name;
      };
      const di = new Container().register({
        a: after("a", 20), b: after("b", 20), c: after("c", 20, true), d: after("d", 1300, true),
      });
      class Boundary extends Component {
        state = {};
        static getDerivedStateFromError = (error) => ({ error });
        render() { return <p>{this.state.error?.message ?? this.props.children}</p>; }
      }
      const Show = ({ keys }) => keys.map((key) => useInject("@" + key)).join();

      startTransition(() => createRoot(document.querySelector("main")).render(
        <StrictMode><ContainerProvider container={di}><Suspense fallback="Loading">
          {[["a", "b"], ["c"], ["d"]].map((keys) => <Boundary key={keys}><Show keys={keys} /></Boundary>)}
        </Suspense></ContainerProvider></StrictMode>));`,
      },
      [`react=react${suffix}`, `react-dom=react-dom${suffix}`],
    );
    buildSync({
      absWorkingDir: dir,
      entryPoints: ["main.jsx"],
      outfile: "bundle.js",
      bundle: true,
      alias: { react: "react" },
    });

    const { page } = await visit(await serve(dir));
    await page.getByText("d failed").waitFor();

    expect(await page.locator("p").allTextContents()).toEqual(["a,b", "c failed", "d failed"]);
    expect(await page.evaluate("calls.sort()")).toEqual(["a", "b", "c", "d"]);
  },
);

test.each([
  ["imported", `export * from "wirefold/react"; export * from "wirefold";`],
  ["required", `module.exports = [require("wirefold/react"), require("wirefold")];`],
])("%s in a browser bundle, wirefold/react brings no Node code and no second core", (_how, main) => {
  const { metafile } = buildSync({
    absWorkingDir: project({ "main.js": main }),
    entryPoints: ["main.js"],
    bundle: true,
    external: ["react"],
    write: false,
    metafile: true,
  });
  const hooks = readFileSync(join(checkout, "dist/integrations/react.mjs"), "utf8");

  expect(Object.keys(metafile.inputs).sort()).toEqual([
    "main.js",
    "node_modules/wirefold/dist/browser.mjs",
    "node_modules/wirefold/dist/integrations/react.mjs",
  ]);
  expect(hooks).not.toMatch(/^\/\/ src\/(?!integrations\/)/m);
  expect(hooks).toMatch(/^"use client";/);
});
