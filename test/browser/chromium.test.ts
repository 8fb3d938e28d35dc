import { chmodSync } from "node:fs";
import { delimiter, join } from "node:path";
import { library } from "../support/library";
import { findChromium } from "./chromium";

function programs(...names: string[]): string {
  const dir = library(Object.fromEntries(names.map((name) => [name, ""])));
  for (const name of names) chmodSync(join(dir, name), 0o755);
  return dir;
}

test("the browser is found on PATH, unless CHROMIUM_PATH names another", () => {
  const dir = programs("google-chrome", "mine");
  const PATH = [programs(), dir].join(delimiter);

  expect(findChromium({ PATH })).toBe(join(dir, "google-chrome"));
  expect(findChromium({ PATH, CHROMIUM_PATH: join(dir, "mine") })).toBe(join(dir, "mine"));
});

test("without a browser the tests fail, and say how to get one", () => {
  expect(() => findChromium({ PATH: programs() })).toThrow(/Install it .* or set CHROMIUM_PATH/);
  expect(() => findChromium({ PATH: programs("chromium"), CHROMIUM_PATH: programs() })).toThrow(
    "which is not a program",
  );
});
