import { readFileSync } from "node:fs";
import { join } from "node:path";
import { output, project } from "../support/packed";
import { compile, program, tsconfig } from "./tools";

const NAMES = "Definition Entry Graph Injected Key Libraries Namespace Options Reference Scope Token Wiring";

/** Each link takes its type from the one before. */
function chain(length: number): string {
  const links = Array.from({ length }, (_, n) => {
    const [key, before] = [`k${n + 1}`, `k${n}`];
    return (
      [
        `.register("${key}", { dependencies: ["@${before}"], factory: (n) => n })`,
        `.register("${key}", { dependencies: { n: "@${before}" }, factory: async ({ n }) => n })`,
        `.register({ ${key}: { alias: "${before}" } })`,
      ][n % 10] ?? `.register("${key}", { alias: "${before}" })`
    );
  });
  return `import Container from "wirefold";
    import { typeOf } from "./expect.js";
    const di = new Container().register("k0", { value: 0 })${links.join("\n")};
    typeOf(di.create("k${length}")).is<number>();
    // @ts-expect-error: a key added twice
    di.register("k1", { value: 0 });`;
}

function programsIn(folder: string, type: string): Record<string, string> {
  const names = ["expect.ts", "untyped.ts", "register.ts", "classes.ts", "decorated.ts"];
  return {
    ...Object.fromEntries(names.map((name) => [`${folder}/${name}`, program(name)])),
    [`${folder}/package.json`]: JSON.stringify({ type }),
    [`${folder}/names.ts`]: `export type { Container, WiringError, ${NAMES.split(" ").join()} } from "wirefold";`,
  };
}

let dir: string;
let errors: Record<"node" | "browser", string[]>;

beforeAll(async () => {
  dir = project(
    {
      ...programsIn("commonjs", "commonjs"),
      ...programsIn("module", "module"),
      "module/chain.ts": chain(200),
      "commonjs/required.ts": `import Container = require("wirefold");
        export const scope: Container.Scope = new Container().scope();
        export const clock = Container.token<Date>("clock");`,
      "emitter.mts": `import { EventEmitter, once } from "node:events";
        import Container from "wirefold";
        export const emitter: EventEmitter = new Container().register("a", { value: 1 }).fork();
        export const ready = once(new Container(new URL("lib", import.meta.url)), "ready");`,
      "page.ts": `import Container from "wirefold";
        // @ts-expect-error: only Node has it
        new Container().fork().setMaxListeners(1);`,
      "node.json": tsconfig(
        { module: "node16", types: ["node"], skipLibCheck: true, declaration: true, outDir: "standard" },
        ["commonjs", "module", "emitter.mts"],
      ),
      "browser.json": tsconfig(
        {
          module: "esnext",
          moduleResolution: "bundler",
          customConditions: ["browser"],
          experimentalDecorators: true,
          exactOptionalPropertyTypes: true,
          declaration: true,
          outDir: "experimental",
        },
        ["page.ts", ...["untyped", "register", "decorated", "names"].map((name) => `module/${name}.ts`)],
      ),
      "standard/module/package.json": `{ "type": "module" }`,
      "experimental/package.json": `{ "type": "module" }`,
    },
    ["@types/node"],
  );
  const [node, browser] = await Promise.all([compile(dir, "node.json"), compile(dir, "browser.json")]);
  errors = { node, browser };
});

test("what must compile does, and what must not does not, from CommonJS and from ES modules", () => {
  expect(errors.node).toEqual([]);
});

test("the same holds for the browser's entry, without the types of Node", () => {
  expect(errors.browser).toEqual([]);
});

test.each([
  ["standard/commonjs", "__esDecorate"],
  ["standard/module", "__esDecorate"],
  ["experimental/module", "__decorate"],
])("@component wires a class as compiled to %s", async (folder, helper) => {
  expect(readFileSync(join(dir, folder, "decorated.js"), "utf8")).toContain(helper);
  expect(await output(dir, [`${folder}/decorated.js`])).toBe("07:00 UTC true");
});

test("the entries export no other types", () => {
  const listed = (file: string) =>
    [
      ...readFileSync(join(dir, "node_modules/wirefold/dist", file), "utf8").matchAll(
        /export type \{(.*?)\}/gs,
      ),
    ]
      .flatMap(([, names]) => names.match(/\w+/g))
      .sort()
      .join(" ");

  expect(listed("index.d.ts")).toBe(NAMES);
  expect(listed("types/public.d.ts")).toBe(NAMES);
});
