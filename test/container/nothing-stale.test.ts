import fc from "fast-check";
import Container from "../../src";
import { thrown } from "../support/errors";
import { blueprints, cases, definitionOf, INCLUDED, KEYS, picture } from "../support/graphs";
import { lifetimeOf, Naive } from "../support/naive";

function stepsIn(side: "host" | "guest") {
  const visible = side === "host" ? [...KEYS, ...INCLUDED] : KEYS;
  const [own, any, blueprint] = [fc.constantFrom(...KEYS), fc.constantFrom(...visible), blueprints(visible)];
  const step = (does: string, fields: Record<string, fc.Arbitrary<unknown>>) =>
    fc.record({ side: fc.constant(side), does: fc.constant(does), ...fields }, { noNullPrototype: true });
  const register = step("register", { key: own, blueprint });
  const create = step("create", { key: any, inScope: fc.boolean(), hot: fc.nat(5).map((n) => n === 5) });
  const others = [
    step("override", { key: any, blueprint }),
    step("restore", { which: fc.nat(5) }),
    step("remove", { key: own }),
    step("set", { key: fc.constantFrom("x", "y"), value: fc.constantFrom(0, 1, 2, undefined) }),
    step("delete", { key: fc.constantFrom("x", "y") }),
  ];
  return { register, all: [register, register, create, create, create, others[0], ...others] };
}

const [inHost, inGuest] = [stepsIn("host"), stepsIn("guest")];
const histories = fc.tuple(
  fc.array(fc.oneof(inHost.register, inGuest.register), { maxLength: 12, size: "max" }),
  fc.array(fc.oneof(...inHost.all, ...inGuest.all), { maxLength: 50, size: "max" }),
);

function codeOf(action: () => unknown) {
  try {
    action();
  } catch (error) {
    return (error as { code?: string }).code ?? error;
  }
}

/** Two real containers, one including the other, with a scope open on each, beside their naive twins. */
function world() {
  const side = (di, naive: Naive) => ({ di, naive, scope: di.scope({ user: "Ann" }) });
  const open = () => new Container([], { scopeValues: ["user"] });
  const guest = side(open(), new Naive());
  const host = side(open().include(guest.di, { as: "lib" }), new Naive(guest.naive));
  const restores: (() => void)[] = [];
  // Singletons that were handed out, and that no change since was allowed to drop.
  const kept = new Map<unknown, unknown>();
  let ids = 0;
  let requests = 0;

  function create({ di, naive, scope }: typeof host, { key, inScope, hot = false }) {
    const within = (action) => (inScope ? scope.run(action) : action());
    const ask = () => (inScope ? scope : di).create(key);
    const problems = naive.problems(key, inScope, true);
    requests++;
    if (naive.problems(key, inScope, false).length) {
      expect(problems).toContain(thrown(ask).code);
    } else if (problems.length) {
      // A singleton that is built already is not planned again for the sake of its lazy references.
      expect([undefined, ...problems]).toContain(codeOf(ask));
    } else {
      for (let count = hot ? 102 : 2; count--;) ask();
      const made = ask();
      expect(within(() => picture(made))).toBe(picture(naive.create(key, inScope ? "Ann" : undefined)));
      const entry = naive.entries().get(key)!;
      if (kept.has(entry)) expect(made).toBe(kept.get(entry));
      if (lifetimeOf(entry) === "singleton") kept.set(entry, made);
    }
  }

  function take(step) {
    const { di, naive } = step.side === "host" ? host : guest;
    const { key, does } = step;
    if (does === "create") return create(step.side === "host" ? host : guest, step);
    const blueprint = { ...step.blueprint, id: ++ids };
    if (does === "register") {
      const code = codeOf(() => di.register(key, definitionOf(blueprint)));
      const refusal = naive.refusesToRegister(key);
      // The naive container builds nothing, and so cannot know when a singleton stands in the way.
      expect(refusal || !requests ? [refusal] : [undefined, "IN_USE"]).toContain(code);
      if (!code) naive.register(key, blueprint);
      return;
    }
    const refusal =
      does === "override"
        ? naive.refusesToOverride(key)
        : does === "remove"
          ? naive.refusesToRemove(key)
          : undefined;
    const code = codeOf(() => {
      if (does === "override") {
        if (key.startsWith("lib/")) {
          Object.assign(blueprint, { lifetime: "transient", tags: [], ...own(blueprint) });
        }
        const handle = di.override(key, definitionOf(blueprint));
        const restore = naive.override(key, blueprint);
        restores.push(() => [handle.restore(), restore()]);
      } else if (does === "restore") restores.at(-1 - step.which)?.();
      else if (does === "remove") for (const container of [di, naive]) container.remove(key);
      else for (const { parameters } of [di, naive]) parameters[does](key, step.value);
    });
    expect(code).toBe(refusal);
    if (!code) kept.clear();
  }

  return { take, sides: [host, guest], create };
}

function own(blueprint) {
  return Object.fromEntries(Object.entries(blueprint).filter(([, value]) => value !== undefined));
}

test("after any changes, a container hands out what a fresh one with its components would", () => {
  fc.assert(
    fc.property(histories, (history) => {
      const { take, sides, create } = world();
      for (const step of history.flat()) take(step);

      for (const side of sides) {
        const keys = [...side.naive.entries().keys()];
        expect(side.di.keys()).toEqual(keys);
        for (const key of keys) for (const inScope of [true, false]) create(side, { key, inScope });
      }
    }),
    cases(40),
  );
});
