// Measures what the generated types add to the time of `tsc`: node bench/types.mjs [FILES...] [--runs=N]
//
// Each project has folders of 25 classes. Most classes have three dependencies (a singleton, an instance and a
// constructor) and a caller's argument, and the program creates one class in five and makes each other sort
// of request once. CPU time is reported, which other work disturbs less than it does the clock.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const args = process.argv.slice(2);
const runs = Number(args.find((arg) => arg.startsWith("--runs="))?.slice(7) ?? 3);
const sizes = args.filter((arg) => /^\d+$/.test(arg)).map(Number);

const FOLDER = 25;
const keyOf = (n) => `f${Math.floor(n / FOLDER)}/C${n}`;

function classFile(n) {
  const place = n % FOLDER;
  if (place < 2) {
    return `${place ? "" : "export const singleton = true;\n"}export default class C${n} {
  readonly id${n} = ${n};
  describe(): string { return String(this.id${n}); }
}\n`;
  }
  const [shared, plain, made] = [n - place, n - place + 1, n - 1];
  const rest = place > 2 ? "label" : "";
  return `import type Shared from "./c${shared}.js";
import type Plain from "./c${plain}.js";
import type Made from "./c${made}.js";
export const dependencies = ["@${keyOf(shared)}", "@${keyOf(plain)}", "${keyOf(made)}"];
export default class C${n} {
  constructor(
    private readonly shared: Shared,
    private readonly plain: Plain,
    private readonly Made: new (${rest && "label: string"}) => Made,
    readonly label: string,
  ) {}
  describe(): string {
    return this.shared.describe() + this.plain.describe() + new this.Made(${rest && "this.label"}).describe();
  }
}\n`;
}

function makeProject(size) {
  const dir = realpathSync(mkdtempSync(join(tmpdir(), "wirefold-types-")));
  const write = (path, text) => {
    mkdirSync(dirname(join(dir, path)), { recursive: true });
    writeFileSync(join(dir, path), text);
  };
  const numbers = Array.from({ length: size }, (_, n) => n);
  for (const n of numbers) write(`lib/${keyOf(n).replace("C", "c")}.ts`, classFile(n));
  const calls = numbers.filter((n) => n % 5 === 4).map((n) => `di.create("${keyOf(n)}", "a").describe();\n`);
  calls.push(`di.inject(["@f0/C0", "f0/C3"])[0].describe();
di.cradle.f0.C1.describe();
di.override("f0/C1", { value: di.create("f0/C1") });
di.fork({ "f0/C0": { value: di.create("f0/C0") } }).scope({ user: "Ada" }).create("f0/C3", "a");\n`);
  const main = (head, type) =>
    `import Container from "wirefold";\n${head}const di = new Container${type}("lib");\n${calls.join("")}`;
  write("without.ts", main("", ""));
  write("with.ts", main(`import type { Library } from "./library.js";\n`, "<Library>"));
  const compilerOptions = { strict: true, module: "node16", target: "es2022", lib: ["es2022"], types: [] };
  for (const name of ["with", "without"]) {
    const options = { ...compilerOptions, skipLibCheck: true, noEmit: true };
    write(`${name}.json`, JSON.stringify({ compilerOptions: options, include: ["lib", `${name}.ts`] }));
  }
  write("package.json", "{}");
  write("cpu.cjs", `process.on("exit", () => console.log(JSON.stringify(process.cpuUsage())));`);
  mkdirSync(join(dir, "node_modules"));
  symlinkSync(root, join(dir, "node_modules/wirefold"), "junction");
  symlinkSync(join(root, "node_modules/tsx"), join(dir, "node_modules/tsx"), "junction");
  return dir;
}

const node = (cwd, ...nodeArgs) => execFileSync(process.execPath, nodeArgs, { cwd, encoding: "utf8" });

/** It throws if the project does not compile. */
function secondsOf(dir, name) {
  const tsc = join(root, "node_modules/typescript/bin/tsc");
  const { user, system } = JSON.parse(node(dir, "--require", "./cpu.cjs", tsc, "-p", `${name}.json`));
  return (user + system) / 1e6;
}

const median = (values) => values.sort((a, b) => a - b)[values.length >> 1];

node(root, "scripts/build.mjs");
console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}; CPU time, median of ${runs}\n`);
console.log("| files | without | with | ratio |\n| --- | --- | --- | --- |");
for (const size of sizes.length ? sizes : [1000, 5000]) {
  const dir = makeProject(size);
  try {
    node(dir, join(root, "dist/cli/main.js"), "types", "lib", "--out", "library.ts");
    const rounds = Array.from({ length: runs }, () => [secondsOf(dir, "without"), secondsOf(dir, "with")]);
    const [without, typed] = [0, 1].map((side) => median(rounds.map((round) => round[side])));
    console.log(
      `| ${size} | ${without.toFixed(1)} s | ${typed.toFixed(1)} s | ${(typed / without).toFixed(2)} |`,
    );
  } finally {
    rmSync(dir, { recursive: true, force: true });
  }
}
