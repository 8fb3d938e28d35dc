import Container from "../../src/index";
import { library } from "../support/library";
import { classOf } from "./open";

test("functions that two files invoke, and that differ only in their types, get each their own", () => {
  const asking = (name: string) =>
    `import type { ${name} } from "./lib/${name.toLowerCase()}"; export const ask = (di) => di.invoke((part: ${name}) => part);`;
  const dir = library({
    "lib/clock.ts": "export class Clock {}",
    "lib/pool.ts": "export class Pool {}",
    "clock.ts": asking("Clock"),
    "pool.ts": asking("Pool"),
  });
  const di = new Container(`${dir}/lib`, { defaults: { infer: "types" } });
  const parts = ["clock", "clock", "pool"].map((name) => require(`${dir}/${name}.ts`).ask(di));

  expect(classOf(parts)).toEqual(["Clock", "Clock", "Pool"]);
});
