import Ajv from "ajv";
import Container from "../../src";
import { WiringError } from "../../src/registry/errors/errors";
import { thrown } from "../support/errors";
import { library } from "../support/library";

const schema = jest.requireActual("../../src/config/schema.json");
const validate = new Ajv({ allowUnionTypes: true, strictTypes: false }).compile(schema);
const dir = library({ "app.data": "", "x/a.js": "exports.x = class A {}", "x.js": "", "x.json": "{}" });
const open = (data: unknown) =>
  new Container([], { config: `${dir}/app.data`, parsers: { data: () => data } });

/** The fields that the code knows in one place, which it lists when it meets a field that is like none. */
function knownFields(openWith: (fields: object) => unknown): string[] {
  const { message } = thrown(() => openWith({ zzzzzzzzzzzz: 1 }));
  return / Use (.*)\.$/m.exec(message)![1].split(", ").sort();
}

const { definitions } = schema;
const places: [string, { properties?: object }, (fields: object) => unknown, string[]][] = [
  ["a file", schema, (fields) => fields, []],
  ["an environment", definitions.environment, (fields) => ({ environments: { e: fields } }), []],
  ["defaults", definitions.wiring, (fields) => ({ defaults: fields }), []],
  ["a group", definitions.group, (fields) => ({ groups: { g: { match: "x", ...fields } } }), []],
  ["a library", definitions.library.anyOf[1], (fields) => ({ libraries: [{ dir: "x", ...fields }] }), []],
  [
    "a definition",
    definitions.definition,
    (fields) => ({ environments: { unused: { components: { c: fields } } } }),
    ["class", "factory", "import"],
  ],
];

const scalars = [true, false, 1, "", "x", "x?", "a/b", "file", "keep", "singleton", "factory", "$names"];
const samples = [...scalars, null, [], ["x"], {}];

describe.each(places)("in %s", (_, part, holding, takingFunctions) => {
  const fields = Object.keys(part.properties!);

  test("the schema has exactly the fields that the code accepts as data", () => {
    expect([...fields, ...takingFunctions].sort()).toEqual(knownFields((given) => open(holding(given))));
    expect(validate(holding({ zzzzzzzzzzzz: 1 }))).toBe(false);
  });

  test("the schema and the code accept the same values", () => {
    const codeAccepts = (data: unknown) => {
      try {
        return !!open(data);
      } catch (error) {
        if (!(error instanceof WiringError)) throw error;
        // What a name refers to, no schema can know.
        return !/must be|Unknown \w+( field)? "/.test(error.message);
      }
    };
    // The code takes any `singleton` for its truth, and reads an alias only once it is in use.
    const compared = fields.filter((field) => field !== "singleton" && field !== "alias");
    const cases = compared.flatMap((field) => samples.map((value) => holding({ [field]: value })));

    expect(cases.filter((data) => validate(data) !== codeAccepts(data))).toEqual([]);
  });
});

test("every option of the constructor is in the schema, or takes functions", () => {
  const inCode = knownFields((options) => new Container([], options));

  expect(inCode.filter((name) => !(name in schema.properties))).toEqual(["import", "list", "parsers"]);
});

test.each([
  ["@db/Pool", true],
  [3, true],
  [null, true],
  [{ value: [1] }, true],
  [{ lazy: { field: "bus", of: "@App" } }, true],
  [{ tag: "route", byKey: true }, true],
  ["", false],
  [["@a"], false],
  [{}, false],
  [{ field: "bus" }, false],
  [{ lazy: "@a", tag: "b" }, false],
])("the schema and the code agree on the reference %j", (reference, valid) => {
  const data = { components: { c: { alias: reference } } };

  expect(validate(data)).toBe(valid);
  if (valid) expect(open(data).has("c")).toBe(true);
  else expect(thrown(() => open(data)).code).toBe("INVALID");
});

test("a definition has one source", () => {
  expect(validate({ components: { c: { module: "./x.js", value: 1 } } })).toBe(false);
});
