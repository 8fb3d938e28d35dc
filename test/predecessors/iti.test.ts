/** @jest-environment jsdom */
/// <reference lib="dom" />
import { createContainer } from "iti";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { act, createElement, Suspense } from "react";
import { createRoot } from "react-dom/client";
import Container from "../../src/browser";
import { ContainerProvider, useInject } from "../../src/integrations/react";
import { thrown } from "../support/errors";
import { library } from "../support/library";

jest.mock("wirefold", () => jest.requireActual("../../src/browser"), { virtual: true });
Object.assign(globalThis, { IS_REACT_ACT_ENVIRONMENT: true });

function open() {
  const built: string[] = [];
  const di = new Container([], { defaults: { lifetime: "singleton" } })
    .register("oven", async () => (built.push("oven"), { heat: 200 }))
    .register("kitchen", {
      factory: async (oven: { heat: number }) => (built.push("kitchen"), { oven }),
      dependencies: ["@oven"],
    });
  return { di, built };
}

test("factories are typed, lazy and asynchronous", async () => {
  const { di, built } = open();
  expect(built).toEqual([]);

  // @ts-expect-error The heat is known to be a number.
  const heat: string = (await di.createAsync("oven")).heat;

  expect([heat, built]).toEqual([200, ["oven"]]);
});

test("neither the compiler nor the container accepts a repeated key", () => {
  // @ts-expect-error The key is taken.
  expect(thrown(() => open().di.register("oven", { value: 1 })).code).toBe("CONFLICT");
});

test("a factory awaits an asynchronous component through its one argument, as in iti", async () => {
  const manual = async () => "Preheat";
  const kitchen = async (items) => ({ oven: items.oven, manual: await items.manual });
  const iti = createContainer()
    .add({ oven: () => "gas", manual })
    .add((items) => ({ kitchen: () => kitchen(items) }));
  const di = new Container([], { defaults: { lifetime: "singleton", infer: "cradle" } }).register({
    oven: () => "gas",
    manual,
    kitchen: { factory: kitchen, requires: ["manual"] },
  });

  expect(await iti.get("kitchen")).toEqual({ oven: "gas", manual: "Preheat" });
  expect(await di.createAsync("kitchen")).toEqual({ oven: "gas", manual: "Preheat" });
});

/** What docs/migrating.md advises. */
function upsert(di, definitions: object) {
  const [taken, missing] = [{}, {}];
  for (const [key, definition] of Object.entries(definitions)) {
    (di.has(key) ? taken : missing)[key] = definition;
  }
  di.register(missing).override(taken);
}

test("an upsert replaces and adds several keys at once, as in iti", async () => {
  const items = { oven: () => ({ heat: 90 }), kitchen: () => "closed", sink: () => "steel" };
  const iti = createContainer().add({ oven: () => ({ heat: 200 }), kitchen: () => "open" });
  const { di } = open();
  await iti.getItems(["oven", "kitchen"]);
  await di.createAsync("kitchen");
  const seen: unknown[] = [];
  di.watch("oven", () =>
    seen.push(di.inject({ oven: "@oven", kitchen: "@kitchen", sink: "@sink" } as never)),
  );

  upsert(di, items);

  expect(seen).toEqual([await iti.upsert(items).getItems(["oven", "kitchen", "sink"])]);
});

test("the event for an update is replaced", () => {
  const updated = { iti: [] as unknown[], wirefold: [] as unknown[] };
  const iti = createContainer().add({ oven: () => 200 });
  const { di } = open();
  iti.on("itemUpdated", ({ key }) => updated.iti.push(key));
  di.on("replaced", ({ key }) => void updated.wirefold.push(key));

  iti.upsert({ oven: () => 90, sink: () => "steel" });
  upsert(di, { oven: () => 90, sink: () => "steel" });

  expect(updated).toEqual({ iti: ["oven"], wirefold: ["oven"] });
});

test("a set is got at once", async () => {
  const { oven, kitchen } = await open().di.injectAsync({ oven: "@oven", kitchen: "@kitchen" });

  expect(kitchen.oven).toBe(oven);
});

test("a subscriber hears of changes until it stops", async () => {
  const { di } = open();
  const listener = jest.fn();
  await di.createAsync("kitchen");
  const stop = di.watch(["kitchen"], listener);

  di.override("oven", { value: { heat: 90 } });
  stop();
  di.override("oven", { value: { heat: 50 } });

  expect(listener.mock.calls).toEqual([["kitchen"]]);
});

test("there are events for what is requested, created and removed", async () => {
  const { di } = open();
  const log: string[] = [];
  for (const event of ["requested", "created", "removed"] as const) {
    di.on(event, ({ key }) => void log.push(`${event} ${String(key)}`));
  }

  await di.createAsync("kitchen");
  di.remove("kitchen");

  expect(log).toEqual(["requested kitchen", "created oven", "created kitchen", "removed kitchen"]);
});

test("a component behind import is a chunk of its own, which is fetched on first use", () => {
  const dir = library({
    "package.json": '{ "type": "module" }',
    "oven.js": 'console.log("oven fetched"); export default class Oven { heat = 200 }',
    "main.js": `
      import Container from ${JSON.stringify(require.resolve("../../src/browser"))};
      const di = new Container().register("oven", { import: () => import("./oven.js") });
      await new Promise((resolve) => setTimeout(resolve));
      console.log("opened");
      console.log("heat " + (await di.createAsync("oven")).heat);`,
  });
  // Through its command, because esbuild's API does not run under jsdom.
  const flags = ["--bundle", "--splitting", "--format=esm", "--outdir=out", "--log-level=error"];
  execFileSync(require.resolve("esbuild/bin/esbuild"), ["main.js", ...flags], { cwd: dir });
  const main = join(dir, "out/main.js");

  expect(readFileSync(main, "utf8")).not.toContain("oven fetched");
  expect(String(execFileSync(process.execPath, [main]))).toBe("opened\noven fetched\nheat 200\n");
});

test("a hook shows a fallback while loading, and renders again on a replacement", async () => {
  let warm!: (oven: { heat: number }) => void;
  const di = new Container([], { defaults: { lifetime: "singleton" } })
    .register("oven", () => new Promise<{ heat: number }>((resolve) => (warm = resolve)))
    .register("kitchen", { factory: (oven) => ({ oven }), dependencies: ["@oven"] });
  const Heat = () => `${useInject("@kitchen").oven.heat}°`;
  const page = document.createElement("div");
  const root = createRoot(page);
  const app = createElement(Suspense, { fallback: "warming" }, createElement(Heat));

  await act(async () => root.render(createElement(ContainerProvider, { container: di }, app)));
  expect(page.textContent).toBe("warming");

  await act(async () => warm({ heat: 200 }));
  expect(page.textContent).toBe("200°");

  await act(async () => di.override("oven", { value: { heat: 90 } }));
  expect(page.textContent).toBe("90°");

  await act(async () => root.unmount());
});
