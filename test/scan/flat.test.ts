import { createContainer } from "awilix";
import Container from "../../src";
import { thrown } from "../support/errors";
import { library } from "../support/library";

const anyClass = "module.exports = class Whatever {};";
const open = (files: Record<string, string>, options = {}) =>
  new Container(library(files), { naming: "flat", ...options });

test("the key is the file's name in camelCase, as awilix has it", () => {
  const names = "APIClient user-service mail.sender DB_pool v2Router s3-2fa OAuth2Token X getURL".split(" ");
  const dir = library(Object.fromEntries(names.map((name) => [`deep/down/${name}.js`, anyClass])));
  const peer = createContainer().loadModules(["deep/down/*.js"], { cwd: dir, formatName: "camelCase" });
  const keys = new Container(dir, { naming: "flat" }).keys();

  expect(keys).toContain("apiClient");
  expect(keys.sort()).toEqual(Object.keys(peer.registrations).sort());
});

test("letters of any alphabet stay", () => {
  expect(open({ "größen-übersicht.js": anyClass }).keys()).toEqual(["größenÜbersicht"]);
});

test("equal names in two folders are a CONFLICT that names both files", () => {
  expect(thrown(() => open({ "a/user-log.js": anyClass, "b/UserLog.js": anyClass }))).toMatchObject({
    code: "CONFLICT",
    message: expect.stringMatching(/"userLog".*user-log\.js.*UserLog\.js/),
  });
});

test("the lazy scan loads only the file of that name, wherever it lies", () => {
  const di = open({ "a/b/APIClient.js": anyClass, "broken.js": "throw new Error()" }, { lazy: true });

  expect(di.create("apiClient").constructor.name).toBe("Whatever");
});

test.each([false, true])("a relative reference still means the file beside it, lazy: %p", (lazy) => {
  const di = open(
    {
      "db/connection-pool.js": anyClass,
      "db/users.js": 'exports.dependencies = ["@./connection-pool"]; exports.default = (pool) => ({ pool });',
    },
    { lazy },
  );

  expect(di.create("users").pool.constructor.name).toBe("Whatever");
});

test("punctuation before the first word is dropped", () => {
  expect(open({ "_private-key.js": anyClass }).keys()).toEqual(["privateKey"]);
});
