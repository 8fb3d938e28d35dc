import { existsSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join, win32 } from "node:path";
import { fileURLToPath } from "node:url";
import { asSpecifier, fileSpecifier, wayTo } from "../../src/cli/output/specifiers";
import { library } from "../support/library";
import { output, project } from "../support/packed";
import { classFile, wirefold } from "./command";

const tsconfig = (compilerOptions: object, rest = {}) => JSON.stringify({ compilerOptions, ...rest });
const OPEN = `import Container from "wirefold"; import manifest from "./manifest.mjs"; const di = new Container(manifest);`;

test.each([
  ["Next.js", { module: "esnext", moduleResolution: "bundler", noEmit: true }, "clock view tick.mjs"],
  ["a bundler's loader", { module: "preserve" }, "clock view tick.mjs"],
  ["CommonJS", { module: "commonjs", outDir: "dist" }, "clock view tick.mjs"],
  ["Node, after tsc", { module: "nodenext", outDir: "dist" }, "clock.js view.js tick.mjs"],
  [
    "Node, after tsc with a bundler's rules",
    { moduleResolution: "bundler", outDir: "dist" },
    "clock.js view.js tick.mjs",
  ],
  ["JSX that tsc keeps", { module: "node16", jsx: "preserve" }, "clock.js view.jsx tick.mjs"],
  [
    "Node 24",
    { module: "nodenext", noEmit: true, allowImportingTsExtensions: true },
    "clock.ts view.tsx tick.mts",
  ],
  [
    "Node 24, or tsc",
    { module: "nodenext", rewriteRelativeImportExtensions: true },
    "clock.ts view.tsx tick.mts",
  ],
])("a TypeScript module imports as the tsconfig.json of %s wants it", (_name, options, expected) => {
  const dir = library({
    "base.json": tsconfig(options),
    "tsconfig.json": `{ "extends": "./base.json" } // A comment`,
  });
  const specifiers = (out: string) =>
    ["clock.ts", "view.tsx", "tick.mts", "plain.js"]
      .map((file) => fileSpecifier(join(dir, "src", file), join(dir, "src", out)).slice(2))
      .join(" ");

  expect(specifiers("manifest.ts")).toBe(`${expected} plain.js`);
  expect(specifiers("manifest.js")).toBe("clock.ts view.tsx tick.mts plain.js");
});

test("where tsconfig.json only refers to others, the one that holds the module counts", () => {
  const dir = library({
    "tsconfig.json": tsconfig(
      {},
      { files: [], references: [{ path: "./tsconfig.node.json" }, { path: "./tsconfig.app.json" }] },
    ),
    "tsconfig.node.json": tsconfig({ module: "nodenext" }, { include: ["vite.config.ts"] }),
    "tsconfig.app.json": tsconfig({ allowImportingTsExtensions: true }, { include: ["src"] }),
  });

  expect(fileSpecifier(join(dir, "src/clock.ts"), join(dir, "src/manifest.ts"))).toBe("./clock.ts");
});

test.each([String.raw`D:\my lib\clock.js`, String.raw`\\server\share\lib\clock.js`])(
  "%s, from another Windows drive, is imported by its URL",
  (file) => {
    const specifier = asSpecifier(wayTo(file, String.raw`C:\app`, win32));

    expect(fileURLToPath(specifier, { windows: true })).toBe(file);
  },
);

const [COMPOSED, DECOMPOSED] = ["NFC", "NFD"].map((form) => "café.js".normalize(form));

test("a name in decomposed Unicode is written composed, where the disk opens the file by either", () => {
  const dir = library({ [DECOMPOSED]: "" });
  // The link does on other systems what macOS does by itself.
  if (!existsSync(join(dir, COMPOSED))) symlinkSync(DECOMPOSED, join(dir, COMPOSED));

  expect(fileSpecifier(join(dir, DECOMPOSED), join(dir, "manifest.mjs"))).toBe(`./${COMPOSED}`);
});

test.concurrent("where it does not, the manifest loads, and a note says to rename the file", async () => {
  const dir = project({
    [`lib/${DECOMPOSED}`]: classFile("Menu"),
    "main.mjs": `${OPEN} console.log(di.keys().join());`,
  });
  const { stderr } = await wirefold(dir, "manifest lib --out manifest.mjs");

  expect(await output(dir, ["main.mjs"])).toBe("Menu");
  expect(stderr.includes("Rename it")).toBe(!existsSync(join(dir, "lib", COMPOSED)));
});

test.concurrent(
  "a package that only NODE_PATH shows to the manifest, as under pnpm, is imported by its path",
  async () => {
    const store = "node_modules/.pnpm";
    const dir = project({
      "wirefold.config.json": `{ "libraries": ["${store}/plugin/node_modules/plugin/lib", "lib"] }`,
      [`${store}/plugin/node_modules/plugin/lib/greeter.js`]: `module.exports = Object.assign((shout) => shout("hi"), { dependencies: ["npm:shout"] });`,
      [`${store}/plugin/node_modules/shout/index.js`]: `module.exports = (text) => text.toUpperCase();`,
      "lib/halver.js": `module.exports = Object.assign((half) => half(8), { dependencies: ["npm:sums/half"] });`,
      "node_modules/sums/half.js": `module.exports = (number) => number / 2;`,
      "main.mjs": `${OPEN} console.log(di.create("greeter"), di.create("halver"));`,
    });
    const hoisted = join(dir, store, "node_modules");
    mkdirSync(hoisted);
    symlinkSync(join(dir, store, "plugin/node_modules/shout"), join(hoisted, "shout"), "junction");

    await wirefold(dir, "manifest --out manifest.mjs", { NODE_PATH: hoisted });

    expect(await output(dir, ["main.mjs"])).toBe("HI 4");
    expect(readFileSync(join(dir, "manifest.mjs"), "utf8")).toContain(`from "sums/half.js"`);
  },
);
