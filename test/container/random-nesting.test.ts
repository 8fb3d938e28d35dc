// Random graphs in random trees of scopes, against a naive model of which scope owns which instance.
import fc from "fast-check";
import Container from "../../src";

const VALUES = ["a", "b", "c"];

const part = fc.record({
  lifetime: fc.constantFrom("scoped", "scoped", "scoped", "transient", "singleton"),
  values: fc.subarray(VALUES, { maxLength: 1 }),
  needs: fc.array(fc.tuple(fc.nat(), fc.constantFrom("instance", "instance", "lazy", "constructor")), {
    maxLength: 2,
  }),
  style: fc.constantFrom("declared", "declared", "declared", "destructured", "destructured", "free"),
});
const world = fc.record({
  parts: fc.array(part, { minLength: 3, maxLength: 8 }),
  scopes: fc.array(fc.tuple(fc.nat(), fc.subarray(VALUES, { maxLength: 2 })), { minLength: 1, maxLength: 5 }),
  asks: fc.array(fc.tuple(fc.nat(), fc.nat(), fc.boolean()), { minLength: 10, maxLength: 40 }),
  ends: fc.nat(),
});
type World = typeof world extends fc.Arbitrary<infer T> ? T : never;

/** Lazy references go anywhere, and the others to earlier parts. A singleton has only lazy ones, and a cradle only instances. */
function shape({ parts }: World) {
  return parts.map(({ lifetime, values, needs, style: wanted }, at) => {
    const style = lifetime === "singleton" ? "declared" : wanted;
    const edges = needs.flatMap(([pick, given]) => {
      const how = lifetime === "singleton" ? "lazy" : style === "declared" ? given : "instance";
      return how === "lazy" ? { how, to: pick % parts.length } : at ? { how, to: pick % at } : [];
    });
    const distinct = edges.filter(({ to }, n) => edges.findIndex((edge) => edge.to === to) === n);
    return { lifetime, style, values: lifetime === "singleton" ? [] : values, edges: distinct };
  });
}

async function play(given: World) {
  const parts = shape(given);
  const disposed: any[] = [];
  const di = new Container([], { scopeValues: VALUES });
  parts.forEach(({ lifetime, style, values, edges }, at) => {
    const make = (...got) => ({ got, [Symbol.dispose]() { disposed.push(this); } }); // prettier-ignore
    const names = [...values, ...edges.map(({ to }) => `p${to}`)];
    const spelt = edges.map(
      ({ how, to }) =>
        ({ instance: `@p${to}`, lazy: { lazy: `@p${to}` } as any, constructor: `p${to}` })[how],
    );
    const wiring = {
      declared: { factory: make, dependencies: [...values.map((name) => `@${name}`), ...spelt] },
      destructured: {
        factory: new Function("make", `return ({${names}}) => make(${names})`)(make),
        infer: "cradle",
      },
      free: { factory: (cradle) => make(...names.map((name) => cradle[name])), infer: "cradle" },
    }[style];
    di.register(`p${at}`, { ...wiring, lifetime } as any);
  });

  const valuesOf = (names: string[], at: number) =>
    Object.fromEntries(names.map((name) => [name, name + at]));
  const scopes: any[] = [
    { real: di.scope(valuesOf(VALUES, 0)), own: valuesOf(VALUES, 0), instances: new Map() },
  ];
  for (const [pick, names] of given.scopes) {
    const [parent, own] = [scopes[pick % scopes.length], valuesOf(names, scopes.length)];
    scopes.push({ real: parent.real.scope(own), parent, own, instances: new Map() });
  }

  const dependsOn = (at: number, seen = new Set<number>()): string[] => {
    if (seen.has(at) || parts[at].lifetime === "singleton") return [];
    seen.add(at);
    const { style, values, edges } = parts[at];
    return style === "free" ? VALUES : [...values, ...edges.flatMap(({ to }) => dependsOn(to, seen))];
  };
  const ownerOf = (at: number, scope) =>
    !scope.parent || dependsOn(at).some((name) => name in scope.own) ? scope : ownerOf(at, scope.parent);
  const valueIn = (scope, name: string) => scope.own[name] ?? valueIn(scope.parent, name);
  const owners = new Map<object, any>();

  function verify(instance, at: number, asker) {
    const { lifetime, values, edges } = parts[at];
    if (lifetime === "singleton") return expect(instance).toBe(di.create(`p${at}`));
    const scope = lifetime === "scoped" ? ownerOf(at, asker) : asker;
    if (lifetime === "scoped") {
      if (scope.instances.has(at)) return expect(instance).toBe(scope.instances.get(at));
      expect(owners.has(instance)).toBe(false);
      scope.instances.set(at, instance);
      owners.set(instance, scope);
    }
    expect(instance.got.slice(0, values.length)).toEqual(values.map((name) => valueIn(scope, name)));
    edges.forEach(({ how, to }, n) => {
      const got = instance.got[values.length + n];
      if (how === "instance") verify(got, to, scope);
      else if (to < at) verify(got(), to, scope);
    });
  }

  for (const [where, what, inRun] of given.asks) {
    const [scope, at] = [scopes[where % scopes.length], what % parts.length];
    verify(inRun ? scope.real.run(() => di.create(`p${at}`)) : scope.real.create(`p${at}`), at, scope);
  }

  const isWithin = (scope, outer): boolean => !!scope && (scope === outer || isWithin(scope.parent, outer));
  for (const ending of [scopes[given.ends % scopes.length], scopes[0]]) {
    await ending.real.dispose();
    const due = [...owners].filter(([, owner]) => isWithin(owner, ending));
    expect([disposed.length, due.every(([instance]) => disposed.includes(instance))]).toEqual([
      due.length,
      true,
    ]);
  }
  const order = disposed.map((instance) => owners.get(instance));
  expect(order.filter((owner, n) => order.slice(n).some((later) => isWithin(later.parent, owner)))).toEqual(
    [],
  );
  return order.filter(({ parent }) => parent).length;
}

test("each instance belongs to the outermost scope in which it is the same, and children are disposed first", async () => {
  let ownedByChildren = 0;
  await fc.assert(
    fc.asyncProperty(world, async (given) => void (ownedByChildren += await play(given))),
    { seed: 13, numRuns: 150 },
  );

  expect(ownedByChildren).toBeGreaterThan(200);
});
