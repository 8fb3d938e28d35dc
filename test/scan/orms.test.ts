// In processes of their own, since the ORMs take seconds to load under Jest.
import { output, project } from "../support/packed";

test.concurrent("Mongoose models in one folder are named after their files", async () => {
  const model = (name: string) => `module.exports = require("mongoose").model("${name}", { name: String })`;
  const dir = project(
    {
      "lib/models/user.js": model("User"),
      "lib/models/order.js": model("Order"),
      "main.js": `
        const Container = require("wirefold");
        const di = new Container("lib", { groups: { models: { match: "models", kind: "value" } } });
        console.log(di.keys().join(), di.create("models/User") === require("mongoose").model("User"), di.check().length);
        const Order = new Container("lib").inject("models/Order");
        console.log(Order.modelName, new Order({ name: "tea" }).name);`,
    },
    ["mongoose"],
  );

  expect(await output(dir, ["main.js"])).toBe("models/Order,models/User true 0\nOrder tea");
});

test.concurrent(
  "TypeORM knows an entity that is declared a value, and not an injected constructor",
  async () => {
    const dir = project(
      {
        "lib/entities/user.js": `
        const { Column, Entity, PrimaryColumn } = require("typeorm");
        module.exports = class User {};
        Entity()(module.exports);
        PrimaryColumn("int")(module.exports.prototype, "id");
        Column("text")(module.exports.prototype, "name");`,
        "lib/db.js": `
        const { DataSource } = require("typeorm");
        exports.dependencies = ["entities"];
        exports.wiring = { lifetime: "singleton", dispose: "destroy" };
        exports.default = (entities) =>
          new DataSource({ type: "sqljs", entities: Object.values(entities), synchronize: true }).initialize();`,
        "lib/users.js": `
        exports.dependencies = ["@Db", "entities/User"];
        exports.default = (db, User) => db.getRepository(User);`,
        "main.js": `
        const Container = require("wirefold");
        async function save(options) {
          const di = new Container("lib", options);
          try {
            const users = await di.createAsync("Users");
            await users.save({ id: 1, name: "Ada" });
            console.log(await users.findOneBy({ id: 1 }));
          } finally {
            await di.dispose();
          }
        }
        save({ groups: { entities: { match: "entities", kind: "value" } } })
          .then(() => save({}))
          .catch((error) => console.log(error.name));`,
      },
      ["typeorm", "sql.js"],
    );

    expect(await output(dir, ["main.js"])).toBe("User { id: 1, name: 'Ada' }\nEntityMetadataNotFoundError");
  },
);
