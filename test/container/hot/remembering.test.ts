// Which requests skip the long way, as the calls between the caller and the constructor show.
import Container from "../../../src";
import { generated, heat, hotRoutes, Probe, routesOf } from "../../support/heat";
import { needs } from "../../support/wiring";

/** Gives a function that injects `Probe` along with a number, and tells whether that was planned anew. */
function injecting(components = {}) {
  const di: Container = new Container([], { components: { Probe, ...components } });
  di.create("Probe");
  const [long] = routesOf(() => new Container().register({ Probe }).inject(["@Probe", 0]));
  return {
    isPlanned: (n: number) => routesOf(() => di.inject(["@Probe", n]))[0] === long,
    fill: (from: number, to: number) => {
      for (let n = from; n < to; n++) di.inject([n]);
    },
  };
}

test("each of several requests that begin alike is planned once", () => {
  const { isPlanned } = injecting();

  expect([1, 2, 3, 1, 2, 3].map(isPlanned)).toEqual([true, true, true, false, false, false]);
});

test("a larger container remembers more requests, but none remembers them without end", () => {
  const { isPlanned, fill } = injecting(
    Object.fromEntries(Array.from({ length: 100 }, (_, n) => [`value${n}`, { value: n }])),
  );
  isPlanned(1);
  fill(0, 750);
  expect(isPlanned(1)).toBe(false);
  fill(750, 1000);

  expect([isPlanned(1), isPlanned(1)]).toEqual([true, false]);
});

test("code for a caller's arguments is generated only once there are some", () => {
  const di: Container = new Container().register({ Probe });
  heat(() => di.create("Probe"));

  expect(generated(() => di.create("Probe", 1))).toHaveLength(1);
});

test("a read from a cradle is watched for a cycle only where it can lead to one", () => {
  const depth = (...dependencies: unknown[]) => {
    const di: Container = new Container().register({
      Plain: needs(),
      Probe: { class: Probe, dependencies },
      reader: { factory: (cradle) => cradle.Probe, infer: "cradle" },
    });
    return hotRoutes(() => di.create("reader"))[0].split(" ").length;
  };

  expect(depth("@Plain")).toBeLessThan(depth("Plain"));
});
