import fc from "fast-check";
import Container from "../../src";
import { blueprints, cases, definitionOf, KEYS, picture } from "../support/graphs";
import { Naive } from "../support/naive";

const graphs = fc.dictionary(fc.constantFrom(...KEYS), blueprints(KEYS), {
  minKeys: 2,
  noNullPrototype: true,
});

function open(graph, options = {}, log: number[] = []) {
  const di: any = new Container([], { scopeValues: ["user"], parameters: { x: 1 }, ...options });
  const naive = new Naive();
  naive.parameters.set("x", 1);
  Object.entries<any>(graph).forEach(([key, blueprint], id) => {
    di.register(key, definitionOf({ ...blueprint, id }, log));
    naive.register(key, { ...blueprint, id });
  });
  return { di, naive };
}

function succeeds(action: () => unknown) {
  try {
    action();
    return true;
  } catch (error) {
    if (error instanceof Container.WiringError) return false;
    throw error;
  }
}

test("check is empty exactly when every key can be planned", () => {
  const outcomes = new Set<boolean>();
  fc.assert(
    fc.property(graphs, (graph) => {
      const log: number[] = [];
      const { di, naive } = open(graph, {}, log);
      const keys = Object.keys(graph);
      const codes = new Set(di.check().map(({ code }) => code));
      const expected = new Set(keys.flatMap((key) => naive.problems(key, true, true)));

      expect(log).toEqual([]);
      expect(codes).toEqual(expected);
      expect(keys.every((key) => succeeds(() => di.scope({ user: "Ann" }).create(key)))).toBe(!codes.size);
      outcomes.add(!codes.size);
    }),
    cases(100),
  );
  expect(outcomes.size).toBe(2);
});

test("a request that is refused has run no constructor", () => {
  fc.assert(
    fc.property(graphs, fc.constantFrom(...KEYS), fc.boolean(), (graph, key, inScope) => {
      const log: number[] = [];
      const { di } = open(graph, {}, log);
      fc.pre(!succeeds(() => (inScope ? di.scope({ user: "Ann" }) : di).create(key)));

      expect(log).toEqual([]);
    }),
    cases(30),
  );
});

test("compiled and closure resolvers build the same graph in the same order, and as a cold key does", () => {
  fc.assert(
    fc.property(graphs, fc.array(fc.nat(9), { maxLength: 3 }), (graph, args) => {
      fc.pre(!open(graph).di.check().length);
      const [compiled, closures] = [true, false].map((compile) => {
        const log: number[] = [];
        const { di } = open(graph, { compile }, log);
        const build = (key, look = true) => {
          const made = di.scope({ user: "Ann" }).create(key, ...args);
          const built = { order: log.slice(), graph: look && picture(made) };
          log.length = 0;
          return built;
        };
        return Object.keys(graph).map((key) => {
          const [first, cold] = [build(key), build(key)];
          for (let count = 0; count < 100; count++) build(key, false);
          expect(build(key)).toEqual(cold);
          return [first, cold];
        });
      });

      expect(compiled).toEqual(closures);
    }),
    cases(10),
  );
});
