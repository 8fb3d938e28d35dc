import { createContainer } from "awilix";
import Container from "../../src";
import { library } from "../support/library";

test.each([
  "user-store",
  "user_store",
  "UserStore",
  "APIClient",
  "getHTTPResponse",
  "user.repository",
  "USER_STORE",
  "s3-client",
  "S3Client",
  "oauth2Provider",
  "api-v2",
  "step-2",
  "2fa",
  "_private",
  "index",
])("a file called %s has the name that awilix gives it", (name) => {
  const dir = library({ [`services/${name}.js`]: "module.exports = class Service {}" });
  const awilix = createContainer().loadModules(["services/*.js"], { cwd: dir, formatName: "camelCase" });

  expect(new Container(dir, { naming: "flat" }).keys()).toEqual(Object.keys(awilix.registrations));
});
