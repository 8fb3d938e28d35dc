import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import fc from "fast-check";
import Container from "../../src";
import BrowserContainer from "../../src/browser";
import { writeManifest } from "../../src/cli/manifest/write";
import { openTarget } from "../../src/cli/target";
import { library } from "../support/library";

const file = fc.record({
  library: fc.constantFrom("one", "two", "mounted"),
  folder: fc.constantFrom("", "a/", "a/b/", "grouped/"),
  style: fc.constantFrom("whole", "named", "compiled"),
  shape: fc.constantFrom("class", "arrow", "function"),
  namedLikeKey: fc.boolean(),
  singleton: fc.boolean(),
  tagged: fc.boolean(),
  inferred: fc.boolean(),
  needs: fc.array(fc.tuple(fc.nat(), fc.constantFrom("@/", "@/", "/", "@", "lazy", "#", "folder", "$")), {
    maxLength: 3,
  }),
});
type File = typeof file extends fc.Arbitrary<infer T> ? T : never;

const prefixOf = ({ library, folder }: File) => (library === "mounted" ? "m/" : "") + folder;

function textOf(spec: File, position: number, all: File[]): string {
  const name = `${spec.shape === "class" ? "P" : "p"}art${position}`;
  // Mostly earlier files, so that most graphs can be built. Tags and folders still bring cycles.
  const needs = position ? spec.needs.map(([pick, how]) => ({ other: pick % position, how })) : [];
  const dependencies = needs.map(({ other, how }) => {
    const key = `${prefixOf(all[other])}part${other}`;
    const forms: any = {
      lazy: { lazy: `@/${key}` },
      "#": "#tag",
      folder: "@a/b?",
      $: "$size",
      "@": `@${all[other].folder}part${other}?`,
    };
    return forms[how] ?? how + key;
  });
  const names = [...new Set(needs.map(({ other }) => `part${other}`))];
  const parameters = spec.inferred ? names.join() : "...got";
  const made = `{ id: ${position}, order: globalThis.built.push(${position}), got: ${spec.inferred ? `[${names}]` : "got"} }`;
  const code = {
    class: `class ${name} { constructor(${parameters}) { Object.assign(this, ${made}); } }`,
    arrow: `const ${name} = (${parameters}) => (${made});`,
    function: `function ${name}(${parameters}) { Object.assign(this, ${made}); }`,
  }[spec.shape];
  const wiring = JSON.stringify({
    ...(spec.inferred ? { infer: "names" } : { dependencies }),
    ...(spec.singleton && { singleton: true }),
    ...(spec.tagged && { tags: ["tag"] }),
  });
  const exports = {
    whole: `module.exports = ${name}; ${name}.wiring = ${wiring};`,
    named: `module.exports = { ${spec.namedLikeKey ? name : `default: ${name}`}, wiring: ${wiring} };`,
    compiled: `exports.__esModule = true; exports.default = ${name}; exports.wiring = ${wiring};`,
  }[spec.style];
  return `${code}\n${exports}`;
}

/** What each key gives, or the code of its error, and the order in which everything was built. */
async function behaviourOf(di: any) {
  const built = ((globalThis as any).built = []);
  const made = [];
  for (const key of di.keys()) {
    made.push([key, await di.createAsync(key).then(JSON.stringify, ({ code, chain }: any) => [code, chain])]);
  }
  return { made, built, graph: di.graph().components.map(({ file, ...rest }: any) => rest) };
}

test("a minified manifest builds the same graph in the same order as the scan", async () => {
  let builds = 0;
  const property = fc.asyncProperty(
    fc.array(file, { minLength: 3, maxLength: 10 }),
    fc.boolean(),
    async (files, lazy) => {
      const dir = library({
        "config.json": JSON.stringify({
          libraries: ["one", { dir: "mounted", as: "m" }, "two"],
          parameters: { size: 3 },
          groups: { grouped: { match: "grouped/**", lifetime: "singleton", tags: ["tag"] } },
        }),
        ...Object.fromEntries(["one", "two", "mounted"].map((name) => [`${name}/helper.js`, ""])),
        ...Object.fromEntries(
          files.map((spec, position) => [
            `${spec.library}/${spec.folder}${spec.namedLikeKey ? "part" : "file"}${position}.js`,
            textOf(spec, position, files),
          ]),
        ),
      });
      const [config, out] = [join(dir, "config.json"), join(dir, "manifest.mjs")];
      // In this process, since a child for each library would take too long.
      writeFileSync(out, (await writeManifest(await openTarget(config), { file: out, lazy })).text);
      const [bundle] = buildSync({
        entryPoints: [out],
        bundle: true,
        minify: true,
        globalName: "bundle",
        write: false,
      }).outputFiles;
      const { default: manifest, options } = new Function(`${bundle.text}; return bundle;`)();

      const scanned = await behaviourOf(new Container([], { config }));
      expect(await behaviourOf(new BrowserContainer(manifest, options))).toEqual(scanned);
      builds += scanned.built.length;
    },
  );

  await fc.assert(property, { seed: 5, numRuns: 40 });
  expect(builds).toBeGreaterThan(100);
});

test("a minified manifest keeps what a cradle's names say, so that a browser awaits them too", async () => {
  const dir = library({
    "config.json": JSON.stringify({ libraries: ["lib"], defaults: { infer: "cradle" } }),
    "lib/db/pool.js": "module.exports = async function pool() { return 'open'; };",
    "lib/app.js":
      "module.exports = class App { constructor({ db: { pool }, size = 2 }) { this.got = [pool, size]; } };",
    "lib/free.js": "module.exports = function free(cradle) { return 'app' in cradle; };",
  });
  const [config, out] = [join(dir, "config.json"), join(dir, "manifest.mjs")];
  writeFileSync(out, (await writeManifest(await openTarget(config), { file: out, lazy: false })).text);
  const options = { entryPoints: [out], bundle: true, minify: true, globalName: "bundle", write: false };
  const bundle = new Function(`${buildSync(options).outputFiles![0].text}; return bundle;`)();
  const di: any = new BrowserContainer(bundle.default, bundle.options);

  expect([(await di.createAsync("App")).got, di.create("free")]).toEqual([["open", 2], true]);
});
