import { Command } from "commander";
import Container from "../../src/index";
import { thrown } from "../support/errors";
import { library } from "../support/library";
import { classOf, importMailer, mail, open, user } from "./open";

const { "mail/outbox.ts": _, ...oneMailer } = mail;
const defaults = { infer: "types" } as const;

interface Clock {
  now(): number;
}

class Fixed implements Clock {
  now() {
    return 1;
  }
}

class Moving implements Clock {
  now() {
    return 2;
  }
}

describe("definitions in code", () => {
  test("are wired by the types in the file that gives them", () => {
    const di = new Container([], { defaults });
    di.register("fixed", Fixed);
    di.register("stamp", (clock: Clock, prefix: string) => prefix + clock.now());

    expect(di.create("stamp", "at ")).toBe("at 1");
  });

  test("provide the result of a factory and the annotation of a value", () => {
    const stopped: Clock = { now: () => 3 };
    const di = new Container([], {
      defaults,
      components: {
        made: { factory: (): Clock => new Moving() },
        given: { value: stopped },
        times: { factory: (clocks: Clock[]) => clocks.map((clock) => clock.now()) },
      },
    });

    expect(di.create("times")).toEqual([2, 3]);
  });

  test("invoke() reads its function's types", () => {
    const di = new Container([], { defaults, components: { Fixed } });

    expect(di.invoke((watch: Clock) => watch.now())).toBe(1);
    expect(thrown(() => di.invoke((label: string) => label)).message).toContain("label: string");
  });

  test("register(Class, …) serves that class by identity, be it abstract or a package's", () => {
    abstract class Calendar {
      abstract today(): string;
    }
    class Report {
      constructor(
        public calendar: Calendar,
        public program: Command,
      ) {}
    }
    const di = new Container([], { defaults });
    di.register(Calendar, { value: { today: () => "Monday" } });
    di.register(Command, { factory: () => new Command("shop") });
    const { calendar, program } = di.invoke(Report);

    expect([calendar.today(), program.name()]).toEqual(["Monday", "shop"]);
  });

  test("register(Class, …) does not serve another type of its name", () => {
    class Mailer {}
    const di = open({ ...oneMailer, ...user("public mailer: Mailer", importMailer) });
    di.register(Mailer, { value: "other" });

    expect(classOf(di.create("User").mailer)).toBe("Smtp");
  });

  test("two that cannot be told apart are refused", () => {
    const di = new Container([], { defaults, components: { Fixed, Moving } });
    const first = () => di.invoke((twin: Fixed) => twin);
    const second = () => di.invoke((twin: Moving) => twin);

    expect([thrown(first).code, thrown(second).code]).toEqual(["INVALID", "INVALID"]);
  });
});

describe("after a change", () => {
  class Board {
    constructor(
      public clocks: Clock[],
      public later: () => Clock[],
    ) {}
  }

  test("a list has the providers that are there now, also behind a lazy reference", () => {
    const di = new Container([], { defaults, components: { Fixed, Board } });
    const seen = () => classOf([di.create("Board").clocks, di.create("Board").later()]);

    expect(seen()).toEqual([["Fixed"], ["Fixed"]]);
    di.register("Moving", Moving);
    expect(seen()).toEqual([
      ["Fixed", "Moving"],
      ["Fixed", "Moving"],
    ]);
  });

  test("a provider can be removed from a list, but not from a parameter that has no other", () => {
    const di = open({ ...mail, ...user("public all: Mailer[]", importMailer) });
    di.create("User");

    di.remove("mail/Smtp");
    expect(classOf(di.create("User").all)).toEqual(["Outbox"]);
    expect(thrown(() => di.remove("mail/Outbox")).code).toBe("IN_USE");
  });

  test("a second provider makes a parameter AMBIGUOUS, and is refused once a singleton holds the first", () => {
    class Watch {
      constructor(public clock: Clock) {}
    }
    const di = new Container([], { defaults, components: { Fixed, Watch } });
    const started = di.fork({ Watch: { singleton: true } });
    di.create("Watch");
    started.create("Watch");

    di.register("Moving", Moving);
    expect(thrown(() => di.create("Watch")).code).toBe("AMBIGUOUS");
    expect(thrown(() => started.register("Moving", Moving)).code).toBe("IN_USE");
    expect(started.check()).toEqual([]);
  });

  test("an override serves all that the component did, until it is restored", () => {
    const di = open({ ...oneMailer, ...user("public mailer: Mailer, public all: Mailer[]", importMailer) });
    di.create("User");

    const { restore } = di.override("mail/Smtp", { value: "fake" });
    expect({ ...di.create("User") }).toEqual({ mailer: "fake", all: ["fake"] });
    restore();
    expect(classOf(di.create("User").mailer)).toBe("Smtp");
  });

  test("a definition that was an alias of the asker serves it once it leads elsewhere", () => {
    const retry = `${importMailer} export class Retry implements Mailer { constructor(public inner: Mailer) {} send() {} }`;
    const di = open(
      { ...mail, "retry.ts": retry },
      { components: { Mailer: { alias: "post" }, post: { alias: "Retry" } } },
    );
    expect(thrown(() => di.create("Retry")).code).toBe("AMBIGUOUS");

    di.override("post", { alias: "mail/Smtp" });

    expect(classOf(di.create("Retry").inner)).toBe("Smtp");
  });

  test("a list keeps the order of keys() when its first member is replaced", () => {
    const di = open({ ...mail, ...user("public all: Mailer[]", importMailer) });
    di.create("User");
    di.override("mail/Outbox", { value: "fake" });

    expect(classOf(di.create("User").all)).toEqual(["String", "Smtp"]);
  });

  test("an override stands for the interface of its name, beside other providers", () => {
    const di = open({
      ...mail,
      "b/mailer.ts": mail["mail/smtp.ts"].replace("./", "../mail/").replace("class Smtp", "default class"),
      ...user("public one: Mailer", importMailer),
    });
    di.override("b/Mailer", { value: "fake" });

    expect(di.create("User").one).toBe("fake");
  });

  test("an included container's data is a service here, since it is wired there", () => {
    const dir = library({ "config.ts": "export class Config { constructor(public url: string) {} }" });
    const di = open(
      user("public config: Config", `import type { Config } from ${JSON.stringify(`${dir}/config`)};`),
    );
    di.include(new Container(dir, { defaults, parameters: { url: "there" } }), { as: "inner" });

    expect(di.create("User").config.url).toBe("there");
  });

  test("a fork has its own answer", () => {
    const di = open({ ...oneMailer, ...user("public mailer: Mailer", importMailer) });
    di.create("User");

    expect(di.fork({ "mail/Smtp": { value: "fake" } }).create("User").mailer).toBe("fake");
    expect(classOf(di.create("User").mailer)).toBe("Smtp");
  });

  test("an included container's components provide their types", () => {
    const di = new Container([], { defaults });
    di.register("read", (source: Clock) => source.now());
    di.include(new Container([], { defaults, components: { Moving } }), { as: "time" });

    expect(di.create("read")).toBe(2);
  });
});
