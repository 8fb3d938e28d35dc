import { node, output, project } from "../support/packed";

const files = {
  "lib/mailer.js": `
    exports.dependencies = ["$mail.host"];
    exports.default = class Mailer { constructor(host) { this.host = host } }`,
  "app.yaml": `
    libraries: lib
    parameters: { mail: { host: local } }`,
};

test("a debug log tells what is scanned and built, and no parameter's value", async () => {
  const dir = project({
    ...files,
    "main.js": `
      const Container = require("wirefold");
      new Container([], { config: "app.yaml", parameters: { "mail.host": "hunter2" } }).create("Mailer");`,
  });
  const { stderr } = await node(dir, ["main.js"], { NODE_DEBUG: "wirefold" });

  expect(stderr).toMatch(/scanned .*mailer\.js[^]*built Mailer/);
  expect(stderr).not.toContain("hunter2");
});

test("a dumped scan knows every key at once, and loads only the files in use", async () => {
  const dir = project({
    "lib/one.mjs": 'console.log("loaded Db"); export default class Db { url = "local" }',
    "lib/two.mjs": 'console.log("loaded Repl"); export default class Repl {}',
    "main.mjs": `
      import Container from "wirefold";
      import dump from "./dump.mjs";
      const di = new Container(dump);
      console.log(di.keys().join());
      console.log((await di.createAsync("Db")).url);`,
  });
  await output(dir, [
    "node_modules/wirefold/dist/cli/main.js",
    "manifest",
    "lib",
    "--lazy",
    "--out",
    "dump.mjs",
  ]);

  expect(await output(dir, ["main.mjs"])).toBe("Db,Repl\nloaded Db\nlocal");
});
