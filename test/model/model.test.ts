// Changes, requests, starts, disposals, faults and orders of completion, all in one random history. Results are
// compared with a naive container's as it goes, and the life of each instance is judged at the end. Jest fails a test
// that leaves a rejection unhandled. `RUNS=100 SEED=7 npx jest test/model` tries a hundred times as many, and others.
import fc from "fast-check";
import Container from "../../src";
import { cases } from "../support/graphs";
import { histories } from "./histories";
import { heldBy } from "./stage";
import { LISTENER_ERROR, World } from "./world";

beforeAll(() => jest.useFakeTimers({ doNotFake: ["setImmediate", "nextTick", "performance", "Date"] }));
afterAll(() => jest.useRealTimers());

const allHeld = (instance) => heldBy(instance).flatMap((one) => [one, ...allHeld(one)]);

/** How often an instance may have been disposed. */
function allowedDisposals({ id, ready, isOverdue }, { lifetimes, hasSharedAlias }: World): number[] {
  const had = lifetimes.get(id)!;
  if (!ready || !had.has("transient")) return [1];
  // A transient is disposed only if a shared alias held it, or it came too late for whoever asked.
  return had.size > 1 || hasSharedAlias || isOverdue ? [0, 1] : [0];
}

function judge(world: World): string[] {
  const { instances, faults, wrongs } = world.stage;
  const { outcomes } = world;
  const ensure = (holds, complaint) => holds || wrongs.push(complaint);
  const mayHoldUndone = world.overlapsStart && outcomes.some(({ call, error }) => call === "start" && error);

  for (const instance of instances) {
    const { id, disposals, endedAt, isOverdue } = instance;
    ensure(allowedDisposals(instance, world).includes(disposals), `${id} was disposed ${disposals} times`);
    for (const held of disposals && !isOverdue && !mayHoldUndone ? allHeld(instance) : []) {
      ensure(!held.disposals || endedAt < held.disposedAt, `${held.id} was disposed before its holder ${id}`);
    }
  }

  const errors = outcomes.flatMap(({ error }) => error?.errors ?? error ?? []);
  for (const error of errors) {
    const isExpected =
      faults.has(error) || error === LISTENER_ERROR || error instanceof Container.WiringError;
    ensure(isExpected, `a call failed with ${error.stack}`);
  }
  for (const { call, hung, wasUnfinished, error } of outcomes) {
    ensure(!hung, `${call} hangs`);
    ensure(!wasUnfinished, `${call} gave something unfinished`);
    ensure(error?.code !== "ASYNC" || !["createAsync", "start"].includes(call), `${call} would not wait`);
  }

  const said = [...errors, ...faults.keys()].map(({ stack }) => stack).join("\n");
  const overdue = new Set(instances.filter(({ isOverdue }) => isOverdue).map(({ id }) => id));
  for (const [error, { id, phase }] of faults) {
    const isReported = errors.includes(error) || said.includes(`a disposer failed: ${error.message}`);
    ensure(phase !== "dispose" || isReported || overdue.has(id), `${error.message} went unreported`);
  }
  return wrongs;
}

test("in any history, results are those of a fresh container, and all that was opened is closed once, in order", async () => {
  const property = fc.asyncProperty(histories, fc.boolean(), async (history, compile) => {
    // The note of a failed disposer is added to it, which would otherwise grow from run to run.
    LISTENER_ERROR.stack = "";
    const world = new World(compile);
    for (const step of history) await world.take(step);
    await world.end();

    expect(judge(world)).toEqual([]);
  });

  await fc.assert(property, cases(60));
}, 3_600_000);
