// As cold.cjs, for a program and a library that are ES modules.
import { deepStrictEqual } from "node:assert";
import { pathToFileURL } from "node:url";

const [contender, dir] = process.argv.slice(2);

const contenders = {
  async wirefold() {
    const { Container } = await import("../../dist/index.mjs");
    return (await Container.load(dir)).create("area0/Part0");
  },
  async awilix() {
    const { createContainer } = await import("awilix");
    const container = createContainer({ injectionMode: "CLASSIC" });
    return (await container.loadModules(["**/*.js"], { cwd: dir, esModules: true })).resolve("part0");
  },
  async compiled() {
    const { default: open } = await import(pathToFileURL(`${dir}-compiled.mjs`));
    return open().create("area0/Part0");
  },
  "by hand": async () => (await import(pathToFileURL(`${dir}-by-hand.mjs`))).part0(),
};

const { stdout } = process;
const start = performance.now();
const root = await contenders[contender]();
const elapsed = performance.now() - start;

const names = [];
for (let part = root; part; part = part.next) names.push(part.constructor.name);
deepStrictEqual(
  names,
  Array.from({ length: 20 }, (_, n) => `Part${n}`),
);
stdout.write(`${elapsed}\n`);
