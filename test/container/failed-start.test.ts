import { rejection } from "../support/errors";
import { broken, container, journal, scoped, transient } from "../support/journal";

test("a second build that fails is reported in the first error's stack, even below one dependent", async () => {
  const { part, slow, fail } = journal();
  const di = container({
    Db: transient(slow("Db")),
    Mail: transient(slow("Mail")),
    App: part("App", "@Db", "@Mail"),
  });

  const starting = rejection(di.start());
  await fail("Db", new Error("no database"));
  await fail("Mail", new Error("no mail server"));

  expect((await starting).stack.match(/no database|and \w+ failed too.*/g)).toEqual([
    "no database",
    "and Mail failed too: no mail server",
  ]);
});

test("a scope that was open meanwhile hands out nothing that has been disposed", async () => {
  const { part, slow, fail, disposed } = journal();
  const di = container({
    Pool: part("Pool"),
    Mail: slow("Mail"),
    Unit: scoped(part("Unit", "@Pool")),
    Plain: { factory: (pool) => ({ pool }), dependencies: ["@Pool"], lifetime: "scoped" },
    Other: scoped(part("Other")),
  });
  const starting = rejection(di.start());
  const [owning, light] = [di.scope(), di.scope()];
  const [old, other] = [owning.create("Unit").args[0], owning.create("Other")];
  light.create("Plain");

  await fail("Mail", new Error("no mail server"));
  await starting;

  expect(disposed()).toEqual(["Mail", "Unit", "Pool"]);
  const pool = di.create("Pool");
  expect(pool).not.toBe(old);
  expect(owning.create("Unit").args[0]).toBe(pool);
  expect(light.create("Plain").pool).toBe(pool);
  expect(owning.create("Other")).toBe(other);
});

test("a failed start forgets a decorated singleton too, so that its next decorator gets no disposed one", async () => {
  const { log, part } = journal();
  const di = container({
    Mailer: part("Mailer"),
    Retrying: { ...part("Retrying", "@Mailer"), lifetime: undefined, decorates: "Mailer" },
    Broken: broken(new Error("no")),
  });
  await expect(di.start()).rejects.toThrow("no");
  log.length = 0;

  di.create("Mailer");

  expect(log).toEqual(["new Mailer", "new Retrying"]);
});
