import Container, { component, token } from "../../src";

interface Clock {
  now(): number;
}

class Fixed implements Clock {
  now = () => 7;
}

const ONE = token<Fixed>("one");
const MANY = token<Fixed>("many");
const CLOCK = token<Clock>("Clock");

test("a singleton, a transient and an interface are registered under symbols", () => {
  const di = new Container()
    .register(ONE, { class: Fixed, singleton: true })
    .register(MANY, Fixed)
    .register(CLOCK, { alias: ONE });
  const clock: Clock = di.create(CLOCK);

  expect(clock).toBe(di.create(ONE));
  expect(di.create(MANY)).not.toBe(di.create(MANY));
});

test("each may be asynchronous", async () => {
  const factory = async () => new Fixed();
  const di = new Container()
    .register(ONE, { factory, singleton: true })
    .register(MANY, { factory })
    .register(CLOCK, { alias: ONE });

  expect((await di.createAsync(CLOCK)).now()).toBe(7);
  expect(await di.createAsync(CLOCK)).toBe(await di.createAsync(ONE));
  expect(await di.createAsync(MANY)).not.toBe(await di.createAsync(MANY));
});

test("each may be wired by a decorator", async () => {
  @component({ lifetime: "singleton", init: "synchronise" })
  class Network implements Clock {
    time = 0;
    now = () => this.time;
    async synchronise() {
      this.time = await Promise.resolve(9);
    }
  }
  @component({ dependencies: [CLOCK] })
  class Stamp {
    constructor(readonly clock: Clock) {}
  }
  const STAMP = token<Stamp>("Stamp");
  const di = new Container().register(CLOCK, Network).register(STAMP, Stamp);

  const [first, second] = [await di.createAsync(STAMP), await di.createAsync(STAMP)];

  expect(first.clock.now()).toBe(9);
  expect(first).not.toBe(second);
  expect(first.clock).toBe(second.clock);
});
