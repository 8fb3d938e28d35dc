// Random graphs, faults, requests and orders of completion. Jest fails a test that leaves a rejection unhandled.
// WIREFOLD_RUNS=20000 tries more of them.
import fc from "fast-check";
import { container, deferred, idle, notes } from "../support/journal";

const place = fc.nat(7);
const timing = fc.constantFrom("sync", "async");

const components = fc.array(
  fc.record({
    // Only the last two kinds may reach something scoped, so that nothing is captive.
    lifetime: fc.constantFrom("singleton", "singleton", "transient", "scoped", "transient in scope"),
    made: fc.constantFrom("class", "factory", "async factory"),
    init: fc.option(timing, { freq: 3 }),
    dispose: timing,
    fault: fc.option(fc.constantFrom("make", "init", "dispose"), { freq: 2 }),
    faultsOnce: fc.boolean(),
    edges: fc.array(fc.tuple(fc.constantFrom("instance", "instance", "constructor", "lazy"), place), {
      maxLength: 3,
    }),
  }),
  { minLength: 1, maxLength: 8, size: "max" },
);

const moves = fc.array(
  fc.record({
    call: fc.oneof(
      { weight: 6, arbitrary: fc.constant("complete") },
      { weight: 6, arbitrary: fc.constantFrom("createAsync", "createAsync", "create", "callBack") },
      {
        weight: 2,
        arbitrary: fc.constantFrom("start", "start", "start", "disposeScope", "disposeScope", "dispose"),
      },
    ),
    which: place,
    where: fc.nat(2),
    // The next move comes after so many microtasks, or when all is idle.
    ticks: fc.option(fc.nat(12), { freq: 3 }),
  }),
  { minLength: 1, maxLength: 24, size: "max" },
);

/** Drops the edges that would make a cycle of instances or a captive. */
function sound(specs) {
  const inScope = (n) => specs[n].lifetime.includes("scope");
  return specs.map((spec, from) => ({
    ...spec,
    inScope: inScope(from),
    lifetime: spec.lifetime.split(" ")[0],
    edges: spec.edges
      .map(([how, to]) => [how, to % (how === "instance" ? from || 1 : specs.length)])
      .filter(
        ([how, to]) => (how !== "instance" || to < from) && (how === "lazy" || inScope(from) || !inScope(to)),
      ),
  }));
}

function reaches(specs, from, goal) {
  const seen = new Set([from]);
  for (const n of seen) for (const [, to] of specs[n].edges) seen.add(to);
  return seen.has(goal);
}

async function play(specs, script, compile) {
  const instances: any[] = [];
  const pending: (() => void)[] = [];
  const faults = new Map<Error, { n: number; phase: string }>();
  const wrongs: string[] = [];
  const outcomes: any[] = [];
  let clock = 0;
  let starts = 0;
  // What is asked for during a start that fails may hold singletons which that start then disposes.
  let mayHoldUndone = false;

  /** Throws or rejects if this is where the component has its fault, and otherwise calls `succeed`. */
  function act(n, phase, isAsync, succeed, end = () => {}) {
    const attempt = () => {
      end();
      const isSpent = specs[n].faultsOnce && [...faults.values()].some((fault) => fault.n === n);
      if (specs[n].fault !== phase || isSpent) return succeed();
      const error = new Error(`${phase} c${n}`);
      faults.set(error, { n, phase });
      throw error;
    };
    if (!isAsync) return attempt();
    const { promise, resolve, reject } = deferred();
    pending.push(() => {
      try {
        resolve(attempt());
      } catch (error) {
        reject(error);
      }
    });
    return promise;
  }

  function define(spec, n) {
    class Instance {
      n = n;
      ready = !spec.init;
      disposals = 0;
      disposedAt?: number;
      endedAt?: number;
      callBacks;
      held;
      constructor(...args) {
        this.held = args.filter((arg) => typeof arg === "object");
        this.callBacks = args.filter((arg) => typeof arg === "function");
        if (this.held.some(({ ready }) => !ready)) wrongs.push(`c${n} received something unfinished`);
        if (spec.made !== "async factory") act(n, "make", false, () => instances.push(this));
      }
      open() {
        return act(n, "init", spec.init === "async", () => (this.ready = true));
      }
      close() {
        this.disposals++;
        this.disposedAt = ++clock;
        return act(
          n,
          "dispose",
          spec.dispose === "async",
          () => {},
          () => void (this.endedAt = ++clock),
        );
      }
    }
    const factory = (...args) => {
      const instance = new Instance(...args);
      return spec.made === "factory"
        ? instance
        : act(n, "make", true, () => (instances.push(instance), instance));
    };
    return {
      ...(spec.made === "class" ? { class: Instance } : { factory }),
      lifetime: spec.lifetime,
      init: spec.init ? "open" : undefined,
      dispose: "close",
      dependencies: spec.edges.map(
        ([how, to]) => ({ instance: `@c${to}`, constructor: `c${to}`, lazy: { lazy: `@c${to}` } })[how],
      ),
    };
  }

  const di = container(Object.fromEntries(specs.map((spec, n) => [`c${n}`, define(spec, n)])), { compile });
  const scopes = [di.scope(), di.scope()];
  const record = (call, action) => {
    const outcome: any = { call, state: "pending" };
    outcomes.push(outcome);
    return (async () => action())().then(
      (value) => Object.assign(outcome, { state: "fulfilled", value, wasReady: value?.ready }),
      (error) => Object.assign(outcome, { state: "rejected", error }),
    );
  };

  for (const { call, which, where, ticks } of script) {
    const n = which % specs.length;
    const from = specs[n].inScope ? scopes[where % 2] : (scopes[where] ?? di);
    if (call === "complete") pending.splice(which % (pending.length || 1), 1)[0]?.();
    else if (call === "dispose") void record(call, () => di.dispose());
    else if (call === "disposeScope") void record(call, () => scopes[where % 2].dispose());
    else if (call === "start") {
      starts++;
      void record(call, () => di.start()).then(() => starts--);
    } else {
      mayHoldUndone ||= starts > 0;
      const callBacks = instances.flatMap((instance) => instance.callBacks);
      if (call !== "callBack") void record(call, () => from[call](`c${n}`));
      else if (callBacks.length) void record(call, callBacks[which % callBacks.length]);
    }
    if (ticks === null) await idle();
    else for (let tick = 0; tick < ticks; tick++) await undefined;
  }

  const lastDisposalAt = starts ? Infinity : clock;
  void record("dispose", () => di.dispose());
  for (await idle(); pending.length; await idle()) pending.splice(script.length % pending.length, 1)[0]();

  mayHoldUndone &&= outcomes.some(({ call, state }) => call === "start" && state === "rejected");
  return { instances, faults, wrongs, outcomes, lastDisposalAt, mayHoldUndone };
}

function judge(specs, { instances, faults, wrongs, outcomes, lastDisposalAt, mayHoldUndone }) {
  const ensure = (holds, complaint) => holds || wrongs.push(complaint);
  const isSingleton = ({ n }) => specs[n].lifetime === "singleton";
  const allHeld = ({ held }) => held.flatMap((one) => [one, ...allHeld(one)]);
  const startFailed = outcomes.some(({ call, state }) => call === "start" && state === "rejected");

  for (const instance of instances) {
    const { n, ready, disposals, endedAt } = instance;
    ensure(
      disposals === Number(specs[n].lifetime !== "transient" || !ready),
      `c${n} was disposed ${disposals} times`,
    );
    for (const held of disposals && !mayHoldUndone ? allHeld(instance) : []) {
      ensure(!held.disposals || endedAt < held.disposedAt, `c${held.n} was disposed before its holder c${n}`);
    }
  }

  const singletons = instances.filter((instance) => isSingleton(instance) && instance.ready);
  ensure(
    startFailed || new Set(singletons.map(({ n }) => n)).size === singletons.length,
    "a singleton was built twice",
  );
  const last = singletons.filter(({ disposedAt }) => disposedAt > lastDisposalAt);
  for (const a of last) {
    for (const b of last.filter(({ n }) => reaches(specs, a.n, n) && !reaches(specs, n, a.n))) {
      ensure(a.endedAt < b.disposedAt, `c${b.n} was disposed before c${a.n}, which reaches it`);
    }
  }

  const reported = new Set<Error>();
  const allowed = {
    create: ["ASYNC", "DISPOSED"],
    callBack: ["ASYNC", "DISPOSED", "NO_SCOPE"],
    createAsync: ["DISPOSED"],
    start: ["DISPOSED"],
  };
  for (const { call, state, value, wasReady, error } of outcomes) {
    ensure(state !== "pending", `${call} hangs`);
    ensure(!value || wasReady, `${call} gave something unfinished`);
    if (!error) continue;
    if (call.startsWith("dispose")) for (const each of error.errors) reported.add(each);
    else ensure(faults.has(error) || allowed[call].includes(error.code), `${call} failed: ${error.message}`);
    if (!faults.has(error)) continue;
    const chain = notes(error)[0]
      .replace("while building ", "")
      .split(" → ")
      .map((key) => Number(key.slice(1)));
    const isPath = chain.slice(1).every((to, at) => specs[chain[at]].edges.some((edge) => edge[1] === to));
    ensure(isPath && chain.at(-1) === faults.get(error).n, `${error.message} has the chain ${chain}`);
  }

  const noted = [...faults.keys()].flatMap(notes).join("\n");
  for (const [error, { phase }] of faults) {
    const isReported = reported.has(error) || noted.includes(`a disposer failed: ${error.message}`);
    ensure(phase !== "dispose" || isReported, `${error.message} went unreported`);
  }
  return wrongs;
}

test("whatever fails and whenever, all that was built is disposed once, dependents first, and nothing hangs", async () => {
  const property = fc.asyncProperty(components, moves, fc.boolean(), async (raw, script, compile) => {
    const specs = sound(raw);

    expect(judge(specs, await play(specs, script, compile))).toEqual([]);
  });

  await fc.assert(property, { seed: 3, numRuns: Number(process.env.WIREFOLD_RUNS ?? 150) });
});
