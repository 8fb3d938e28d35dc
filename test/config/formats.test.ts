import { readFileSync } from "node:fs";
import { inspect } from "node:util";
import Container from "../../src";
import { thrown } from "../support/errors";
import { library } from "../support/library";
import { open } from "./open";

const utf16 = (text: string) => Buffer.from(text, "utf16le");

describe.each([
  ["app.json", '{\n  "parameters": {\n    "shop": { "name": "Café 🥐", "note": "a\\nb\\n" }\n  }\n}\n'],
  ["app.yaml", "parameters:\n  shop:\n    name: Café 🥐\n    note: |\n      a\n      b\n"],
])("%s gives the same result when saved", (name, text) => {
  test.each([
    ["cleanly", text],
    ["with a byte-order mark", `\uFEFF${text}`],
    ["with two byte-order marks", `\uFEFF\uFEFF${text}`],
    ["with CRLF", text.replaceAll("\n", "\r\n")],
    ["with CR", text.replaceAll("\n", "\r")],
    ["as UTF-16LE", utf16(`\uFEFF${text}`)],
    ["as UTF-16BE", utf16(`\uFEFF${text}`).swap16()],
    ["as UTF-16LE without a mark", utf16(text)],
    ["as UTF-16BE without a mark", utf16(text).swap16()],
  ])("%s", (_, content) => {
    expect(open({ [name]: content }).parameters.get("shop")).toEqual({ name: "Café 🥐", note: "a\nb\n" });
  });
});

test("a legacy code page is refused with the line, and not guessed", () => {
  const error = thrown(() => open({ "app.yaml": Buffer.from("parameters:\n  name: Café\n", "latin1") }));

  expect(error.code).toBe("LOAD_FAILED");
  expect(error.message).toMatch(/not valid UTF-8 at line 2\. Save it as UTF-8/);
});

test("UTF-32 is refused with the fix", () => {
  const bytes = Buffer.from([0xff, 0xfe, 0, 0, 0x7b, 0, 0, 0, 0x7d, 0, 0, 0]);

  expect(thrown(() => open({ "app.json": bytes })).message).toMatch("Save it as UTF-8");
});

test("JSON may have comments and trailing commas", () => {
  const di = open({
    "app.json": '// top\n{ /* inner */ "parameters": { "urls": ["http://a", "/*b*/",], }, }',
  });

  expect(di.parameters.get("urls")).toEqual(["http://a", "/*b*/"]);
});

test.each([
  ["app.json", ""],
  ["app.json", "// nothing yet\n"],
  ["app.yaml", ""],
  ["app.yaml", "# nothing yet\n"],
  ["app.yaml", "#nothing\n"],
  ["app.yaml", "---\n...\n"],
  ["app.yaml", "parameters:\n  # port: 80\ncomponents:\nlibraries:\nenvironments:\n  test:\n"],
])("%s holding %j is an empty config", (name, text) => {
  expect(open({ [name]: text }).keys()).toEqual([]);
});

test.each(["app.JSON", "app.jsonc", "app.Yaml", "app.YML"])("%s is read", (name) => {
  expect(open({ [name]: '{ "parameters": { "port": 80 } }' }).parameters.get("port")).toBe(80);
});

test.each([
  ["a.json", '{\n  "lazy": true\n  "compile": true\n}', "line 3, column 3: a comma is missing"],
  ["a.json", "{\r\n  'lazy': true\r\n}", "line 2, column 3: this is not JSON"],
  ["a.json", '{ "parameters": {', "line 1, column 18: a closing } is missing"],
  ["a.json", "{} {}", "line 1, column 4: there is more"],
  ["a.json", '{ "libraries": "C:\\lib" }', "line 1, column 16: this string has an unknown escape"],
  [
    "a.json",
    '{\n  "lazy": true,\n  "lazy": false\n}',
    "line 3, column 3: this key is already given at line 2",
  ],
  ["a.json", '{ "parameters": { "id": 12345678901234567891 } }', "line 1, column 25: a number cannot hold"],
  ["a.yaml", "lazy: true\nlazy: false", "line 2, column 1: this key is already given at line 1"],
  ["a.yaml", 'parameters:\n  1: a\n  "1": b', "line 3, column 3: this key is already given at line 2"],
  ["a.yaml", "parameters:\n\tport: 80", "line 2, column 1: YAML cannot be indented with tabs"],
  ["a.yaml", "defaults:\n  requires:\n    - @db/Pool", "line 3, column 7: a value that starts with"],
  ["a.yaml", "defaults:\n  dependencies:\n    - #route\n", "line 3, column 7: # starts a comment"],
  ["a.yaml", "defaults:\n  dependencies:\n    all: #route\n", "line 3, column 10: # starts a comment"],
  ["a.yaml", "parameters:\n  db:\n    port:\u00a080", "line 3, column 10: this is a no-break space"],
  ["a.yaml", "parameters:\n  db:\n  \u00a0\u00a0port: 80", "line 3, column 3: this is a no-break space"],
  ["a.yaml", "include: *.js", "line 1, column 10: this alias has no anchor"],
  ["a.yaml", "parameters:\n  word: !vault", "line 2, column 9: this tag is unknown"],
  ["a.yaml", "parameters:\n  id: 12345678901234567891", "line 2, column 7: a number cannot hold"],
  ["a.yaml", "parameters:\n  id: 0xABCDEF0123456789AB", "line 2, column 7: a number cannot hold"],
  ["a.yaml", "parameters:\n  id: 0o7777777777777777777", "line 2, column 7: a number cannot hold"],
  ["a.yaml", "parameters:\n  <<: 1", "line 2, column 3: << takes a map"],
  ["a.yaml", "parameters:\n  [a]: 1", "line 2, column 3: a key must be text"],
  ["a.yaml", "lazy: true\n---\nlazy: false", "line 2, column 1: a second document"],
])("%s holding %j is refused with the file, the line and the column", (name, text, expected) => {
  const error = thrown(() => open({ [name]: text }));

  expect(error).toMatchObject({
    name: "WiringError",
    code: "LOAD_FAILED",
    file: expect.stringContaining(name),
  });
  expect(error.message).toContain(expected);
});

test("YAML is read as 1.2, with keys as they are written", () => {
  const di = open({
    "a.yaml": "parameters:\n  all: { country: NO, day: 2024-01-02, at: 12:30, 007: x, null: y }",
  });

  expect(di.parameters.get("all")).toEqual({
    country: "NO",
    day: "2024-01-02",
    at: "12:30",
    "007": "x",
    null: "y",
  });
});

test("a no-break space inside YAML text is kept", () => {
  const di = open({ "a.yaml": 'parameters:\n  a: 5\u00a0kg\n  b: "\u00a0"\n  c: |-\n    x:\u00a0y' });

  expect(di.inject(["$a", "$b", "$c"])).toEqual(["5\u00a0kg", "\u00a0", "x:\u00a0y"]);
});

test("in a YAML merge, the map's own keys win, and then the earlier anchor", () => {
  const di = open({
    "a.yaml": `
      parameters:
        a: &a { x: a, y: a }
        b: &b { y: b, z: b }
        both: { x: own, <<: [*a, *b] }`,
  });

  expect(di.parameters.get("both")).toEqual({ x: "own", y: "a", z: "b" });
});

test.each(["json", "yaml"])("__proto__ and constructor are plain data in %s", (extension) => {
  const text = (name: string) => `{
    "parameters": { "__proto__": { "${name}": "\${UNSET_IN_TESTS:-1}" }, "constructor": { "prototype": { "${name}": 2 } } },
    "components": { "__proto__": { "value": { "__proto__": { "${name}": 3 } } } },
    "environments": { "__proto__": { "parameters": { "${name}": 4 } } }
  }`;
  const files = { [`a.${extension}`]: text("first"), [`b.${extension}`]: text("second") };
  const di = open(files, { environment: "__proto__" });

  expect(di.parameters.get("__proto__")).toEqual({ first: "1", second: "1" });
  expect(di.parameters.get("constructor.prototype")).toEqual({ first: 2, second: 2 });
  expect(JSON.stringify(di.create("__proto__"))).toBe('{"__proto__":{"first":3,"second":3}}');
  expect(di.parameters.get("second")).toBe(4);
  expect(["first" in {}, "second" in {}]).toEqual([false, false]);
});

test.each([
  ["a.json", '{ "parameters": { "password": hunter2 } }'],
  ["a.json", '{ "parameters": { "password": "hunter2 } }'],
  ["a.json", '{ "parameters": { "hunter2": 1, "hunter2": 2 } }'],
  ["a.json", '{ "parameters": "hunter2" }'],
  ["a.yaml", "hunter2"],
  ["a.yaml", "parameters:\n  password: hunter2: x"],
  ["a.yaml", "parameters:\n  password: *hunter2"],
  ["a.yaml", "parameters:\n  password: !hunter2"],
  ["a.yaml", "parameters:\n  password: |hunter2"],
  ["a.yaml", 'parameters:\n  password: "\\Uhunter2"'],
  ["a.yaml", "parameters:\n  password: ${hunter2"],
  ["a.yaml", "parameters:\n  url: db://me:hunter2@${UNSET_IN_TESTS}"],
  ["a.custom", "hunter2"],
])("the error for %s holding %j gives no secret away", (name, text) => {
  const error = thrown(() => open({ [name]: text }, { parsers: { custom: (source) => JSON.parse(source) } }));

  expect(error.name).toBe("WiringError");
  expect(inspect(error, { showHidden: true })).not.toContain("hunter2");
});

test.each([
  ["{ !!merge <<: { a: 1 }, b: 2 }", { a: 1, b: 2 }],
  ["{ !!merge '<<': [{ a: 1 }, { b: 2 }] }", { a: 1, b: 2 }],
  ["{ !!str <<: { a: 1 } }", { "<<": { a: 1 } }],
  ["{ !!int 404: missing, !!bool true: yes }", { 404: "missing", true: "yes" }],
  ["[!!float 1, !!float '-2', !!float 1e3, !!int '3', !!str 4, !!null '']", [1, -2, 1000, 3, "4", null]],
  ["[!!bool yes, !!bool Off, yes, off]", [true, false, "yes", "off"]],
])("YAML's own tags are read: %s", (value, expected) => {
  expect(open({ "a.yaml": `parameters:\n  x: ${value}` }).inject("$x")).toEqual(expected);
});

describe("parsers", () => {
  const lines = (text: string) => ({
    parameters: Object.fromEntries(text.split("\n").map((l) => l.split("="))),
  });

  test.each(["env", ".env", ".ENV"])("%s adds a format, and gets clean text and the file", (extension) => {
    const parse = jest.fn(lines);
    const di = open({ "app.Env": utf16("\uFEFFa=1\r\nb=2") }, { parsers: { [extension]: parse } });

    expect(di.inject(["$a", "$b"])).toEqual(["1", "2"]);
    expect(parse.mock.calls).toEqual([
      ["a=1\nb=2", expect.stringMatching(/app\.Env$/), expect.any(Uint8Array)],
    ]);
  });

  describe("for a file that is not text", () => {
    const scramble = (bytes: Uint8Array) => Buffer.from(bytes.map((byte) => byte ^ 0xff));
    const files = { "a.enc": scramble(Buffer.from('{ "parameters": { "a": 1 } }')) };

    test.each([
      ["its bytes", (_text: string, _file: string, bytes: Uint8Array) => JSON.parse(String(scramble(bytes)))],
      ["its path", (_text: string, file: string) => JSON.parse(String(scramble(readFileSync(file))))],
    ])("one can go by %s", (_name, enc) => {
      expect(open(files, { parsers: { enc } }).inject("$a")).toBe(1);
    });

    test.each([lines, JSON.parse])("one that reads the text is given no guess at it (%#)", (env) => {
      const error = thrown(() => open({ "a.env": Buffer.from("a=caf\xe9", "latin1") }, { parsers: { env } }));

      expect(error.message).toMatch("not valid UTF-8 at line 1");
    });
  });

  describe("under Container.load", () => {
    test("they may be asynchronous, and each file is parsed once", async () => {
      const dir = library({ "a.env": "a=1\nb=1", "b.env": "b=2" });
      const env = jest.fn(async (text: string) => lines(text));

      const di = await Container.load([], { config: `${dir}/*.env`, parsers: { env } });

      expect(di.inject(["$a", "$b"])).toEqual(["1", "2"]);
      expect(env).toHaveBeenCalledTimes(2);
    });

    test("a rejection names the file, and gives no secret away", async () => {
      const config = `${library({ "a.env": "" })}/a.env`;
      const env = () => Promise.reject(new Error("hunter2"));

      const error = await Container.load([], { config, parsers: { env } }).catch((caught) => caught);

      expect(error).toMatchObject({ code: "LOAD_FAILED", file: config });
      expect(inspect(error)).not.toContain("hunter2");
    });
  });

  test("the longest extension wins", () => {
    expect(open({ "a.lines.json": "a=1" }, { parsers: { ".lines.json": lines } }).inject("$a")).toBe("1");
  });

  test("an unknown extension lists the known ones", () => {
    expect(thrown(() => open({ "a.toml": "" })).message).toMatch(/\.json, \.jsonc, \.yaml, \.yml.*"parsers"/);
  });

  test("of a parser's error only the place is passed on", () => {
    const toml = () => {
      throw Object.assign(new Error("quoted source"), { line: 3, column: 4 });
    };

    expect(thrown(() => open({ "a.toml": "" }, { parsers: { toml } })).message).toMatch(
      "The parser for .toml failed at line 3, column 4.",
    );
  });

  test.each([
    [() => Promise.reject(new Error("late")), "returned a promise"],
    ["toml", "must be a function"],
    [() => [], "must be an object of options"],
  ])("a wrong parser is explained (%#)", (toml, expected) => {
    expect(thrown(() => open({ "a.toml": "" }, { parsers: { toml } })).message).toMatch(expected);
  });
});

test("a parser is loaded only when a file needs it", () => {
  jest.isolateModules(() => {
    const loaded: string[] = [];
    for (const name of ["yaml", "jsonc-parser", "fast-glob"]) {
      jest.doMock(name, () => (loaded.push(name), jest.requireActual(name)));
    }
    const Container = jest.requireActual("../../src").default;

    new Container([], { config: [] });
    expect(loaded).toEqual([]);
    new Container([], { config: `${library({ "a.json": "{}" })}/a.json` });
    expect(loaded).toEqual(["jsonc-parser"]);
  });
});
