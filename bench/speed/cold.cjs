// Times one start of a program, from before its first `require` until it has its root object, in milliseconds.
const [contender, dir, total] = process.argv.slice(2);
const files = Array.from({ length: total }, (_, n) => `${dir}/area${n % (total / 25)}/part${n}.js`);

const wirefold = (lazy) => new (require("../../dist/index.js"))(dir, { lazy }).create("area0/Part0");

const contenders = {
  eager: () => wirefold(false),
  lazy: () => wirefold(true),
  "lazy, undeclared": () => {
    const di = new (require("../../dist/index.js"))(dir, { lazy: true });
    return Array.from({ length: 20 }, (_, n) => `area${n}/Part${n}`).reduceRight(
      (next, key) => di.create(key, next),
      undefined,
    );
  },
  awilix: () =>
    require("awilix")
      .createContainer({ injectionMode: "CLASSIC" })
      .loadModules(["**/*.js"], { cwd: dir })
      .resolve("part0"),
  require: () =>
    files
      .map((file) => require(file).default)
      .slice(0, 20)
      .reduceRight((next, Part) => new Part(next), undefined),
};

// Node sets up its streams and its clock on first use, which is no contender's cost.
const { stdout } = process;
const start = performance.now();
const root = contenders[contender]();
const elapsed = performance.now() - start;

const names = [];
for (let part = root; part; part = part.next) names.push(part.constructor.name);
require("node:assert").deepStrictEqual(
  names,
  Array.from({ length: 20 }, (_, n) => `Part${n}`),
);
stdout.write(`${elapsed}\n`);
