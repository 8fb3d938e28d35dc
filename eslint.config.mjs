import { dirname, join, relative, resolve, sep } from "node:path";
import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import ts from "typescript-eslint";

const COMMONJS = ["require", "module", "exports", "__dirname", "__filename"];
const NODE_GLOBALS = [...COMMONJS, "process", "Buffer", "global", "setImmediate", "clearImmediate"];
const NO_NODE = "The core runs in browsers: ask the Host for what only Node has.";

/** The folders of the core, in the order of a request. Each may import only itself and those before it. */
const LAYERS = ["registry", "link", "plan", "build", "hot", "request", "features"];

const SOURCE = join(import.meta.dirname, "src");

/** Goes by where an import leads and not by how it is spelt, since the layers have folders of their own. */
const layers = {
  meta: { schema: [{ type: "array" }] },
  create(context) {
    const [allowed] = context.options;
    const check = ({ source, importKind, exportKind }) => {
      if (!source) return;
      const target = resolve(dirname(context.filename), source.value);
      const [folder] = source.value.startsWith(".") ? relative(SOURCE, target).split(sep) : [];
      if (allowed.includes(folder) || (folder === "types" && (importKind ?? exportKind) === "type")) return;
      const message = `This layer imports only ${allowed.join(", ")}, and types from src/types.`;
      context.report({ node: source, message });
    };
    return { ImportDeclaration: check, ExportNamedDeclaration: check, ExportAllDeclaration: check };
  },
};

const plugin = { rules: { "no-restricted-layers": layers } };

/** Keeps Node out of `files`, and lets them import only from the `allowed` layers. */
function core(files, allowed) {
  const message = "The core imports statically, so that its layers can be checked.";
  return {
    files: [files],
    plugins: { core: plugin },
    rules: {
      "core/no-restricted-layers": ["error", allowed],
      "no-restricted-globals": ["error", ...NODE_GLOBALS.map((name) => ({ name, message: NO_NODE }))],
      "no-restricted-properties": [
        "error",
        ...NODE_GLOBALS.map((property) => ({ object: "globalThis", property, message: NO_NODE })),
      ],
      "no-restricted-syntax": [
        "error",
        { selector: "ImportExpression, TSImportType, TSImportEqualsDeclaration", message },
        {
          selector: "TSQualifiedName[left.name='NodeJS'], TSTypeReference[typeName.name='Buffer']",
          message: NO_NODE,
        },
      ],
    },
  };
}

export default defineConfig(
  globalIgnores([
    "**/dist",
    "coverage",
    ".ci/cache",
    "fixtures/babel",
    "fixtures/compiled/wiring.mjs",
    "fixtures/released/manifest*",
  ]),
  js.configs.recommended,
  ts.configs.recommended,
  {
    rules: {
      curly: ["error", "multi-line"],
      // Optional libraries are required where they are used, so that a program pays only for its features.
      "@typescript-eslint/no-require-imports": "off",
      "@typescript-eslint/no-unused-vars": [
        "error",
        { argsIgnorePattern: "^_", varsIgnorePattern: "^_", ignoreRestSiblings: true },
      ],
    },
  },
  {
    files: ["**/*.{js,cjs,mjs,jsx}"],
    languageOptions: {
      parserOptions: { ecmaFeatures: { jsx: true } },
      globals: Object.fromEntries(
        [...Object.getOwnPropertyNames(globalThis), ...COMMONJS, "document", "window"].map((name) => [
          name,
          "readonly",
        ]),
      ),
    },
  },
  { files: ["test/**"], rules: { "@typescript-eslint/no-explicit-any": "off" } },
  // This is text for compiled modules, which is written to be short and to pass users' compilers.
  {
    files: ["src/cli/compile/runtime/**"],
    rules: {
      curly: "off",
      "no-empty": "off",
      "no-async-promise-executor": "off",
      "@typescript-eslint/no-empty-object-type": "off",
      "@typescript-eslint/no-explicit-any": "off",
      "@typescript-eslint/no-unsafe-function-type": "off",
      "@typescript-eslint/no-unused-vars": ["error", { args: "none" }],
    },
  },
  // The rule does not see that JSX reads a variable called React.
  { files: ["**/*.{jsx,tsx}"], rules: { "no-useless-assignment": "off" } },
  ...LAYERS.map((layer, position) => core(`src/${layer}/**`, LAYERS.slice(0, position + 1))),
  core("src/container.ts", LAYERS),
);
