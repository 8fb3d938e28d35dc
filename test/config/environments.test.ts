import Container from "../../src";
import { thrown } from "../support/errors";
import { open } from "./open";

const setEnv = (variables: Record<string, string>) => jest.replaceProperty(process, "env", variables);

afterEach(() => jest.restoreAllMocks());

describe("environments", () => {
  const files = {
    "a.yaml": `
      parameters: { db: { host: local, pool: 1, tls: false } }
      environments:
        production: { parameters: { db: { host: live, pool: 20 } } }
        staging: { extends: production, parameters: { db: { host: stage } } }`,
  };

  test("one is merged over the file, after those that it extends", () => {
    expect(open(files, { environment: "staging" }).inject("$db")).toEqual({
      host: "stage",
      pool: 20,
      tls: false,
    });
  });

  test("NODE_ENV picks one, unless a file or the code does", () => {
    setEnv({ NODE_ENV: "production" });
    const pinned = { ...files, "b.yaml": "environment: staging" };

    expect(open(files).inject("$db.host")).toBe("live");
    expect(open(pinned).inject("$db.host")).toBe("stage");
    expect(open(pinned, { environment: "production" }).inject("$db.host")).toBe("live");
  });

  test("NODE_ENV need not name one", () => {
    setEnv({ NODE_ENV: "test" });

    expect(open(files).inject("$db.host")).toBe("local");
  });

  test("one named in code must exist", () => {
    const error = thrown(() => open(files, { environment: "prodution" }));

    expect(error.code).toBe("NOT_FOUND");
    expect(error.message).toMatch('"prodution". Did you mean "production"?');
    expect(thrown(() => new Container([], { environment: "production" })).code).toBe("NOT_FOUND");
  });

  test("one beats the top of a later file, may be spread over files, and loses to code", () => {
    const di = open(
      {
        ...files,
        "b.yaml":
          "parameters: { db.host: b }\nenvironments: { production: { parameters: { db.tls: true } } }",
      },
      { environment: "production", parameters: { "db.pool": 5 } },
    );

    expect(di.inject("$db")).toEqual({ host: "live", pool: 5, tls: true });
  });

  test("a base reached twice is merged once, so it undoes nothing", () => {
    const text = `
      environments:
        base: { parameters: { a: base, b: base } }
        left: { extends: base, parameters: { a: left } }
        right: { extends: base, parameters: { b: right } }
        both: { extends: [left, right] }`;

    expect(open({ "a.yaml": text }, { environment: "both" }).inject(["$a", "$b"])).toEqual(["left", "right"]);
  });

  test("one may add a library of stand-ins", () => {
    const di = open(
      {
        "a.yaml": "libraries: lib\nenvironments: { test: { libraries: fakes, onConflict: replace } }",
        "lib/db.js": "module.exports = class Db {}",
        "lib/mail.js": "module.exports = class Mail {}",
        "fakes/mail.js": "module.exports = class Mail { fake = true }",
      },
      { environment: "test" },
    );

    expect(di.inject(["@Db", "@Mail"])).toEqual([{}, { fake: true }]);
  });

  test.each([
    ["{ a: { extends: b }, b: { extends: a } }", "CYCLE", "a → b → a"],
    ["{ a: { extends: bsae }, base: {} }", "NOT_FOUND", '"bsae". Did you mean "base"?'],
  ])("%s is an error even while it is not in use", (text, code, message) => {
    expect(thrown(() => open({ "a.yaml": `environments: ${text}` }))).toMatchObject({
      code,
      message: expect.stringContaining(message),
      file: expect.stringMatching(/a\.yaml$/),
    });
  });
});

describe("variables", () => {
  const holding = (text: string) => ({ "a.json": JSON.stringify({ parameters: { db: { urls: [text] } } }) });

  test.each([
    ["${HOST}", "live"],
    ["db://${HOST}:${PORT}/x", "db://live:80/x"],
    ["${PORT}", "80"],
    ["${EMPTY}", ""],
    ["${HOST:-other}", "live"],
    ["${EMPTY:-other}", "other"],
    ["${UNSET:-a:-b $1}", "a:-b $1"],
    ["${UNSET:-}", ""],
    ["${toString:-x}", "x"],
    ["${TRICKY}", "${HOST} $& \n: ["],
    ["$${HOST} $HOST $$", "${HOST} $HOST $$"],
  ])("%j is %j", (text, expected) => {
    setEnv({ HOST: "live", PORT: "80", EMPTY: "", TRICKY: "${HOST} $& \n: [" });

    expect(open(holding(text)).inject("$db.urls")).toEqual([expected]);
  });

  test("an unset one is an error that names it, the parameter and the file", () => {
    setEnv({});
    const error = thrown(() => open({ ...holding("${HOST}"), "b.json": "{}" }));

    expect(error).toMatchObject({ code: "NOT_FOUND", file: expect.stringMatching(/a\.json$/) });
    expect(error.message).toMatch('"db.urls.0" needs the environment variable HOST');
  });

  test.each(["${", "${}", "${HOST:other}", "${ HOST }", "${db.host}", "${A:-${B}}"])(
    "%j is refused",
    (text) => {
      expect(thrown(() => open(holding(text))).code).toBe("INVALID");
    },
  );

  test("none is needed for a parameter that is overridden, or in an environment that is not in use", () => {
    setEnv({});
    const text = "parameters:\n  a: ${A}\nenvironments:\n  production:\n    parameters:\n      b: ${B}";

    expect(open({ "a.yaml": text }, { parameters: { a: 1 } }).inject(["$a", "$b?"])).toEqual([1, undefined]);
  });

  test("parameters in code, and values, are left as they are", () => {
    const di = open({ "a.yaml": "components: { text: { value: '${A}' } }" }, { parameters: { a: "${A}" } });

    expect(di.inject(["$a", "@text"])).toEqual(["${A}", "${A}"]);
  });
});

test("a path in an environment beats a dotted key deep in the base", () => {
  const text = `
    parameters: { app: { db.url: base, example.com: kept } }
    environments: { test: { parameters: { app: { db: { url: own } } } } }`;
  const { parameters } = open({ "a.yaml": text }, { environment: "test" });

  expect([parameters.get("app.db.url"), parameters.get("app.example.com")]).toEqual(["own", "kept"]);
});

test.each([
  class {
    constructor(readonly size) {}
  },
  (size) => ({ size }),
  function pool(this: any, size) {
    this.size = size;
  },
])("a bare definition in code keeps the wiring that a file gives its key", (Pool) => {
  const di = open({ "a.yaml": "components: { Pool: { dependencies: [5] } }" }, { components: { Pool } });

  expect(di.create("Pool").size).toBe(5);
});

test("a value in an environment keeps the base's tags, but not its way to build", () => {
  const text = `
    components: { Db: { dependencies: [5], init: open, tags: [store] } }
    environments: { test: { components: { Db: { value: memory } } } }`;
  const di = open({ "a.yaml": text }, { environment: "test" });

  expect([di.inject("#store"), di.check()]).toEqual([["memory"], []]);
});
