import Container from "../../src";
import { library } from "../support/library";

function warningsFor(source: string) {
  const dir = library({
    "pool.js": "module.exports = class Pool {}",
    "users.js": `
      const traced = (inner) => (...args) => inner(...args);
      function once(inner) { return function () { return inner.apply(this, arguments) } }
      ${source}`,
  });
  const di = new Container(dir, { defaults: { infer: "names", lifetime: "singleton" } });
  return di.check({ strict: true }).map(({ message }) => message);
}

test.each([
  "module.exports = traced((pool) => ({ pool }))",
  "module.exports = once(traced(async function ({ pool }) {}))",
  "function users(pool) {} module.exports = traced(users)",
  "const users = pool => pool; exports.default = once(users)",
])("a wrapper that hides parameters from inference is a warning: %s", (source) => {
  expect(warningsFor(source)).toEqual([expect.stringContaining("A wrapper hides")]);
});

test.each([
  "module.exports = traced(() => ({}))",
  "function users() {} module.exports = once(users)",
  "module.exports = (...parts) => String(...parts)",
  `exports.dependencies = ["@Pool"]; exports.default = traced((pool) => pool)`,
  `exports.wiring = { allow: ["unfilled"] }; exports.default = traced((pool) => pool)`,
])("there is none for %s", (source) => {
  expect(warningsFor(source)).toEqual([]);
});
