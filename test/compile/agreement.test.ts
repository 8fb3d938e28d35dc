// A compiled module states the container's rules a second time. Here both get the same library, faults, requests and
// order of completion, and have to do the same things in the same order. RUNS=100 SEED=7 tries more.
import fc from "fast-check";
import { blueprints, cases, definitionOf, KEYS, picture } from "../support/graphs";
import { container, idle } from "../support/journal";
import { bothOf } from "./compiler";
import { definitionsOf, libraries, optionsOf, show, showError, World } from "./libraries";

const moves = fc.array(
  fc.record({
    call: fc.oneof(
      { weight: 6, arbitrary: fc.constant("complete") },
      { weight: 6, arbitrary: fc.constantFrom("createAsync", "createAsync", "create", "callBack") },
      {
        weight: 3,
        arbitrary: fc.constantFrom(
          "start",
          "start",
          "start",
          "timePasses",
          "disposeScope",
          "disposeScope",
          "dispose",
        ),
      },
    ),
    which: fc.nat(7),
    where: fc.nat(4),
    timeout: fc.constantFrom(undefined, undefined, 1000),
    isRunning: fc.constantFrom(false, false, true),
  }),
  { minLength: 1, maxLength: 24, size: "max" },
);

async function play(di, world: World, count: number, script) {
  const outer = di.scope({ user: "ada" });
  const inner = outer.scope({ role: "admin" });
  const scopes = [outer, di.scope(), inner, inner.scope({ user: "bob" })];
  const outcomes: string[] = [];
  const record = (action) => {
    const place = outcomes.push("pending") - 1;
    (async () => ({ value: await action() }))().then(
      ({ value }) => (outcomes[place] = show(value)),
      (error) => (outcomes[place] = showError(error)),
    );
  };
  const settle = async () => {
    await idle();
    world.log.push(`so far: ${outcomes}`);
  };

  for (const { call, which, where, timeout, isRunning } of script) {
    const scope = scopes[where];
    const within = (action) => record(() => (isRunning && scope ? scope.run(action) : action()));
    world.log.push(`> ${call}`);
    if (call === "complete") world.pending.splice(which % (world.pending.length || 1), 1)[0]?.();
    else if (call === "timePasses") jest.advanceTimersByTime(1000);
    else if (call === "start" || call === "dispose") record(() => di[call]({ timeout }));
    else if (call === "disposeScope") within(() => scopes[which % 4].dispose({ timeout }));
    else if (call === "callBack") within(() => world.callBacks[which % world.callBacks.length]?.());
    else within(() => (isRunning ? di : (scope ?? di))[call](`c${which % count}`, "argument"));
    await settle();
  }
  record(() => di.dispose());
  for (await settle(); world.pending.length; await settle()) {
    world.pending.splice(script.length % world.pending.length, 1)[0]();
  }
  jest.clearAllTimers();
  return world.log;
}

beforeAll(() => {
  jest.useFakeTimers({ doNotFake: ["setImmediate", "nextTick", "queueMicrotask"] });
  // `start()` warns of slips, such as a random library is full of.
  jest.spyOn(process, "emitWarning").mockImplementation(() => {});
});

afterAll(() => jest.useRealTimers());

test("both build, initialise and dispose the same instances in the same order, and fail with the same codes", async () => {
  const runs = fc.array(fc.tuple(moves, fc.option(fc.nat(7), { freq: 2 })), {
    minLength: 1,
    maxLength: 6,
    size: "max",
  });
  const property = fc.asyncProperty(libraries, runs, async (specs, scripts) => {
    let world = new World();
    const { real, open } = await bothOf(
      definitionsOf(specs, () => world),
      optionsOf(specs),
    );

    for (const [script, overridden] of scripts) {
      // A compiled module refuses to replace a decorator, and finds one that its override makes captive only later.
      const isExcepted = ({ made, inScope }, n) =>
        made === "decorator" && (inScope || n === overridden! % specs.length);
      const isReplaced = overridden !== null && !specs.some(isExcepted);
      const overrides = isReplaced ? { [`c${overridden % specs.length}`]: { name: "fake" } } : {};
      const expected = await play(real(overrides), (world = new World()), specs.length, script);

      expect(await play(open({ overrides }), (world = new World()), specs.length, script)).toEqual(expected);
    }
  });

  await fc.assert(property, cases(10));
});

test("what check refuses is not compiled, and all else gives the same graph through folders, tags and parameters", async () => {
  const graphs = fc.dictionary(fc.constantFrom(...KEYS), blueprints(KEYS), {
    minKeys: 2,
    noNullPrototype: true,
  });
  const options = { scopeValues: ["user"], parameters: { x: 1, y: 2 } };
  const outcomes = new Set<boolean>();
  const property = fc.asyncProperty(graphs, fc.array(fc.nat(9), { maxLength: 3 }), async (graph, args) => {
    const log: number[] = [];
    const entries = Object.entries<any>(graph).map(([key, one], id) => [
      key,
      definitionOf({ ...one, id }, log),
    ]);
    const isSound = !container(Object.fromEntries(entries), options).check().length;
    const compiling = bothOf(Object.fromEntries(entries), options);
    outcomes.add(isSound);
    if (!isSound) return expect(compiling).rejects.toMatchObject({ name: "WiringError" });

    const { real, open } = await compiling;
    const [expected, found] = [real(), open()].map((di) => {
      log.length = 0;
      const sources = [di, di.scope({ user: "Ann" }), di.scope()];
      const pictures = di
        .keys()
        .flatMap((key) => sources.map((from) => picture(() => from.create(key, ...args), 3)));
      return { keys: di.keys(), pictures, order: log.slice() };
    });
    expect(found).toEqual(expected);
  });

  await fc.assert(property, cases(25));
  expect(outcomes.size).toBe(2);
});
