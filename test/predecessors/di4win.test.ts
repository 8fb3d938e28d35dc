import { createCipheriv, createDecipheriv } from "node:crypto";
import { setImmediate as tick } from "node:timers/promises";
import Container, { component } from "../../src";
import { thrown } from "../support/errors";
import { library } from "../support/library";

const files = {
  "lib/mailer.js": `
    exports.dependencies = ["$mail.host"];
    exports.default = class Mailer { constructor(host) { this.host = host } }`,
  "fakes/mailer.js": "module.exports = class Fake { fake = true }",
  "app.yaml": `
    libraries: lib
    parameters: { mail: { host: local, backup: spare } }
    environments:
      production:
        parameters: { mail: { host: live } }
      failover:
        components: { Mailer: { dependencies: [$mail.backup] } }
      ci:
        components: { Mailer: { module: ./fakes/mailer.js } }`,
};

test.each([
  ["production", { host: "live" }],
  ["failover", { host: "spare" }],
  ["ci", { fake: true }],
])("YAML overrides a scanned class in the environment %s", (environment, mailer) => {
  expect(new Container([], { config: `${library(files)}/app.yaml`, environment }).create("Mailer")).toEqual(
    mailer,
  );
});

test("the store is immutable", () => {
  const di = new Container([], { config: `${library(files)}/app.yaml` }).freeze();

  expect(Object.isFrozen(di.parameters.get("mail"))).toBe(true);
  expect(thrown(() => di.parameters.set("mail.host", "other")).code).toBe("FROZEN");
  expect(thrown(() => di.override("Mailer", { value: 1 })).code).toBe("FROZEN");
});

test("a decorated service waits for one that it does not receive, and ready and shutdown are awaited", async () => {
  const log: unknown[] = [];
  const later = (entry: string) => async () => void log.push(await tick(entry));

  @component({ singleton: true, init: "run", dispose: "close" })
  class Migrations {
    run = later("migrated");
    close = later("closed");
  }
  @component({ singleton: true, requires: ["migrations"] })
  class Server {
    constructor(...received: unknown[]) {
      log.push(`server got ${received.length}`);
    }
  }
  @component({ singleton: true, start: false })
  class Repl {
    constructor() {
      log.push("repl");
    }
  }
  const di = new Container().register({ server: Server, migrations: Migrations, repl: Repl });
  di.on("ready", later("ready")).on("disposing", later("disposing"));

  await di.start();
  log.push("started");
  await di.dispose();

  expect(log).toEqual(["migrated", "server got 0", "ready", "started", "disposing", "closed"]);
});

test("the argument parser, the scanner and the naming can be replaced", () => {
  const dir = library({
    "db.js": "module.exports = class Db {}",
    "users.js": "module.exports = class Users { static needs = ['db']; constructor(db) { this.db = db } }",
    "unlisted.js": "module.exports = class Unlisted {}",
  });
  const di = new Container(dir, {
    defaults: {
      infer: (target) => (target as { needs?: string[] }).needs?.map((name) => `app.${name}`) ?? [],
    },
    list: (root) => [`${root}/db.js`, `${root}/users.js`],
    naming: (_, exportName) => `app.${exportName.toLowerCase()}`,
  });

  expect(di.keys()).toEqual(["app.db", "app.users"]);
  expect(di.create("app.users").db.constructor.name).toBe("Db");
});

test("a function settles conflicts", () => {
  const dir = library({
    "a.js": "module.exports = class Db { from = 'a' }",
    "b.js": "module.exports = class Db { from = 'b' }",
    "c.js": "module.exports = class Db { from = 'c' }",
  });
  const di = new Container(dir, {
    onConflict: ({ later }) => (later!.endsWith("b.js") ? "replace" : "keep"),
  });

  expect(di.create("Db")).toEqual({ from: "b" });
});

test("a config file is encrypted, and its key has to be fetched", async () => {
  const [key, iv] = [Buffer.alloc(32, 1), Buffer.alloc(16, 2)];
  const cipher = createCipheriv("aes-256-cbc", key, iv);
  const secret = Buffer.concat([cipher.update('{ "parameters": { "password": "hush" } }'), cipher.final()]);
  async function decrypt(_text: string, _file: string, bytes: Uint8Array) {
    const decipher = createDecipheriv("aes-256-cbc", await tick(key), iv);
    return JSON.parse(Buffer.concat([decipher.update(bytes), decipher.final()]).toString());
  }
  const config = `${library({ "app.enc": secret })}/app.enc`;
  const di = await Container.load([], { config, parsers: { ".enc": decrypt } });

  expect(di.parameters.get("password")).toBe("hush");
});

test("a conflict fails, omits the second or overwrites the first", () => {
  const dir = library({
    "a.js": "module.exports = class Db { from = 'a' }",
    "b.js": "module.exports = class Db { from = 'b' }",
  });

  expect(thrown(() => new Container(dir, { onConflict: "fail" })).code).toBe("CONFLICT");
  expect(new Container(dir, { onConflict: "keep" }).create("Db")).toEqual({ from: "a" });
  expect(new Container(dir, { onConflict: "replace" }).create("Db")).toEqual({ from: "b" });
});
