import Container, { token } from "../../src";
import { thrown } from "../support/errors";
import { library } from "../support/library";

/** A decorator whose instance shows what it wraps, as in `retry(smtp)`. */
const wrapper = (name: string, key: any = "mail/Mailer", wiring = {}) => ({
  decorates: key,
  dependencies: [typeof key === "string" ? `@${key}` : key],
  factory: (inner, ...args) => ({ inner, text: `${name}(${[inner.text, ...args].join()})` }),
  ...wiring,
});
const smtp = (wiring = {}) => ({ factory: () => ({ text: "smtp" }), ...wiring });
const open = (components = {}, wiring = {}): Container =>
  new Container([], {
    components: { "mail/Mailer": smtp(wiring), "mail/Retry": wrapper("retry"), ...components },
  });

test("whoever asks for the key gets the decorator, by whatever route", async () => {
  const di = open(
    { alias: { alias: "mail/Mailer" }, named: { factory: (mailer) => mailer, infer: "names" } },
    { tags: ["out"] },
  );
  const routes = () => [
    di.create("mail/Mailer"),
    di.create("MAIL/mailer"),
    di.create("alias"),
    di.create("named"),
    di.scope().create("mail/Mailer"),
    di.cradle.mail.Mailer,
    di.inject("#out")[0],
    di.inject("@mail").Mailer,
    di.inject("mail/Mailer")(),
    di.inject("alias")(),
    di.inject([{ lazy: "@mail/Mailer" }])[0](),
    new Container().include(di, { as: "inner" }).create("inner/mail/Mailer"),
  ];

  expect(
    new Set([...routes(), ...routes(), await di.createAsync("mail/Mailer")].map(({ text }) => text)),
  ).toEqual(new Set(["retry(smtp)"]));
  expect(di.check()).toEqual([]);
});

test("a decorator is a member of no tag or folder, and no name is inferred to be it", () => {
  const di = open({ "mail/Retry": wrapper("retry", "mail/Mailer", { tags: ["out"] }) }, { tags: ["out"] });
  di.register("named", { factory: (retry = "none") => retry, infer: "names" });

  expect(Object.keys(di.inject([{ tag: "out", byKey: true }])[0])).toEqual(["mail/Mailer"]);
  expect(Object.keys(di.inject("@mail"))).toEqual(["Mailer"]);
  expect(di.create("named")).toBe("none");
});

test("several wrap in the order of keys(), and the caller's arguments go to the outermost", () => {
  expect(open({ Log: wrapper("log") }).create("mail/Mailer", 1).text).toBe("log(retry(smtp),1)");
});

test("a decorator can be decorated", () => {
  const di = open({ Log: wrapper("log"), Count: wrapper("count", "mail/Retry") });

  expect(di.create("mail/Mailer").text).toBe("log(count(retry(smtp)))");
});

test.each([
  [{ dependencies: [{ lazy: "@mail/Mailer" }], factory: (get) => get() }],
  [{ dependencies: ["mail/Mailer"], factory: (make) => make() }],
  [{ dependencies: ["@alias"], factory: (inner) => inner }],
  [{ infer: "names", factory: (mailer) => mailer }],
  [{ infer: "cradle", factory: (cradle) => cradle.mail.Mailer }],
])("its own reference gets what it wraps, of whatever kind: %j", (definition) => {
  const di = open({ alias: { alias: "mail/Mailer" }, Pass: { decorates: "mail/Mailer", ...definition } });

  expect(di.create("mail/Mailer").text).toBe("retry(smtp)");
});

test("a class or a token can be decorated, and a decorator does not count as a subclass", () => {
  abstract class Mailer {}
  class Smtp extends Mailer {}
  class Retry extends Mailer {
    static wiring = { decorates: Mailer, dependencies: [Mailer] };
    constructor(readonly inner) {
      super();
    }
  }
  const TOKEN = token<any>("mailer");
  const di = new Container().register({ Retry, Smtp, [TOKEN]: smtp(), Log: wrapper("log", TOKEN) });

  expect(di.create(Mailer)).toStrictEqual(new Retry(new Smtp()));
  expect(new (di.inject("Smtp") as any)()).toBeInstanceOf(Retry);
  expect(di.create(TOKEN).text).toBe("log(smtp)");
});

describe("it has the lifetime of what it wraps", () => {
  test.each([
    [smtp(), 3],
    [smtp({ lifetime: "scoped" }), 2],
    [smtp({ singleton: true }), 1],
    [{ value: { text: "smtp" } }, 1],
    [{ alias: "shared" }, 1],
  ])("%j", (mailer, count) => {
    const di = open({ "mail/Mailer": mailer, shared: smtp({ singleton: true }), Log: wrapper("log") });
    const [one, other] = [di.scope(), di.scope()];
    const all = [one, one, other].map((scope) => scope.create("mail/Mailer"));

    expect(all[0].text).toBe("log(retry(smtp))");
    expect(new Set(all).size).toBe(count);
    expect(new Set(all.map(({ inner }) => inner.inner)).size).toBe(count);
  });

  test("so it starts after that and is disposed before it", async () => {
    const log: string[] = [];
    const logging = (name: string) => async () => {
      log.push(`open ${name}`);
      return { [Symbol.dispose]: () => log.push(`close ${name}`) };
    };
    const di = open(
      { "mail/Retry": wrapper("", "mail/Mailer", { factory: logging("retry") }) },
      { factory: logging("smtp"), singleton: true },
    );
    await di.start();
    await di.dispose();

    expect(log).toEqual(["open smtp", "open retry", "close retry", "close smtp"]);
  });

  test("and a failed start forgets both", async () => {
    let opened = 0;
    const broken = { factory: () => Promise.reject(new Error("down")), singleton: true };
    const di = open({ broken }, { factory: () => ({ text: `smtp ${++opened}` }), singleton: true });
    await expect(di.start()).rejects.toThrow("down");

    expect(di.create("mail/Mailer").text).toBe("retry(smtp 2)");
  });

  test("and stays out of start() with it", async () => {
    const factory = jest.fn();
    await open({}, { factory, singleton: true, start: false }).start();

    expect(factory).not.toHaveBeenCalled();
  });

  test("singleton() shares the outermost", () => {
    const di = open();

    expect(di.singleton("mail/Mailer", 1)).toBe(di.create("mail/Mailer"));
    expect(di.create("mail/Mailer").text).toBe("retry(smtp,1)");
  });
});

describe("changes", () => {
  const user = { factory: (mailer) => mailer, dependencies: ["@mail/Mailer"] };

  test("overriding the key replaces the innermost, and overriding a decorator replaces that", () => {
    const di = open({ user }, { singleton: true });
    const texts = [di.create("user").text];
    const handle = di.override("mail/Mailer", { value: { text: "fake" } });
    texts.push(di.create("user").text);
    handle.restore();
    texts.push(
      di.fork({ "mail/Retry": wrapper("once", "mail/Mailer", { decorates: undefined }) }).create("user").text,
    );

    expect([...texts, di.create("user").text]).toEqual([
      "retry(smtp)",
      "retry(fake)",
      "once(smtp)",
      "retry(smtp)",
    ]);
  });

  test("those who hold the key follow a decorator that comes or goes", () => {
    const di = open({ user, maker: { factory: (make) => make(), dependencies: ["mail/Mailer"] } });
    const texts = () => [di.create("user").text, di.create("maker").text];

    expect(texts()).toEqual(["retry(smtp)", "retry(smtp)"]);
    di.register("Log", wrapper("log"));
    expect(texts()).toEqual(["log(retry(smtp))", "log(retry(smtp))"]);
    di.remove("mail/Retry").remove("Log");
    expect(texts()).toEqual(["smtp", "smtp"]);
    di.register("Log", wrapper("log"));
    expect(texts()).toEqual(["log(smtp)", "log(smtp)"]);
  });

  test("a container can decorate what it includes, for itself alone", () => {
    const inner = open({}, { singleton: true });
    const outer = new Container().include(inner).register({ user });
    const before = outer.create("user");
    outer.register("Log", wrapper("log"));

    expect(outer.create("user").text).toBe("log(retry(smtp))");
    expect(outer.create("user")).toBe(outer.create("mail/Mailer"));
    expect(outer.create("user").inner).toBe(before);
    expect(inner.create("mail/Mailer")).toBe(before);
    inner.override("mail/Mailer", { value: { text: "fake" } });
    expect(outer.create("user").text).toBe("log(retry(fake))");
    expect(outer.remove("Log").create("user").text).toBe("retry(fake)");
  });

  test.each([
    [
      (di) => di.register("Log", wrapper("log", "mail/Mailr")),
      "NOT_FOUND",
      /"Log" decorates.*Did you mean "mail\/Mailer"/,
    ],
    [(di) => di.register("Log", wrapper("log", "mail")), "NOT_FOUND", /It is a folder/],
    [(di) => di.register("Log", wrapper("log", "Log")), "CYCLE", /would decorate itself/],
    [(di) => di.register({ A: wrapper("a", "B"), B: wrapper("b", "A") }), "CYCLE", /A → B → A/],
    [(di) => di.register("mail/Mailer", { decorates: "mail/Retry" }), "CYCLE", /would decorate itself/],
    [(di) => di.register("Log", wrapper("log", "#out")), "INVALID", /must be a key or a class/],
    [(di) => di.register("Log", wrapper("log", 3)), "INVALID", /must be a key or a class/],
    [(di) => di.remove("mail/Mailer"), "IN_USE", /"mail\/Retry" depends on "mail\/Mailer"/],
    [(di) => di.register("Log", wrapper("log")), "IN_USE", /already built/],
  ])("a bad change is refused and changes nothing: %s", (change, code, message) => {
    const di = open({ user: { ...user, singleton: true } });
    const [keys, built] = [di.keys(), di.create("user")];
    di.remove("user").register("holder", {
      factory: (get) => get,
      dependencies: [{ lazy: "@mail/Mailer?" }],
    });
    if (String(message).includes("built")) di.singleton("mail/Mailer");

    expect(thrown(() => change(di))).toMatchObject({ code, message: expect.stringMatching(message) });
    expect(di.keys()).toEqual([...keys.slice(0, -1), "holder"]);
    expect(di.create("holder")()).toEqual(built);
    expect(di.check()).toEqual([]);
  });
});

test("a library may decorate what is registered later, but a misspelt key is never handed out bare", async () => {
  const di = open({ "mail/Retry": wrapper("retry", "mail/Mailr", { dependencies: [{ value: {} }] }) });

  expect(di.check()).toMatchObject([{ code: "NOT_FOUND", chain: ["mail/Retry", "mail/Mailr"] }]);
  await expect(di.start()).rejects.toMatchObject({ code: "NOT_FOUND" });
  expect(thrown(() => di.create("mail/Mailer")).message).toMatch(/"mail\/Retry" decorates/);
  di.register("mail/Mailr", smtp());
  expect([di.create("mail/Mailer").text, di.create("mail/Mailr").text]).toEqual(["smtp", "retry()"]);
});

test("the graph leads from the user through the decorators to the component", () => {
  const di = open(
    {
      Log: wrapper("log"),
      user: { factory: (mailer) => mailer, dependencies: ["@mail/Mailer", "mail/Mailer"] },
    },
    { singleton: true },
  );
  const rows = di
    .graph()
    .components.map((one) => [
      one.key,
      one.lifetime,
      one.decorates,
      ...one.dependencies.map(({ key }) => key),
    ]);

  expect(rows).toEqual([
    ["mail/Mailer", "singleton", undefined],
    ["mail/Retry", "singleton", "mail/Mailer", "mail/Mailer"],
    ["Log", "singleton", "mail/Mailer", "mail/Retry"],
    ["user", "transient", undefined, "Log", "Log"],
  ]);
});

describe("in files", () => {
  const retry = (wiring: object) =>
    `exports.wiring = ${JSON.stringify({ dependencies: ["@mail/Mailer"], ...wiring })};
     exports.default = class Retry { constructor(inner) { this.text = "retry(" + inner.text + ")"; } };`;
  const files = (wiring: object) =>
    library({
      "mail/mailer.js": 'module.exports = class Mailer { text = "smtp"; };',
      "extra/retry.js": retry(wiring),
    });
  const decorates = "mail/Mailer";

  test("the key counts from the file and its library", () => {
    expect(new Container(files({ decorates: "../mail/Mailer" })).create(decorates).text).toBe("retry(smtp)");
    expect(new Container({ dir: files({ decorates }), as: "shop" }).create("shop/mail/Mailer").text).toBe(
      "retry(smtp)",
    );
  });

  test.each([
    [{ components: { "extra/Retry": { decorates } } }],
    [{ groups: { wrappers: { match: "extra/**", decorates } } }],
  ])("a lazy scan takes it from %j", (options) => {
    expect(new Container(files({}), { lazy: true, ...options }).create(decorates).text).toBe("retry(smtp)");
  });

  test("and refuses it in the file itself", () => {
    const di = new Container(files({ decorates }), { lazy: true });

    expect(di.check()).toMatchObject([
      { code: "INVALID", message: expect.stringMatching(/`components` or a group/) },
    ]);
    expect(thrown(() => di.create(decorates)).code).toBe("INVALID");
  });

  test.each(["transient", "singleton"])(
    "also for a %s that was in use before that file was loaded",
    async (lifetime) => {
      const components = {
        [decorates]: { lifetime },
        user: { factory: (mailer) => mailer, dependencies: [`@${decorates}`] },
        plugins: { factory: (mailer) => mailer, dependencies: ["@user", "@list"] },
        list: { factory: (all) => all, dependencies: ["#plugin"] },
      };
      const open = () => new Container(files({ decorates }), { lazy: true, components } as any);
      const di = open();
      const asks = [() => di.create(decorates), () => di.create("user"), () => di.inject(`@${decorates}`)];
      for (let call = 0; call < 150; call++) asks.forEach((ask) => ask());
      di.inject("#plugin");

      expect(asks.map((ask) => thrown(ask).code)).toEqual(["INVALID", "INVALID", "INVALID"]);
      await expect(open().createAsync("plugins")).rejects.toMatchObject({ code: "INVALID" });
    },
  );

  test("also beside a library of modules", () => {
    const di = new Container([files({ decorates }), { modules: {} }], { lazy: true });

    expect(di.check()).toMatchObject([{ code: "INVALID" }]);
  });

  test("but not in the statics of a class that is registered", () => {
    class Log {
      static wiring = { decorates, dependencies: [`@${decorates}`] };
      constructor(readonly inner) {}
    }

    expect(new Container(files({}), { lazy: true }).register({ Log }).create(decorates)).toBeInstanceOf(Log);
  });

  test("as it does in a module that is imported on first use", async () => {
    const module = async () => ({ default: class {}, wiring: { decorates } });
    const di = open({ Late: { import: module } });

    await expect(di.start()).rejects.toMatchObject({ code: "INVALID", chain: ["Late"] });
  });

  test("a module that a definition names may say so itself", async () => {
    const dir = files({ decorates });
    const options = { ignore: "extra", components: { Retry: { module: `${dir}/extra/retry.js` } } };

    expect(new Container(dir, options).create(decorates).text).toBe("retry(smtp)");
    expect((await Container.load(dir, options)).create(decorates).text).toBe("retry(smtp)");
  });
});

describe("an override that asks for its own key", () => {
  const spy = (name: string, key: any = "mail/Mailer") => wrapper(name, key, { decorates: undefined });
  const bare = (wiring = {}): Container => new Container().register("mail/Mailer", smtp(wiring));

  test("gets the component that it replaces, and overrides are undone in any order", () => {
    const di = bare();
    const [first, second] = [di.override("mail/Mailer", spy("a")), di.override("mail/Mailer", spy("b"))];
    const texts = [di.create("mail/Mailer").text];
    expect(di.check()).toEqual([]);
    first.restore();
    texts.push(
      di.create("mail/Mailer").text,
      di.fork({ "mail/Mailer": spy("c") }).create("mail/Mailer").text,
    );
    second.restore();

    expect([...texts, di.create("mail/Mailer").text]).toEqual([
      "b(a(smtp))",
      "b(smtp)",
      "c(b(smtp))",
      "smtp",
    ]);
  });

  test("by its class too", () => {
    class Mailer {
      text = "smtp";
    }

    expect(
      new Container()
        .register(Mailer)
        .fork([[Mailer, spy("a", Mailer)]])
        .create(Mailer).text,
    ).toBe("a(smtp)");
  });

  test("a singleton that was built is the one that it gets, and those that held it are dropped", () => {
    const di = bare({ singleton: true }).register("user", spy("user")).register("user", { singleton: true });
    const real = di.create("user").inner;
    const handle = di.override("mail/Mailer", spy("a"));

    expect(di.create("user").text).toBe("user(a(smtp))");
    expect(di.create("mail/Mailer").inner).toBe(real);
    handle.restore();
    expect(di.create("user").inner).toBe(real);
  });

  test("an injected constructor from before gives the override, though the singleton lives on inside it", () => {
    const di = bare({ singleton: true });
    const make = di.inject("mail/Mailer");
    const real = make();
    di.override("mail/Mailer", spy("a"));

    expect(make().inner).toBe(real);
  });

  test("it lies inside the decorators, and may wrap what is included", () => {
    const [di, outer] = [open(), new Container().include(open())];
    di.override("mail/Mailer", spy("a"));
    outer.override("mail/Mailer", spy("a"));

    expect(di.create("mail/Mailer").text).toBe("retry(a(smtp))");
    expect(outer.create("mail/Mailer").text).toBe("a(retry(smtp))");
  });

  test("what it wraps follows changes, and shows in the graph", () => {
    const di = bare({ factory: (text) => ({ text }), dependencies: ["$host"], singleton: true });
    di.override("mail/Mailer", spy("a"));
    const textWith = (host: string) => (di.parameters.set("host", host), di.create("mail/Mailer").text);

    expect([textWith("one"), textWith("two")]).toEqual(["a(one)", "a(two)"]);
    expect(di.graph().components[0].dependencies).toEqual([{ to: "parameter", key: "host", lazy: false }]);
  });

  test("a lazy or constructor reference still means the override itself", () => {
    const di = bare();
    di.override("mail/Mailer", {
      factory: (get, make) => ({ get, make, text: "new" }),
      dependencies: [{ lazy: "@mail/Mailer" }, "mail/Mailer"],
    });
    const { get, make } = di.create("mail/Mailer");

    expect([get().text, make().text]).toEqual(["new", "new"]);
  });
});

test.each([
  ["#out", "`decorates` must be a key or a class (got string)."],
  ["@", 'decorates: "@" names nothing inside the container. Correct the reference.'],
])("the error for decorates: %j names the field", (decorates, text) => {
  expect(() => open({ Log: smtp({ decorates }) })).toThrow(text);
});

test("a module that Container.load imports is in time to say what it decorates", async () => {
  const { factory, ...wiring } = wrapper("retry", "Mailer");
  const modules = {
    "mailer.js": async () => ({ default: smtp().factory }),
    "retry.js": async () => ({ default: factory, wiring }),
  };

  expect((await Container.load({ modules })).create("Mailer").text).toBe("retry(smtp)");
});

test("a decorator can be asked for by an inexact name", () => {
  expect(open().create("mail/retry").text).toBe("retry(smtp)");
});

test("one that is overridden keeps its place among the others", () => {
  const di = open({ Log: wrapper("log") });
  di.override("mail/Retry", wrapper("once"));

  expect(di.create("mail/Mailer").text).toBe("log(once(smtp))");
});

test("one whose key is optional does nothing until that is there", () => {
  const di = open().register("Cached", wrapper("cached", "Store?"));

  expect(di.check()).toEqual([]);
  expect(di.register("Store", smtp()).create("Store").text).toBe("cached(smtp)");
});

test("a misspelt key is not taken to mean a decorator or a symbol", () => {
  const components = { Mailrs: wrapper("all", "Mailr"), Mailer: smtp(), [Symbol()]: smtp() };

  expect(thrown(() => new Container([], { components }).create("Mailer")).message).toMatch(
    /^"Mailrs" decorates/,
  );
});

test("a class whose module is still to be imported is waited for, and never handed out bare", async () => {
  class Smtp {
    text = "smtp";
  }
  const components = { Mailer: { import: async () => ({ default: Smtp }) }, Log: wrapper("log", Smtp) };
  const di = new Container([], { components });

  expect((await di.createAsync("Mailer")).text).toBe("log(smtp)");
});

test("a mounted library may decorate a token", () => {
  const TOKEN = token<any>("mailer");
  const { factory, ...wiring } = wrapper("log", TOKEN);
  const modules = { "log.js": { default: factory, wiring } };

  expect(new Container({ modules, as: "shop" }, { components: { [TOKEN]: smtp() } }).create(TOKEN).text).toBe(
    "log(smtp)",
  );
});

describe("around a module that is imported on first use", () => {
  const late = (wiring) => ({ import: async () => ({ default: smtp().factory, ...wiring }) });
  const lazily = {
    ...wrapper("later"),
    dependencies: [{ lazy: "@mail/Mailer" }],
    factory: (get) => ({ get }),
  };

  test.each([
    ["its instance", wrapper("retry")],
    ["a getter", lazily],
  ])("a decorator that takes %s has the lifetime that the module declares", async (_, decorator) => {
    const di = open({ "mail/Mailer": late({ singleton: true }), "mail/Retry": decorator });

    expect(await di.createAsync("mail/Mailer")).toBe(di.create("mail/Mailer"));
  });

  test("a scoped module gives each scope one decorator", async () => {
    const di = open({ "mail/Mailer": late({ wiring: { lifetime: "scoped" } }) });
    const [scope, other] = [di.scope(), di.scope()];

    expect(await scope.createAsync("mail/Mailer")).toBe(scope.create("mail/Mailer"));
    expect(other.create("mail/Mailer")).not.toBe(scope.create("mail/Mailer"));
  });

  test("a getter puts the import off if the definition gives the lifetime", () => {
    const di = open({ "mail/Mailer": { ...late({}), singleton: true }, "mail/Retry": lazily });

    expect(di.create("mail/Mailer")).toBe(di.create("mail/Mailer"));
  });
});
