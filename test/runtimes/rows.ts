import { type Runtime, RUNTIMES } from "./install";

export interface Row {
  readonly name: string;
  /** How the program gets wirefold. */
  readonly entry: "require" | "import";
  readonly runtime: Runtime;
  readonly args: string[];
  readonly files: Record<string, string>;
  readonly packages?: string[];
}

const programs = {
  require: `
    const Container = require("wirefold");
    const scenario = require("./scenario.cjs");
    const own = async (file) => { try { return require(file); } catch { return import(file); } };`,
  import: `
    import Container from "wirefold";
    import scenario from "./scenario.cjs";
    const own = (file) => import(file);`,
};

const tsconfig = (module: string) =>
  JSON.stringify({
    compilerOptions: { module, target: "es2022", isolatedModules: true, rootDir: "." },
    "ts-node": { transpileOnly: true },
  });

function program(
  name: string,
  entry: Row["entry"],
  runtime: Runtime,
  flags: string[],
  packages?: string[],
): Row {
  const main = entry === "require" ? "main.cjs" : "main.mjs";
  const files = {
    [main]: `${programs[entry]} scenario(Container, own);`,
    "tsconfig.json": tsconfig("node16"),
  };
  return { name, entry, runtime, args: [...flags, main], files, packages };
}

function jestRow(entry: Row["entry"]): Row {
  const useESM = entry === "import";
  const config = {
    transform: { "\\.ts$": ["ts-jest", { useESM }] },
    extensionsToTreatAsEsm: useESM ? [".ts"] : [],
    testRegex: "main.test",
    testTimeout: 100_000,
  };
  return {
    name: "Jest with ts-jest",
    entry,
    runtime: "Node 20",
    args: [...(useESM ? ["--experimental-vm-modules"] : []), "node_modules/jest/bin/jest.js", "--no-cache"],
    packages: ["jest", "ts-jest", "typescript"],
    files: {
      [useESM ? "main.test.mjs" : "main.test.cjs"]:
        `${programs[entry]} test("scenario", () => scenario(Container, own));`,
      "jest.config.json": JSON.stringify(config),
      "tsconfig.json": tsconfig(useESM ? "esnext" : "commonjs"),
    },
  };
}

function vitestRow(name: string, options: string, config = "{}"): Row {
  const test = `test("scenario", () => scenario(Container, own, ${options}), 100_000);`;
  return {
    name,
    entry: "import",
    runtime: "Node 20",
    args: ["node_modules/vitest/vitest.mjs", "run", "--globals"],
    packages: ["vitest"],
    files: {
      "main.test.mjs": `${programs.import} ${test}`,
      "vitest.config.mjs": `export default { test: ${config} };`,
    },
  };
}

const entries = ["require", "import"] as const;
const tsNode = ["ts-node", "typescript"];

export const rows: Row[] = [
  ...(Object.keys(RUNTIMES) as Runtime[]).flatMap((runtime) =>
    entries.map((entry) =>
      program(runtime, entry, runtime, runtime === "Deno" ? ["run", "--allow-all"] : []),
    ),
  ),
  ...(["Node 20", "Node 24"] as const).flatMap((runtime) =>
    entries.map((entry) => program(`tsx on ${runtime}`, entry, runtime, ["--import", "tsx"], ["tsx"])),
  ),
  program("ts-node", "require", "Node 20", ["--require", "ts-node/register"], tsNode),
  program("ts-node", "import", "Node 20", ["--loader", "ts-node/esm"], tsNode),
  ...entries.map(jestRow),
  vitestRow("Vitest", "{}"),
  vitestRow("Vitest with the `import` option", "{ import: (file) => import(file) }"),
  vitestRow(
    "Vitest with that and `external`",
    "{ import: (file) => import(file) }",
    "{ server: { deps: { external: [/commonjs-/] } } }",
  ),
];
