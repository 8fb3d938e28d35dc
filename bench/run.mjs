// `npm run bench [hot] [cold] [growth] [types]`: prints one table of ratios. docs/performance.md explains the method.
import { execFileSync, execSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { contenders } from "./speed/contenders.mjs";
import { writeLibrary, writeTypedLibrary } from "./speed/library.mjs";

const ROUNDS = Number(process.env.ROUNDS ?? 3);
/** What a process does once is timed once, and so needs more rounds. */
const STARTS = ROUNDS * 3;
const parts = process.argv.length > 2 ? process.argv.slice(2) : ["hot", "cold", "growth", "types"];

process.chdir(fileURLToPath(new URL(".", import.meta.url)));
execSync("npm ci --ignore-scripts --no-audit --no-fund", { stdio: ["ignore", "ignore", "inherit"] });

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

function hot() {
  for (const [scenario, [work, target]] of Object.entries(HOT)) {
    const jobs = Object.keys(contenders).map((name) => [name, ["speed/hot.mjs", name, scenario]]);
    const best = (times[scenario] = {});
    for (const [variant, time] of Object.entries(fastest(Object.fromEntries(jobs)))) {
      const [name] = variant.split("/");
      best[name] = Math.min(best[name] ?? Infinity, time);
    }
    const peers = Object.entries(best).filter(([name]) => !/^(wirefold|hand)/.test(name));
    peers.sort((a, b) => a[1] - b[1]);
    if (!target) within(work, best.wirefold, ["hand-written", best["hand-written"]], 1.5, "ns");
    else {
      ahead(work, best.wirefold, peers[0], target, "ns");
      const withoutCode = peers.find(([name]) => !name.includes("generating"));
      ahead("… with `compile: false`", best["wirefold, compile: false"], withoutCode, 1, "ns");
    }
  }
  for (const [work, ours, theirs] of [
    ["`new` on an injected constructor", "injected new", "plain new"],
    ["`createAsync`, all built", "createAsync", "async create"],
  ]) {
    const time = fastest({
      ours: ["speed/hot.mjs", "wirefold", ours],
      theirs: ["speed/hot.mjs", "wirefold", theirs],
    });
    within(work, time.ours, [theirs, time.theirs], 2, "ns");
  }
}

function cold(libraries) {
  for (const [total, dir] of Object.entries(libraries)) {
    const names = ["eager", "awilix", "require", "lazy"];
    const time = fastest(
      Object.fromEntries(names.map((name) => [name, ["speed/cold.cjs", name, dir, total]])),
      STARTS,
    );
    const files = `${figure(Number(total))} files`;
    ahead(`cold start, ${files}`, time.eager, ["awilix", time.awilix], 1, "ms");
    if (total < 10_000) continue;
    within(`cold start, ${files}`, time.eager, ["requiring them", time.require], 1.25, "ms");
    ahead(`lazy cold start, 20 of ${files}`, time.lazy, ["awilix", time.awilix], 50, "ms");
  }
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
try {
  console.log(
    `Node ${process.version}, ${cpus().length} × ${cpus()[0].model}, fastest of ${ROUNDS} rounds\n`,
  );
  row("work", "wirefold", "against", "ratio", "target", "met");
  row(...Array(6).fill("---"));
  if (parts.includes("hot")) hot();
  const libraries = Object.fromEntries(
    [1000, 10_000].map((total) => [total, writeLibrary(join(scratch, `${total}`), total)]),
  );
  if (parts.includes("cold")) cold(libraries);
  if (parts.includes("growth")) growth(libraries);
  if (parts.includes("types")) types(scratch);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}

if (parts.includes("hot")) {
  console.log();
  row("ns a call", ...Object.keys(times));
  row(...Array(Object.keys(times).length + 1).fill("---"));
  for (const name of Object.keys(times.singleton)) {
    row(name, ...Object.values(times).map((best) => figure(best[name])));
  }
}
