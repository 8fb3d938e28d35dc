// `typeof Pool` gives a class, and `new () => Pool` a constructor.
import { join } from "node:path";
import Container from "../../src/index";
import { library } from "../support/library";
import { classOf, importMailer, importPool, mail, open, pool, user } from "./open";

const defaults = { infer: "types" } as const;
const big = { "big.ts": `import { Pool } from "./db/pool"; export class Big extends Pool {}` };
class Other {}

describe("`typeof`", () => {
  const asker = user("public Class: typeof Pool", importPool);
  const nameIn = (di) => di.create("User").Class.name;

  test("gives a class that has been put in its place, but not a factory or an instance", () => {
    const di = open({ ...pool, ...asker });
    const fakes = [{ class: Other }, { factory: () => new Other() }, { value: new Other() }];

    expect(fakes.map((fake) => nameIn(di.fork({ "db/Pool": fake })))).toEqual(["Other", "Pool", "Pool"]);
  });

  test("follows a definition of its name to a class, and passes over one that holds none", () => {
    const di = open({ ...pool, ...big, "make.ts": "export const make = () => 1;", ...asker });
    const aliased = (key: string) => nameIn(di.fork().register("Pool", { alias: key }));

    expect([aliased("Big"), aliased("Make")]).toEqual(["Big", "Pool"]);
  });

  test("gives a class that is the value of a definition of its name", () => {
    const given = (value: unknown) =>
      nameIn(open({ ...pool, ...asker }, { components: { Pool: { value } } }));

    expect([given(Other), given(new Other())]).toEqual(["Other", "Pool"]);
  });

  test("waits for a definition that has to be imported", async () => {
    const di = open(
      { ...pool, ...asker },
      { components: { Pool: { import: async () => ({ default: Other }) } } },
    );

    expect((await di.createAsync("User")).Class).toBe(Other);
  });

  test("is not a subclass, where the class itself is no component", () => {
    expect(nameIn(open({ ...pool, ...big, ...asker }, { ignore: "db/**" }))).toBe("Pool");
  });

  test("is one class, though that is under two keys", () => {
    const dir = library({ ...pool, ...asker });
    const di = new Container(dir, { defaults, components: { spare: { module: join(dir, "db/pool.ts") } } });

    expect(nameIn(di)).toBe("Pool");
  });

  test("leaves a global, and a class that is not exported, to the default or the caller", () => {
    const di = open(user("public A: typeof Date = Date, public B: typeof Own = Own", "class Own {}"));

    expect([di.create("User").A, di.create("User").B.name]).toEqual([Date, "Own"]);
    expect(di.create("User", Other, Other)).toEqual({ A: Other, B: Other });
  });

  test("works in a definition in code, for a class that is no component", () => {
    const root = library({
      ...pool,
      "main.ts": `import type { Pool } from "./db/pool";
        export default function (di: any) { return di.invoke((Class: typeof Pool) => Class) }`,
    });

    expect(require(join(root, "main.ts")).default(new Container([], { defaults })).name).toBe("Pool");
  });

  test("is not refused for an instance whose type only the compiler knows", () => {
    const made = `import { Pool } from "./db/pool"; const same = <T,>(it: T) => it; export default () => same(new Pool());`;
    const di = open(
      { ...pool, "made.ts": made, ...user("public Class?: typeof Pool", importPool) },
      { ignore: "db/**" },
    );

    expect(nameIn(di)).toBe("Pool");
  });

  test("is not the subclass that a decorator wraps", () => {
    const di = open({ ...pool, ...big, ...asker }, { components: { User: { decorates: "Big" } } });

    expect(di.create("Big").Class.name).toBe("Pool");
  });

  test("means the class of another library, though a mounted one has that key too", () => {
    const root = library(pool);
    const head = `import type { Pool } from ${JSON.stringify(join(root, "db/pool"))};`;
    const mounted = library({
      "db/pool.ts": "export class Pool { other = true }",
      ...user("public Class: typeof Pool, public pool: Pool", head),
    });
    const { Class, pool: instance } = new Container([root, { dir: mounted, as: "shop" }], {
      defaults,
    }).create("shop/User");

    expect([new Class().other, instance.other]).toEqual([undefined, undefined]);
  });

  test("gives a decorator the class of what it wraps", () => {
    const di = open({ ...pool, ...asker }, { components: { User: { decorates: "db/Pool" } } });

    expect(di.create("db/Pool").Class.name).toBe("Pool");
  });
});

describe("a constructor type", () => {
  const files = {
    "mail/mailer.ts": mail["mail/mailer.ts"],
    "mail/smtp.ts": mail["mail/smtp.ts"],
    "quiet.ts": `${importMailer} export const quiet: Mailer = { send() {} };`,
    ...user("public Mailer: new () => Mailer", importMailer),
  };

  test("passes over a value of the type, unless that has been put in the place of a class", () => {
    const di = open(files);

    expect(classOf(new (di.create("User").Mailer)())).toBe("Smtp");
    expect(di.fork({ "mail/Smtp": { value: Other } }).create("User").Mailer).toBe(Other);
  });

  test.each(["new () => string", "new () => { size: number }", "abstract new () => void"])(
    "%s is the caller's",
    (type) => {
      expect(open(user(`public it: ${type}`)).create("User", Other).it).toBe(Other);
    },
  );
});
