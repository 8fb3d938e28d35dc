// Prints one table of ratios. docs/performance.md explains the method.
//
//   npm run bench [hot | compiled | paths | cold | growth | types | the name of a row, such as inject ...]
import { execFileSync, execSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { compiledModules } from "./speed/compiled.mjs";
import { contenders } from "./speed/contenders.mjs";
import { writeLibrary, writeTypedLibrary, writeWiring } from "./speed/library.mjs";
import { paths } from "./speed/paths.mjs";

const ROUNDS = Number(process.env.ROUNDS ?? 3);
/** What a process does once is timed once, and so needs more rounds. */
const STARTS = ROUNDS * 3;
const wanted = process.argv.slice(2);

process.chdir(fileURLToPath(new URL(".", import.meta.url)));

// Other work on the machine only ever adds time.
const least = (values) => Math.min(...values);
const figure = (value) => Number(value.toPrecision(value < 10 ? 2 : 3)).toLocaleString("en");
const row = (...cells) => console.log(`| ${cells.join(" | ")} |`);

/** Runs each job in a process of its own, in turn, round after round. Gives each job's results by its name. */
function rounds(jobs, count) {
  const results = Object.fromEntries(Object.keys(jobs).map((name) => [name, []]));
  for (let round = 0; round < count; round++) {
    for (const [name, args] of round % 2 ? Object.entries(jobs).reverse() : Object.entries(jobs)) {
      results[name].push(JSON.parse(execFileSync(process.execPath, args.map(String), { encoding: "utf8" })));
    }
  }
  return results;
}

function fastest(jobs, count = ROUNDS) {
  return Object.fromEntries(
    Object.entries(rounds(jobs, count)).map(([name, values]) => [name, least(values)]),
  );
}

function within(work, ours, [name, theirs], target, unit, what = "time") {
  if (!(ours > 0 && theirs > 0)) throw new Error(`${work}: ${ours} and ${theirs} are not measurements`);
  const ratio = ours / theirs;
  const met = ratio <= target ? "yes" : "**no**";
  row(
    work,
    `${figure(ours)} ${unit}`,
    `${name}: ${figure(theirs)} ${unit}`,
    `${ratio.toFixed(2)}× the ${what}`,
    `≤ ${target}×`,
    met,
  );
}

function ahead(work, ours, [name, theirs], target, unit) {
  const ratio = theirs / ours;
  const met = ratio >= target ? "yes" : "**no**";
  row(
    work,
    `${figure(ours)} ${unit}`,
    `${name}: ${figure(theirs)} ${unit}`,
    `${ratio.toFixed(2)}× as fast`,
    `≥ ${target}×`,
    met,
  );
}

const HOT = {
  singleton: ["a built singleton"],
  transient: ["a transient with no dependencies"],
  service: ["a transient with three singletons", 3],
  tree: ["a tree of 121 transients", 10],
  keys: ["200 keys in turn", 2],
  request: ["a scope and three scoped classes", 3],
};

/** Nanoseconds by scenario and contender, for the table that follows the ratios. */
const times = {};

const isOurs = (name) => /^(wirefold|hand)/.test(name);
const generates = (name) => name.includes("generating");
const hotJobs = (names, ...args) =>
  Object.fromEntries(names.map((name) => [name, ["speed/hot.mjs", name, ...args]]));

/** The fastest variant of each contender, the fastest first. */
function byContender(variants) {
  const sorted = Object.entries(variants).sort((a, b) => a[1] - b[1]);
  const named = sorted.map(([variant, time]) => [variant.split("/")[0], time]);
  return named.filter(([name], place) => named.findIndex(([other]) => other === name) === place);
}

function compiledCalls(scenario) {
  const time = fastest(hotJobs(["hand-written", ...Object.keys(compiledModules)], scenario));
  for (const name of Object.keys(compiledModules)) {
    within(`${HOT[scenario][0]}, ${name}`, time[name], ["hand-written", time["hand-written"]], 1.2, "ns");
  }
}

function hot(scenario) {
  const [work, target] = HOT[scenario];
  // One short round of all the peers shows which of them are worth the full rounds.
  const all = Object.keys(contenders);
  const trial = fastest(
    hotJobs(
      all.filter((name) => !isOurs(name)),
      scenario,
      200,
    ),
    1,
  );
  const ranked = Object.keys(trial).sort((a, b) => trial[a] - trial[b]);
  const finalists = new Set([
    ...all.filter(isOurs),
    ...ranked.slice(0, 2),
    ranked.find((name) => !generates(name)),
  ]);
  const ranking = byContender({ ...trial, ...fastest(hotJobs([...finalists], scenario)) });
  const best = (times[scenario] = Object.fromEntries(ranking));
  const peers = ranking.filter(([name]) => !isOurs(name));
  if (!target) return within(work, best.wirefold, ["hand-written", best["hand-written"]], 1.5, "ns");
  ahead(work, best.wirefold, peers[0], target, "ns");
  ahead(
    "… with `compile: false`",
    best["wirefold, compile: false"],
    peers.find(([name]) => !generates(name)),
    1,
    "ns",
  );
}

function besideOurOwn(work, ours, theirs) {
  const time = fastest({
    ours: ["speed/hot.mjs", "wirefold", ours],
    theirs: ["speed/hot.mjs", "wirefold", theirs],
  });
  within(work, time.ours, [theirs, time.theirs], 2, "ns");
}

function path(name) {
  const { work, target, by } = paths[name];
  const ranking = byContender(fastest(hotJobs(Object.keys(by), name, 400)));
  const { wirefold, awilix } = Object.fromEntries(ranking);
  const peer = ranking.find(([other]) => !isOurs(other));
  if (target) ahead(work, wirefold, ["awilix", awilix], target, "ns");
  if (!target || peer[0] !== "awilix") {
    ahead(target ? "… and the fastest peer" : work, wirefold, peer, 1, "ns");
  }
}

function fastify() {
  const names = ["wirefold", "@fastify/awilix", "no container"];
  const time = fastest(Object.fromEntries(names.map((name) => [name, ["speed/fastify.mjs", name]])));
  ahead("a Fastify request, in CPU time", time.wirefold, [names[1], time[names[1]]], 1, "µs");
  within("… and with no container", time.wirefold, ["by hand", time[names[2]]], 1.5, "µs");
}

function cold(libraries, scratch) {
  for (const [total, dir] of Object.entries(libraries)) {
    const job = (name, library = dir) => ["speed/cold.cjs", name, library, total];
    const jobs = { eager: job("eager"), awilix: job("awilix"), require: job("require") };
    if (total >= 10_000) {
      jobs.lazy = job("lazy");
      jobs.undeclared = job(
        "lazy, undeclared",
        writeLibrary(join(scratch, "undeclared"), total, "undeclared"),
      );
    }
    const time = fastest(jobs, STARTS);
    const files = `${figure(Number(total))} files`;
    ahead(`cold start, ${files}`, time.eager, ["awilix", time.awilix], 1, "ms");
    within(`cold start, ${files}`, time.eager, ["requiring them", time.require], 1.25, "ms");
    if (!jobs.lazy) continue;
    ahead(`lazy cold start, 20 of ${files}`, time.lazy, ["awilix", time.awilix], 50, "ms");
    ahead("… of files with no wiring", time.undeclared, ["awilix", time.awilix], 50, "ms");
  }
}

function coldModules(scratch) {
  const dir = writeLibrary(join(scratch, "modules"), 1000, "module");
  writeWiring(`${dir}-by-hand.mjs`, dir, 1000);
  execFileSync(process.execPath, ["../dist/cli/main.js", "compile", dir, "--out", `${dir}-compiled.mjs`]);
  const names = ["wirefold", "awilix", "compiled", "by hand"];
  const time = fastest(
    Object.fromEntries(names.map((name) => [name, ["speed/cold.mjs", name, dir]])),
    STARTS,
  );
  ahead("cold start, 1,000 ES modules", time.wirefold, ["awilix", time.awilix], 1, "ms");
  within("… from a compiled module", time.compiled, ["by hand", time["by hand"]], 1.2, "ms");
}

function growth(libraries) {
  const sizes = {
    scan: 1000,
    register: 1000,
    fork: 1000,
    check: 1000,
    start: 1000,
    dispose: 1000,
    layers: 100,
    namespace: 500,
  };
  for (const [operation, small] of Object.entries(sizes)) {
    const job = (size) => [
      "--expose-gc",
      "--no-flush-bytecode",
      "speed/growth.cjs",
      operation,
      size,
      libraries[size],
    ];
    const results = rounds({ small: job(small), large: job(small * 10) }, STARTS);
    const of = (size, field) => least(results[size].map((result) => result[field]));
    const work = `${operation === "fork" ? "1,000 forks" : operation}, ${figure(small * 10)}`;
    within(work, of("large", "ms"), [figure(small), of("small", "ms")], 12, "ms");
    // Disposal only frees memory.
    if (operation === "dispose") continue;
    const [large, base] = ["large", "small"].map((size) => of(size, "bytes") / 1024);
    within("… its heap", large, [figure(small), base], 12, "kB", "memory");
  }
}

function types(scratch) {
  const job = (how, total, form) => {
    const dir = writeTypedLibrary(join(scratch, `${how}-${total}-${!!form.compiled}`), total, form);
    return ["--expose-gc", ...(form.compiled ? [] : ["--import", "tsx"]), "speed/typed.cjs", how, dir, total];
  };
  const jobs = {
    typed: job("types", 1000, {}),
    declared: job("dependencies", 1000, { declared: true }),
    small: job("types", 1000, { compiled: true }),
    large: job("types", 10_000, { compiled: true }),
  };
  // The first round fills tsx's cache.
  const results = rounds(jobs, ROUNDS + 1);
  const of = (name, field) => least(results[name].map((result) => result[field]));
  within(
    "start by type under tsx, 1,000",
    of("typed", "ms"),
    ["`dependencies`", of("declared", "ms")],
    2,
    "ms",
  );
  within("start by type, compiled, 10,000", of("large", "ms"), ["1,000", of("small", "ms")], 12, "ms");
  within(
    "… its heap",
    of("large", "bytes") / 1024,
    ["1,000", of("small", "bytes") / 1024],
    12,
    "kB",
    "memory",
  );
}

const scratch = mkdtempSync(join(tmpdir(), "wirefold-bench-"));
let written;
const libraries = () =>
  (written ??= Object.fromEntries(
    [1000, 10_000].map((total) => [total, writeLibrary(join(scratch, `${total}`), total)]),
  ));
const each = (table, measure) =>
  Object.fromEntries(Object.keys(table).map((name) => [name, () => measure(name)]));

/** The rows by name, in their parts. */
const PARTS = {
  hot: {
    ...each(HOT, hot),
    new: () => besideOurOwn("`new` on an injected constructor", "injected new", "plain new"),
    built: () => besideOurOwn("`createAsync`, all built", "createAsync", "async create"),
  },
  compiled: each(HOT, compiledCalls),
  paths: { ...each(paths, path), fastify },
  cold: { commonjs: () => cold(libraries(), scratch), modules: () => coldModules(scratch) },
  growth: { growth: () => growth(libraries()) },
  types: { types: () => types(scratch) },
};

try {
  const rows = Object.entries(PARTS).flatMap(([part, inside]) =>
    Object.entries(inside).map(([name, measure]) => ({ names: [part, name], measure })),
  );
  const known = new Set(rows.flatMap(({ names }) => names));
  const unknown = wanted.find((name) => !known.has(name));
  if (unknown) {
    console.error(`There is no part or row "${unknown}". Use ${[...known].join(", ")}.`);
    process.exitCode = 2;
  } else {
    execSync("npm ci --ignore-scripts --no-audit --no-fund", { stdio: ["ignore", "ignore", "inherit"] });
    console.log(
      `Node ${process.version}, ${cpus().length} × ${cpus()[0].model}, fastest of ${ROUNDS} rounds\n`,
    );
    row("work", "wirefold", "against", "ratio", "target", "met");
    row(...Array(6).fill("---"));
    for (const { names, measure } of rows) {
      if (!wanted.length || names.some((name) => wanted.includes(name))) measure();
    }
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}

if (Object.keys(times).length) {
  console.log();
  row("ns a call", ...Object.keys(times));
  row(...Array(Object.keys(times).length + 1).fill("---"));
  for (const name of new Set(Object.keys(contenders).map((variant) => variant.split("/")[0]))) {
    row(name, ...Object.values(times).map((best) => figure(best[name])));
  }
}
