import Container from "../../src";

/** A module is a container, in which each function's name is its key. */
const moduleOf = (...factories) =>
  new Container([], {
    defaults: { infer: "names", lifetime: "singleton" },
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
