// React components that ask for the same singleton or value share one request. Everything else is asked for each time.
import { createElement } from "react";
import { renderToString } from "react-dom/server";
import { ContainerProvider, useInject } from "../../../src/integrations/react";
import { container } from "../../support/journal";
import { Holder, shared } from "../../support/wiring";

/** Mounts five components that use the reference. Gives what each got, and how often the container was asked. */
function mount(di, reference) {
  const got: unknown[] = [];
  const User = () => (got.push(useInject(reference)), null);
  const users = Array.from({ length: 5 }, () => createElement(User));
  const inject = jest.spyOn(di, "inject");
  renderToString(createElement(ContainerProvider, { container: di }, ...users));
  const requests = inject.mock.calls.length;
  inject.mockRestore();
  return { got, requests };
}

const open = () =>
  container({ Pool: shared(), title: { value: "Shop" }, Job: Holder }, { parameters: { port: 80 } });

test.each([
  ["a singleton", "@Pool", 0],
  ["a value", "@title", 0],
  ["a singleton's constructor", "Pool", 5],
  ["a parameter", "$port", 5],
  ["something that is absent", "@absent?", 5],
])("for %s, %s, five later mounts make %i requests", (_, reference, requests) => {
  const di = open();
  const wanted = di.inject(reference);
  mount(di, reference);

  expect(mount(di, reference)).toEqual({ got: Array(5).fill(wanted), requests });
});

test("each mount gets a transient of its own", () => {
  expect(new Set(mount(open(), "@Job").got).size).toBe(5);
});

test("mounts after an override get what it gives", () => {
  const di = open();
  mount(di, "@title");
  di.override("title", { value: "Market" });

  expect(mount(di, "@title").got).toEqual(Array(5).fill("Market"));
});

test("a listener hears of each mount's request", () => {
  const di = open();
  const requested = jest.fn();
  mount(di, "@Pool");
  di.on("requested", requested);
  mount(di, "@Pool");

  expect(requested.mock.calls).toEqual(Array(5).fill([{ key: "Pool" }]));
});

test("a singleton may render, as it is built, components that use a constructor which needs it", () => {
  const di = container({
    Job: { class: Holder, dependencies: ["@page"] },
    page: { factory: () => mount(di, "Job").got, singleton: true },
  });

  expect(di.create("page")).toEqual(Array(5).fill(di.inject("Job")));
});
