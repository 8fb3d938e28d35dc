import { truncateSync } from "node:fs";
import Container from "../../src";
import { thrown } from "../support/errors";
import { library } from "../support/library";
import { open } from "./open";

const MB = 1024 * 1024;
const nested = (depth: number) => `{"parameters": {"a": ${"[".repeat(depth - 2)}${"]".repeat(depth - 2)}}}`;

/** YAML in which each line makes something of the line before it. */
const stacked = (lines: number, first: string, next: (alias: string) => string) =>
  `parameters:\n  a0: &a0 ${first}\n` +
  Array.from({ length: lines }, (_, i) => `  a${i + 1}: &a${i + 1} ${next(`*a${i}`)}\n`).join("");

test("a file of 10 MB is read", () => {
  expect(open({ "a.json": '{ "parameters": { "a": 1 } } //'.padEnd(10 * MB, "x") }).inject("$a")).toBe(1);
});

test.each([10 * MB + 1, 3000 * MB])("a file of %d bytes is refused without being read", (size) => {
  const config = `${library({ "a.yaml": "" })}/a.yaml`;
  truncateSync(config, size);

  expect(thrown(() => new Container([], { config }))).toMatchObject({ code: "LIMIT", file: config });
});

describe.each(["a.json", "a.yaml"])("%s", (name) => {
  test("may nest 100 deep", () => {
    expect(JSON.stringify(open({ [name]: nested(100) }).inject("$a"))).toHaveLength(2 * 98);
  });

  test.each([101, 1_000_000])("may not nest %d deep", (depth) => {
    const error = thrown(() => open({ [name]: nested(depth) }));

    expect(error.code).toBe("LIMIT");
    expect(error.message).toMatch(/nested more than 100 deep[^]*a\.(json|yaml)/);
  });
});

test.each([
  ["block lists nested too deep", `parameters:\n  a:\n    ${"- ".repeat(100_000)}x`],
  ["aliases nested too deep", stacked(101, "x", (alias) => `[${alias}]`)],
  ["aliases of aliases", stacked(30, "x", (alias) => `[${Array(9).fill(alias).join()}]`)],
  ["aliases of empty lists", stacked(30, "[]", (alias) => `[${Array(9).fill(alias).join()}]`)],
  ["aliases of a long string", stacked(1, "x".repeat(MB), (alias) => `[${Array(10).fill(alias).join()}]`)],
  ["merges of a large map", stacked(1100, `{ ${"x".repeat(10_000)}: 1 }`, (alias) => `{ <<: ${alias} }`)],
  ["an alias inside its own anchor", "parameters: &all\n  self: *all"],
])("YAML with %s is refused", (_, text) => {
  expect(thrown(() => open({ "a.yaml": text }))).toMatchObject({ code: "LIMIT", file: expect.any(String) });
});

test("aliases are refused as soon as they pass the limit, before the rest of the file is parsed", () => {
  const text = stacked(1, "x".repeat(MB), (alias) => `[${Array(11).fill(alias).join()}]`) + "[".repeat(200);

  expect(thrown(() => open({ "a.yaml": text })).message).toMatch("aliases expand past 10 MB");
});

test("an anchor on a key stands for that key alone", () => {
  const text = `parameters:\n  a:\n    &key k: ${"x".repeat(MB)}\n  b: [${Array(11).fill("*key").join()}]`;

  expect(open({ "a.yaml": text }).inject("$b")).toEqual(Array(11).fill("k"));
});

test("many aliases are fine while they stay small", () => {
  const di = open({ "a.yaml": stacked(1, "{ port: 80 }", (alias) => `[${Array(2000).fill(alias).join()}]`) });

  expect(di.inject("$a1")).toEqual(Array(2000).fill({ port: 80 }));
});

test("the limits hold for the data of a custom parser", () => {
  const parameters: Record<string, unknown> = {};
  parameters.self = parameters;

  expect(thrown(() => open({ "a.x": "" }, { parsers: { x: () => ({ parameters }) } })).code).toBe("LIMIT");
});
