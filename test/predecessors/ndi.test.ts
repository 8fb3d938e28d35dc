import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import Container from "../../src";
import { thrown } from "../support/errors";
import { library } from "../support/library";

const dir = library({
  "app/services.json": `{
    "parameters": { "mail": { "from": "shop" } },
    "components": {
      "mailer": { "module": "./src/mailer.js", "kind": "class", "dependencies": ["$mail.from", "@format"], "tags": ["outlet"] },
      "format": { "module": "./src/format.js", "kind": "factory", "dependencies": ["@marks"] },
      "marks": { "module": "./src/marks.js", "kind": "value" },
      "pager": { "module": "./src/mailer.js", "kind": "class", "dependencies": [{ "value": "desk" }, "@format"], "tags": ["outlet"] }
    }
  }`,
  "app/src/mailer.js":
    "module.exports = function (from, format) { this.send = (text) => format(from, text) }",
  "app/src/format.js": "module.exports = (marks) => (from, text) => from + marks.between + text",
  "app/src/marks.js": "module.exports = { between: ': ' }",
});
const di = new Container([], { config: `${dir}/app/services.json` });

test("a constructor gets $parameters and @services, from JSON whose paths count from its folder", () => {
  expect(di.create("mailer").send("hi")).toBe("shop: hi");
});

test("a service may also be a factory or an instance", () => {
  expect(di.create("format")("a", "b")).toBe("a: b");
  expect(di.create("marks")).toBe(jest.requireActual(`${dir}/app/src/marks.js`));
});

test("services are found by tag", () => {
  expect(di.inject("#outlet").map((outlet) => outlet.send("hi"))).toEqual(["shop: hi", "desk: hi"]);
});

describe("ndi's own files, loaded into a container that exists", () => {
  const KINDS = { class: "value", instance: "class", factory: "factory" };

  /** What docs/migrating.md advises. */
  function load(di: Container, baseDir: string, path: string) {
    const { parameters = {}, services = {} } = JSON.parse(readFileSync(resolve(baseDir, path), "utf8"));
    const define = ([id, { type, file, arguments: dependencies }]: [string, any]) => [
      id,
      { module: resolve(baseDir, file), kind: KINDS[type], dependencies },
    ];
    di.register(Object.fromEntries(Object.entries(services).map(define)));
    di.parameters.set(parameters);
  }

  function open() {
    const dir = library({
      "mail.json": `{
        "parameters": { "mail.from": "shop" },
        "services": {
          "class.mailer": { "type": "class", "file": "mailer", "arguments": ["$ignored"] },
          "service.mailer": { "type": "instance", "file": "mailer", "arguments": ["$mail.from", "@service.sign"] },
          "service.sign": { "type": "factory", "file": "sign", "arguments": ["$mail.name", "@service.clock"] }
        }
      }`,
      "clash.json": `{
        "parameters": { "mail.from": "other" },
        "services": { "service.clock": { "type": "factory", "file": "sign" } }
      }`,
      "mailer.js": "module.exports = function (from, sign) { this.text = from + ': ' + sign }",
      "sign.js": "module.exports = function (name, clock) { return name + ' at ' + clock }",
    });
    const di = new Container([], { defaults: { lifetime: "singleton" } });
    di.parameters.set("mail.name", "John");
    di.register("service.clock", { value: "noon" });
    load(di, dir, "mail.json");
    return { di: di as Container, dir };
  }

  test("the file's services see the parameters and services that were there", () => {
    expect(open().di.create("service.mailer").text).toBe("shop: John at noon");
  });

  test("a class is the constructor itself, and an instance is built with new", () => {
    const { di, dir } = open();

    expect(di.create("class.mailer")).toBe(jest.requireActual(`${dir}/mailer.js`));
    expect(di.create("service.mailer")).toBeInstanceOf(di.create("class.mailer"));
    expect(di.check()).toEqual([]);
  });

  test("a file that is refused changes nothing", () => {
    const { di, dir } = open();

    expect(thrown(() => load(di, dir, "clash.json")).code).toBe("CONFLICT");
    expect(di.parameters.get("mail.from")).toBe("shop");
  });
});
