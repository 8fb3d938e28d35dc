/** Random histories: what is done to a container, to one that it includes, and to its forks. */
import fc from "fast-check";
import { blueprints, INCLUDED, KEYS } from "../support/graphs";

/** `never` stands for a promise that settles only after everything has been disposed, if at all. */
const timing = fc.constantFrom("sync", "sync", "async", "async", "async", "thenable", "thenable", "never");

const behaviours = fc.record({
  make: fc.constantFrom("sync", "sync", "sync", "async", "async", "never"),
  init: fc.option(timing, { freq: 2, nil: undefined }),
  dispose: timing,
  isStream: fc.nat(4).map((n) => !n),
  fault: fc.constantFrom(undefined, undefined, undefined, "make", "init", "dispose"),
});

/** Depends only on earlier keys, or lazily on any, and only the last two may be scoped. So most of these can be built. */
function soundBlueprints(key: string, hasGuest: boolean) {
  const place = KEYS.indexOf(key);
  const earlier = [...KEYS.slice(0, place), ...(hasGuest ? INCLUDED.slice(0, 3) : [])];
  const references: fc.Arbitrary<unknown>[] = [fc.constantFrom(...KEYS).map((to) => ({ lazy: `@${to}?` }))];
  for (const sign of earlier.length ? ["@", "@", "@", ""] : []) {
    references.push(fc.constantFrom(...earlier).map((to) => `${sign}${to}?`));
  }
  if (place >= 4) references.push(fc.constant("@user"));
  const blueprint = fc.record({
    kind: fc.constantFrom("class", "factory"),
    lifetime: fc.constantFrom(
      ...(place < 4 ? ["singleton", "singleton", "singleton", "transient"] : ["scoped"]),
    ),
    dependencies: fc.array(fc.oneof(...references), { minLength: 1, maxLength: 3 }),
  });
  // Each transient also asks whom it is built for.
  return blueprint.map((one) =>
    one.lifetime === "transient" ? { ...one, dependencies: [...one.dependencies, { consumer: true }] } : one,
  );
}

/** A cradle has only instances, each once. */
function asCradle(blueprint) {
  const instances = blueprint.dependencies.filter((reference) => /^@/.test(reference));
  return { ...blueprint, isCradle: true, dependencies: [...new Set(instances)] };
}

/** With `isSound`, containers are full and their wiring is right, so that there is much to build and dispose. */
function stepsIn(sides: string[], isSound: boolean, hasCradles: boolean) {
  const visible = sides.includes("guest") ? KEYS : [...KEYS, ...INCLUDED];
  const [own, any] = [fc.constantFrom(...KEYS), fc.constantFrom(...visible)];
  const component = { blueprint: blueprints(visible), behaviour: behaviours };
  const step = (does: string, fields: Record<string, fc.Arbitrary<unknown>> = {}) =>
    fc.record(
      {
        side: fc.constantFrom(...sides),
        does: fc.constant(does),
        // The next step comes after so many microtasks, or when all is idle.
        ticks: fc.option(fc.nat(12), { freq: 2 }),
        ...fields,
      },
      { noNullPrototype: true },
    );
  const which = fc.nat(7);
  const timeout = fc.constantFrom(undefined, 100);
  const request = { key: any, inScope: fc.constantFrom(undefined, undefined, "Ann", "Bob") };
  const events = ["registered", "replaced", "removed", "requested", "created", "ready", "disposing"];
  const sound = (does: string, key: string) => {
    const declared = soundBlueprints(key, visible !== KEYS);
    const blueprint = hasCradles ? fc.oneof(declared, declared.map(asCradle)) : declared;
    return step(does, { ...component, key: fc.constant(key), blueprint });
  };
  // What has read its cradle neither follows nor refuses an addition, so with cradles every key is there from the start.
  const additions = hasCradles ? 0 : 2;
  const defining = (does: string, key: fc.Arbitrary<string>) =>
    isSound ? fc.oneof(...KEYS.map((each) => sound(does, each))) : step(does, { key, ...component });
  const register = defining("register", own);
  const weighted: [number, fc.Arbitrary<unknown>][] = [
    [4, register],
    [4, defining("override", any)],
    [additions, step("decorate", { key: own, behaviour: behaviours })],
    [2, step("restore", { which })],
    [additions, step("remove", { key: own })],
    [2, step("set", { key: fc.constantFrom("x", "y"), value: fc.constantFrom(0, 1, 2, undefined) })],
    [1, step("delete", { key: fc.constantFrom("x", "y") })],
    [2, step("include")],
    [1, step("fork")],
    [2, step("throwOn", { event: fc.constantFrom(...events) })],
    [1, step("watch", { key: any })],
    [3, step("keep", { key: any })],
    [5, step("compare", { ...request, hot: fc.nat(5).map((n) => n === 5) })],
    [3, step("create", request)],
    [5, step("createAsync", request)],
    [1, step("injectBadly", { key: any })],
    [2, step("callBack", { which })],
    [8, step("complete", { which })],
    [3, step("start", { timeout })],
    [2, step("passTime")],
    [2, step("disposeScope", { timeout })],
    [1, step("disposeChild", { timeout })],
    [1, step("dispose", { timeout })],
  ];
  const prelude = isSound
    ? fc.tuple(...KEYS.map((key) => sound("register", key)), step("include"))
    : fc.array(register, { maxLength: 6, size: "max" });
  return { prelude, any: fc.oneof(...weighted.map(([weight, arbitrary]) => ({ weight, arbitrary }))) };
}

function historiesOf(isSound: boolean, hasCradles = false) {
  const [outer, inner] = [
    stepsIn(["host", "host", "fork"], isSound, hasCradles),
    stepsIn(["guest"], isSound, hasCradles),
  ];
  const steps = fc.array(fc.oneof(outer.any, outer.any, inner.any), { maxLength: 50, size: "max" });
  return fc.tuple(inner.prelude, outer.prelude, steps).map((parts) => parts.flat() as any[]);
}

export const histories = fc.oneof(historiesOf(false), historiesOf(true), historiesOf(true, true));
