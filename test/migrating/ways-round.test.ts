// The advice in the tables of docs/migrating.md, where wirefold has no direct equivalent of what a peer does.
import "reflect-metadata";
import { asClass, asValue, createContainer } from "awilix";
import { Container as TypeDI, InjectMany } from "typedi";
import Container from "../../src";
import { thrown } from "../support/errors";
import { library } from "../support/library";

describe("awilix", () => {
  test("a local injection into a cradle that is not destructured is an object of dependencies", () => {
    class Client {
      got: unknown[];
      constructor(options) {
        this.got = [options.db, options.timeout];
      }
    }
    const awilix = createContainer().register({
      db: asValue("db"),
      client: asClass(Client).inject(() => ({ timeout: 2000 })),
    });
    const di = new Container([], { defaults: { infer: "cradle" } }).register({
      db: { value: "db" },
      client: { class: Client, dependencies: { db: "@db", timeout: 2000 } },
    });

    expect(di.create("client").got).toEqual(["db", 2000]);
    expect(di.create("client")).toEqual(awilix.resolve("client"));
  });

  test("bind, which cannot see into such a cradle, points to dependencies", () => {
    const di = new Container([], { defaults: { infer: "cradle" } }).register({
      client: { factory: (options) => options.timeout, bind: { timeout: 2000 } },
    });

    expect(thrown(() => di.create("client")).message).toContain("dependencies: { timeout: … }");
  });

  test("only the files that match are loaded, and the last of two equal names wins", () => {
    const dir = library({
      "a/mailer.js": "module.exports = () => 'first'",
      "b/mailer.js": "module.exports = () => 'last'",
      "scripts/seed.js": "throw new Error('This file does not match')",
    });
    const globs = ["a/*.js", "b/*.js"];
    const awilix = createContainer().loadModules(globs, { cwd: dir });
    const di = new Container(dir, { naming: "flat", include: globs, onConflict: "replace" });

    expect([di.create("mailer"), awilix.resolve("mailer")]).toEqual(["last", "last"]);
  });
});

describe("typedi", () => {
  test("@InjectMany on a property gets a tag", () => {
    class Menu {
      pages?: string[];
    }
    Reflect.defineMetadata("design:type", Array, Menu.prototype, "pages");
    InjectMany("pages")(Menu.prototype, "pages");
    const [{ propertyName, value }] = TypeDI.handlers;
    const di: Container = new Container().register({
      home: { value: "/", tags: ["page"] },
      help: { value: "/help", tags: ["page"] },
      Menu: {
        class: Menu,
        init: (menu) => (menu[propertyName!] = value({ getMany: () => di.inject("#page") } as never)),
      },
    });

    expect(di.create(Menu).pages).toEqual(["/", "/help"]);
  });

  test("properties that need each other are a cycle, until one is set after the start", async () => {
    class Car {
      engine?: Engine;
    }
    class Engine {
      car?: Car;
    }
    function open(isEngineFilled: boolean): Container {
      const di: Container = new Container([], { defaults: { lifetime: "singleton" } }).register({
        Car: { class: Car, init: (car) => (car.engine = di.create(Engine)) },
        Engine: { class: Engine, init: (engine) => isEngineFilled && (engine.car = di.create(Car)) },
      });
      return di;
    }
    expect(thrown(() => open(true).create(Car)).code).toBe("CYCLE");

    const di = open(false);
    await di.start();
    di.create(Engine).car = di.create(Car);

    expect(di.create(Car).engine!.car).toBe(di.create(Car));
  });
});
