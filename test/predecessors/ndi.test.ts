import Container from "../../src";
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
