import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import ts from "typescript-eslint";

const COMMONJS = ["require", "module", "exports", "__dirname", "__filename"];
const NODE_GLOBALS = [...COMMONJS, "process", "Buffer", "global", "setImmediate", "clearImmediate"];
const NO_NODE = "The core runs in browsers: ask the Host for what only Node has.";

/** Keeps Node out of `files`, and lets them import only what matches `allowed`, and types from src/types. */
function core(files, allowed, message) {
  const types = String.raw`(?:\.\.?/)+types/[\w-]+\.js`;
  return {
    files,
    rules: {
      "no-restricted-imports": [
        "error",
        {
          patterns: [
            { regex: String.raw`^(?!(${allowed})\.js$|${types}$)`, message },
            { regex: `^${types}$`, allowTypeImports: true, message: "Import only types from src/types." },
          ],
        },
      ],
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
  globalIgnores(["**/dist", "coverage", ".ci/cache", "fixtures/babel"]),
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
  // The rule does not see that JSX reads a variable called React.
  { files: ["**/*.{jsx,tsx}"], rules: { "no-useless-assignment": "off" } },
  core(
    ["src/registry/**"],
    String.raw`(\.|\.\.(?!/(resolve|scan|container)))(/[\w-]+)+`,
    "src/registry imports only its own files.",
  ),
  core(
    ["src/resolve/**"],
    String.raw`(\.|\.\./registry)(/[\w-]+)+`,
    "src/resolve imports only its own files and src/registry.",
  ),
  core(
    ["src/container.ts"],
    String.raw`\./(registry|resolve)(/[\w-]+)+`,
    "src/container.ts imports only src/registry and src/resolve.",
  ),
);
