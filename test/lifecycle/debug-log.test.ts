import util from "node:util";

// Node reads NODE_DEBUG as it starts, so this stands in for it while the package loads.
const log = Object.assign(jest.fn(), { enabled: true });
const debuglog = jest.spyOn(util, "debuglog").mockReturnValue(log);
const { container }: typeof import("../support/journal") = require("../support/journal");
debuglog.mockRestore();

test("under NODE_DEBUG, each instance that is built is logged, at every request", () => {
  const di = container({
    Db: { factory: () => ({}), singleton: true },
    App: { factory: () => ({}), dependencies: ["@Db"] },
  });
  di.create("App");
  di.create("App");
  di.create("Db");

  expect(log.mock.calls.map(([, text]) => text)).toEqual(["built Db", "built App", "built App"]);
});
