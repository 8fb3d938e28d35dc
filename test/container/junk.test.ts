import fc from "fast-check";
import Container from "../../src";
import { cases } from "../support/graphs";

const PIECES = [
  ..."@ $ # ? / \\ . .. - _ A db Pool port tag __proto__ constructor prototype toString then length 0".split(
    " ",
  ),
  ..."singleton scoped class value factory names cradle é \u0000 \ud800 ${x} $&".split(" "),
];
// No `module`, `config` or `dir`, which name files to load.
const FIELDS =
  `__proto__ constructor toString then length A db/Pool value lazy field of tag byKey named optional fields
  argument dependencies lifetime singleton name kind tags init dispose requires start infer class factory alias import
  export wiring default key as base format entries packages include ignore naming onConflict parameters components
  defaults groups scopeValues compile match extends prefix`.split(/\s+/);

const text = fc.oneof(
  fc.array(fc.constantFrom(...PIECES), { maxLength: 4 }).map((pieces) => pieces.join("")),
  fc.constantFrom(...PIECES, "@A", "@db", "db/Pool", "$port", "#tag"),
  fc.string({ unit: "binary", maxLength: 5 }),
);
const oddities = [
  () => class Odd {},
  () => () => undefined,
  () => function plain() {},
  () => Symbol("odd"),
  () => new Map(),
  () => new Date(NaN),
  () => new Array(2),
  () => Object.create(null),
  () => Object.create(Object.create(null)),
  () => {
    const loop = { list: [] as unknown[] };
    loop.list.push(Object.assign(loop, { lazy: loop }));
    return loop;
  },
];
const { junk } = fc.letrec<{ junk: unknown }>((tie) => ({
  junk: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(
      text,
      fc.constantFrom(undefined, null, true, false, 0, -1, NaN, 1n),
      fc.constantFrom(...oddities).map((make) => make()),
    ),
    text,
    fc.array(tie("junk"), { maxLength: 2 }),
    fc.dictionary(fc.constantFrom(...FIELDS), tie("junk"), { maxKeys: 2 }),
  ),
}));

class A {}

/** Each puts its junk in one place, and then uses the container. */
const USES: Record<string, (di, junk, field: string) => unknown> = {
  key: (di, key, field) =>
    [di.has, di.create, di.singleton, di.remove, di.parameters.get, di.parameters.delete][
      field.length % 6
    ].call(di, key),
  "new key": (di, key) => di.register(key, A),
  "overridden key": (di, key) => di.override(key, A).restore(),
  "cradle property": (di, key) => typeof key === "string" && di.cradle[key],
  "watched key": (di, key) => di.watch(key, () => {}),
  request: (di, references) => di.inject(references),
  reference: (di, reference) => di.register("New", { class: A, dependencies: [reference] }),
  "field of a reference": (di, value, field) =>
    di.register("New", { class: A, dependencies: [{ [field]: value }] }).inject([{ field: value, of: "@A" }]),
  "argument of invoke": (di, dependencies) => di.invoke(() => 1, dependencies),
  definition: (di, definition) => di.register("New", definition),
  "field of a definition": (di, value, field) => di.register("New", { class: A, [field]: value }),
  override: (di, value, field) => di.override("db/Pool", { [field]: value }),
  fork: (di, overrides) => di.fork(overrides),
  include: (di, value, field) => di.include(new Container().register("B", A), { [field]: value }),
  "included container": (di, other) => di.include(other),
  parameter: (di, value, field) => [
    di.parameters.set(field, value),
    di.parameters.set(value, { [field]: 1 }),
  ],
  "scope values": (di, values) => di.scope(values).create("A"),
  options: (_, options) => new Container([], options),
  option: (_, value, field) =>
    new Container({ modules: { "a.js": { default: A } } }, { [field]: value } as any),
  default: (_, value, field) => new Container([], { defaults: { [field]: value } } as any).register("A", A),
  module: (_, module, field) => new Container({ modules: { "a.js": module, [`${field}.js`]: module } }),
  export: (_, value, field) => new Container({ modules: { "a.js": { default: A, [field]: value } } }),
  wiring: (_, value, field) =>
    new Container({ modules: { "a.js": { default: A, wiring: { [field]: value } } } }),
  "library field": (_, value, field) =>
    new Container({ modules: { "a.js": { default: A } }, [field]: value }),
  decorator: (_, wiring) => Container.component(wiring)(class {}),
};

function attempt(action: () => unknown) {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof Container.WiringError)) throw error;
  }
}

function prototypes() {
  return [Object, Array, Function, String, Map, A].map(({ prototype }) =>
    Reflect.ownKeys(prototype).map((name) => [name, Object.getOwnPropertyDescriptor(prototype, name)!.value]),
  );
}

test.each(Object.keys(USES))(
  "junk for %s gives a result or a WiringError, and touches no prototype",
  (use) => {
    const before = prototypes();
    fc.assert(
      fc.property(junk, fc.constantFrom(...FIELDS), (value, field) => {
        const di = new Container([], { parameters: { port: 80, db: { url: "x" } } }).register({
          A,
          "db/Pool": { class: class Pool {}, singleton: true, tags: ["tag"] },
        });
        const result = attempt(() => USES[use](di, value, field));

        const used: any = result instanceof Container ? result : di;
        used.graph();
        for (const key of used.keys()) attempt(() => used.create(key));
      }),
      cases(15),
    );
    expect(prototypes()).toEqual(before);
  },
);

test("a very long key or reference is refused without a hang", () => {
  const di = new Container().register("db/Pool", A);

  for (const piece of ["a", "a/", "../", "-", ".", "?"]) {
    for (const sign of ["@", "$"]) {
      expect(() => di.inject(`${sign}x${piece.repeat(20_000)}x`)).toThrow(Container.WiringError);
    }
  }
});
