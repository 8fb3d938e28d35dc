import Container from "../../src";

/** A module is a container, in which each function's name is its key. */
const moduleOf = (...factories) =>
  new Container([], {
    defaults: { kind: "factory", infer: "names", lifetime: "singleton" },
    onConflict: "keep",
    components: Object.fromEntries(factories.map((factory) => [factory.name, factory])),
  });

test("modules include each other, functions come in any order, and nothing runs before the main one", () => {
  const ran: string[] = [];
  const geometry = moduleOf(
    function area(width, height) {
      ran.push("area");
      return width * height;
    },
    function width() {
      ran.push("width");
      return 3;
    },
    function height(width) {
      ran.push("height");
      return width + 1;
    },
    function unused() {
      ran.push("unused");
    },
  );
  const pricing = moduleOf(function price(area) {
    ran.push("price");
    return area * 10;
  });
  const app = moduleOf().include(pricing.include(geometry));
  expect(ran).toEqual([]);

  expect(app.invoke((price, area) => `${area} for ${price}`)).toBe("12 for 120");
  expect(ran).toEqual(["width", "height", "area", "price"]);
});

test("a module may be included under its name", () => {
  const clock = moduleOf(function started() {
    return {};
  });
  const app = moduleOf().include(clock, { as: "clock" });

  expect(app.keys()).toEqual(["clock/started"]);
  expect(app.invoke((started) => started)).toBe(clock.create("started"));
});

test("two modules each have a main, and run their own", () => {
  const inner = moduleOf(
    function side() {
      return 3;
    },
    function main(side) {
      return `inner ${side}`;
    },
  );
  const outer = moduleOf(function main(side) {
    return `outer ${side}`;
  }).include(inner);

  expect([outer.create("main"), inner.create("main")]).toEqual(["outer 3", "inner 3"]);
});

test("a function that returns nothing gives undefined, and runs once", () => {
  let runs = 0;
  const app = moduleOf(function Setup() {
    runs++;
  });

  expect([app.create("Setup"), app.invoke((Setup) => Setup), runs]).toEqual([undefined, undefined, 1]);
});
