// Decides what `require("wirefold")` loads. V8 has to read all the code of a file, used or not, and that is most of the
// time which loading takes. So the features that many programs never use lie in files of their own, called parts, and
// each is required when one of its functions is first called. The source knows nothing of this, since browsers share it.
import { parseSync, Visitor } from "rolldown/utils";
import { sourceOf } from "./entries.mjs";

/** Always loaded: dist/container.js, which `wirefold/core` shares, and dist/wirefold.js, which needs Node. */
export const START_UP = ["container", "wirefold"];

/**
 * Each part has these modules, and whatever a start-up reaches only through them. Resolvers, error messages and disposal
 * are in no part: they have to work in a process that can no longer open a file.
 */
const PARTS = {
  starting: ["features/lifecycle/start", "features/check", "features/report"],
  changing: [
    "features/changes/overrides",
    "features/changes/register",
    "features/changes/remove",
    "features/changes/settings",
    "features/pinning",
    "registry/components/definitions",
  ],
  watching: ["features/watch"],
  injecting: [
    "features/cradle",
    "features/invoke",
    "request/inject",
    "request/constructors",
    "link/properties",
  ],
  "given-modules": ["registry/libraries/modules", "registry/libraries/classes"],
  // Every `start()` looks for slips, but needs these only once it has a suspect.
  "slip-details": ["scan/slips/messages", "scan/slips/outline", "scan/slips/optional"],
  importing: ["scan/loading/direct", "scan/loading/stall"],
  "scan-options": ["scan/finding/globs", "scan/classes", "scan/namesakes"],
};

/** The modules that `roots` import, at any depth, without entering those in `avoided`. */
function reachedFrom(roots, graph, avoided = []) {
  const reached = new Set(roots);
  for (const each of reached) {
    for (const next of graph.getModuleInfo(each)?.importedIds ?? []) {
      if (!avoided.includes(next)) reached.add(next);
    }
  }
  return reached;
}

function assignChunks(graph) {
  const parts = Object.entries(PARTS).map(([name, roots]) => [name, roots.map((root) => sourceOf(root))]);
  const allRoots = parts.flatMap(([, roots]) => roots);
  const inCore = reachedFrom([sourceOf("core")], graph);
  const chunks = new Map();
  for (const id of reachedFrom([sourceOf("index")], graph, allRoots)) {
    if (id !== sourceOf("index")) chunks.set(id, inCore.has(id) ? "container" : "wirefold");
  }
  for (const [name, roots] of parts) {
    const missing = roots.find((root) => !graph.getModuleInfo(root));
    if (missing) throw new Error(`The part ${name} lists ${missing}, which nothing imports.`);
    for (const id of reachedFrom(roots, graph, allRoots)) if (!chunks.has(id)) chunks.set(id, name);
  }
  return chunks;
}

/** Names each module's chunk. Left alone, the bundler would split by entry, and a start would open some twenty files. */
export function startUpChunks() {
  let chunks;
  return (id, graph) => (chunks ??= assignChunks(graph)).get(id) ?? null;
}

const EXPORT =
  /^Object\.defineProperty\(exports, "([\w$]+)", \{\s*enumerable: true,\s*get: function\(\) \{\s*return ([\w$]+);\s*\}\s*\}\);\n?/gm;

const variableOf = (chunk) => `require_${chunk.replaceAll("-", "_")}`;
const importOf = (chunk) =>
  new RegExp(`^(const ${variableOf(chunk)} = )?require\\("(?:[./]+)(?:chunks/)?${chunk}\\.js"\\);\\n`, "m");

/** Rolldown writes a getter for each export, which is slow to load and to call. Only a variable that changes needs one. */
function splitOffExports(code) {
  const changing = new Set();
  new Visitor({
    AssignmentExpression: ({ left }) => changing.add(left.name),
    UpdateExpression: ({ argument }) => changing.add(argument.name),
  }).visit(parseSync("chunk.js", code).program);
  const fields = [...code.matchAll(EXPORT)].map(([, name, local]) => {
    if (changing.has(local)) return `get ${name}() { return ${local}; }`;
    return name === local ? name : `${name}: ${local}`;
  });
  const body = code.replace(EXPORT, "");
  if (/^(exports\.|Object\.defineProperty\(exports)/m.test(body)) {
    throw new Error(
      "Rolldown writes the exports of a chunk in a new way. Update scripts/build/start-up.mjs.",
    );
  }
  return [body, fields];
}

/** Rolldown's helper for `import path from "node:path"` would be one more file to open. */
function withoutHelper(code) {
  const inlined = code.replace(
    /require_rolldown_runtime\.__toESM\((node_\w+)\)/g,
    "{ __proto__: $1, default: $1 }",
  );
  return inlined.includes("require_rolldown_runtime.")
    ? code
    : inlined.replace(importOf("rolldown-runtime"), "");
}

/**
 * Turns `require_starting.start` into a call of the part's loader. Where start-up code only passes a function on as it
 * loads, as in `{ cradle: cradleOf }`, it gets one that forwards the call, so that the part still waits.
 */
function callLoaders(code, isStartUp, functions) {
  const loaders = new Set(Object.keys(PARTS).map(variableOf));
  const uses = [];
  let depth = 0;
  const inside = [
    "FunctionDeclaration",
    "FunctionExpression",
    "ArrowFunctionExpression",
    "PropertyDefinition",
  ];
  new Visitor({
    ...Object.fromEntries(inside.map((type) => [type, () => depth++])),
    ...Object.fromEntries(inside.map((type) => [`${type}:exit`, () => depth--])),
    MemberExpression: (node) => loaders.has(node.object.name) && uses.push([node, isStartUp && !depth]),
  }).visit(parseSync("chunk.js", code).program);
  // From the end, so that the positions of those still to come stay right.
  return uses.reduceRight((text, [{ start, end, object, property }, isEarly]) => {
    const member = `(${object.name}()).${property.name}`;
    if (isEarly && (!functions.has(property.name) || text[end] === "(")) {
      throw new Error(
        `${property.name} is needed at start-up. Take its module out of PARTS in start-up.mjs.`,
      );
    }
    return text.slice(0, start) + (isEarly ? `((...args) => ${member}(...args))` : member) + text.slice(end);
  }, code);
}

/**
 * A part is a function that is handed the start-up files. If it required them, it would get second copies after
 * `jest.resetModules()`, whose errors and state are not those of the container that called it.
 */
export const loadPartsOnUse = {
  name: "load-parts-on-use",
  generateBundle(_options, bundle) {
    const names = Object.keys(PARTS);
    const codeOf = (name) => bundle[`chunks/${name}.js`].code;
    const needsNode = (name) =>
      Object.keys(bundle[`chunks/${name}.js`].modules).some((id) => id.startsWith(sourceOf("scan", "")));
    const hosts = new Map(names.map((name) => [name, needsNode(name) ? "wirefold" : "container"]));
    const functions = new Set(
      names.flatMap((name) => codeOf(name).match(/(?<=^(async )?function )[\w$]+/gm) ?? []),
    );

    for (const chunk of Object.values(bundle).filter(({ type }) => type === "chunk")) {
      const isStartUp = START_UP.some((name) => chunk.fileName === `${name}.js`);
      const isPart = names.some((name) => chunk.fileName === `chunks/${name}.js`);
      let code = chunk.code;
      if (names.some((name) => importOf(name).test(code))) code = callLoaders(code, isStartUp, functions);
      const toRoot = "../".repeat(chunk.fileName.split("/").length - 1) || "./";
      for (const [name, host] of hosts) {
        const from = isPart ? variableOf(host) : `require("${toRoot}${host}.js")`;
        const isOwn = chunk.fileName === `${host}.js`;
        const loader = `const ${variableOf(name)} = ${from}.${variableOf(name)};\n`;
        code = code.replace(importOf(name), (_line, isUsed) => (isUsed && !isOwn ? loader : ""));
      }
      if (isPart) {
        const [body, fields] = splitOffExports(
          START_UP.reduce((text, host) => text.replace(importOf(host), ""), code),
        );
        // The brackets make V8 compile the function at once, and not read it twice.
        code = `module.exports = (function (${START_UP.map(variableOf).join(", ")}) {\n${body}return { ${fields.join(", ")} };\n});\n`;
      } else if (isStartUp) {
        const [body, fields] = splitOffExports(withoutHelper(code));
        const own = names.filter((name) => hosts.get(name) === chunk.name);
        const given = chunk.name === "container" ? "module.exports" : "require_container, module.exports";
        const loaders = own.map((name) => {
          const loaded = `${variableOf(name)}_loaded`;
          return `var ${loaded};\nfunction ${variableOf(name)}() {\n\treturn ${loaded} ??= require("./chunks/${name}.js")(${given});\n}\n`;
        });
        code = `${body}${loaders.join("")}module.exports = { ${[...fields, ...own.map(variableOf)].join(", ")} };\n`;
      }
      chunk.code = code;
    }
  },
};
