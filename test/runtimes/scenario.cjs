// Runs inside each runtime and tool, on every library of the project, and writes down what happened.
const assert = require("node:assert/strict");
const { readFileSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");

async function attempt(Container, importOwn, options, { dir, poolFile, opening, lazy }) {
  const settings = { ...options, lazy, scopeValues: ["user"] };
  const di = opening === "load" ? await Container.load(dir, settings) : new Container(dir, settings);
  // A lazy container imports a file when it is first asked for.
  const ticket = lazy && opening === "load" ? await di.createAsync("Ticket", 7) : di.create("Ticket", 7);
  await di.start();
  const pool = di.create("db/Pool");
  const scope = di.scope({ user: "ada" });
  const session = scope.create("web/Session");
  const sameInScope = await scope.run(async () => {
    await new Promise((resolve) => setTimeout(resolve));
    return di.create("web/Session") === session;
  });
  await di.dispose();

  const own = await importOwn(poolFile);
  assert(pool instanceof (own.default ?? own), "a second copy of the class that the program imports");
  assert(session.hasPool(), "a second copy of the class that a scanned file imports");
  assert.equal(ticket.number, 7);
  assert.equal(session.user, "ada");
  assert(session.pool === pool && sameInScope, "two instances where there should be one");
  assert.equal(pool.log.join(), "pool open,session closed,pool closed");
}

module.exports = async function scenario(Container, importOwn, options) {
  const results = [];
  for (const one of JSON.parse(readFileSync("cases.json", "utf8"))) {
    const dir = join(process.cwd(), one.dir);
    const poolFile = join(dir, `db/pool.${one.extension}`);
    // A program whose own import fails never reaches wirefold. The same case in the other order still does.
    if (one.importsFirst && (await Promise.allSettled([importOwn(poolFile)]))[0].reason) continue;
    try {
      await attempt(Container, importOwn, options, { ...one, dir, poolFile });
      results.push(one);
    } catch (error) {
      results.push({ ...one, error: { name: error.name, message: error.message } });
    }
  }
  writeFileSync("results.json", JSON.stringify(results));
};
