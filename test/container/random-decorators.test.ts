import fc from "fast-check";
import Container from "../../src";
import { cases } from "../support/graphs";

/** `logger` asks for its consumer, `alias` stands for it, and `a` and `b` use those. `x`, `y` and `z` decorate. */
const FIXED = ["logger", "alias", "a", "b"];
const DECORATORS = ["x", "y", "z"];
const USES = { alias: "logger", a: "alias", b: "a" };

const decorator = fc.constantFrom(...DECORATORS);
const anyKey = fc.constantFrom(...FIXED, ...DECORATORS);
const steps = fc.array(
  fc.oneof(
    fc.tuple(fc.constant("decorate"), decorator, anyKey, fc.boolean()),
    fc.tuple(fc.constant("remove"), decorator),
    fc.tuple(fc.constant("wrap"), fc.constantFrom(...FIXED)),
    fc.tuple(fc.constant("restore"), fc.nat(3)),
    fc.tuple(fc.constant("create"), anyKey, fc.boolean()),
  ),
  { maxLength: 30, size: "max" },
);

function world() {
  const using = (name: string, key: string, lazily = false) => ({
    factory: (inner) => `${name}(${lazily ? inner() : inner})`,
    dependencies: [lazily ? { lazy: `@${key}` } : `@${key}`],
  });
  const di: Container = new Container().register({
    logger: { factory: (name) => `logger of ${name}`, dependencies: [{ consumer: true }] },
    alias: { alias: "logger" },
    a: using("a", "alias"),
    b: using("b", "a"),
  });
  /** By decorator, in the order of registration. */
  const targets = new Map<string, string>();
  let overrides: { key: string; name: string; restore(): void }[] = [];

  // The model writes out the whole text at each request, and so has nothing that could go stale.
  const decoratorsOf = (key: string) => [...targets.keys()].filter((name) => targets.get(name) === key);
  const inside = (key: string, consumer: unknown, count = Infinity): string => {
    const outermost = decoratorsOf(key).slice(0, count).at(-1);
    return outermost ? inside(outermost, consumer) : own(key, consumer);
  };
  const own = (key: string, consumer: unknown): string => {
    const target = targets.get(key);
    if (target) return `${key}(${inside(target, consumer, decoratorsOf(target).indexOf(key))})`;
    const base =
      key === "logger"
        ? `logger of ${consumer}`
        : key === "alias"
          ? inside("logger", consumer)
          : `${key}(${inside(USES[key], key)})`;
    return overrides.filter((one) => one.key === key).reduce((text, { name }) => `${name}(${text})`, base);
  };
  const exists = (key: string) => FIXED.includes(key) || targets.has(key);
  const create = (key: string, isHot = false) => {
    for (let count = isHot ? 102 : 0; count--;) di.create(key);
    expect(di.create(key)).toBe(inside(key, undefined));
  };

  function take([does, key, other, lazily]: any[], position: number) {
    if (does === "create" && exists(key)) create(key, other);
    if (does === "decorate" && !exists(key)) {
      const register = () => di.register(key, { ...using(key, other, lazily), decorates: other });
      if (!exists(other)) return expect(register).toThrow(/decorat/);
      register();
      targets.set(key, other);
    }
    if (does === "remove" && exists(key)) {
      if (decoratorsOf(key).length) return expect(() => di.remove(key)).toThrow(/depends on/);
      di.remove(key);
      targets.delete(key);
    }
    if (does === "wrap") {
      overrides.push({ key, name: `o${position}`, ...di.override(key, using(`o${position}`, key)) });
    }
    if (does === "restore") {
      overrides[key]?.restore();
      overrides = overrides.filter((_, at) => at !== key);
    }
  }
  return { di, take, create };
}

test("after any changes to decorators and overrides, each key gives the layers that it should", () => {
  fc.assert(
    fc.property(steps, (history) => {
      const { di, take, create } = world();
      history.forEach(take);

      for (const key of di.keys()) create(key as string);
      expect(di.check()).toEqual([]);
    }),
    cases(60),
  );
});
