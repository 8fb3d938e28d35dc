// Classes as keys, with no generated types.
import Container from "wirefold";
import { typeOf } from "./expect.js";

abstract class Clock {
  abstract now(): number;
}
class SystemClock extends Clock {
  now = () => 1;
}
class Pool {
  query(): boolean {
    return true;
  }
}
class Client {
  private constructor(readonly url: string) {}
  static connect = async () => new Client("");
}
class Checkout {
  constructor(
    readonly customer: string,
    readonly pool: Pool,
  ) {}
}

export const di = new Container()
  .register(Pool)
  .register(Clock, SystemClock)
  .register(Client, Client.connect)
  .register(Checkout, { singleton: false });

typeOf(di.create(Checkout, "Ada")).is<Checkout>();
typeOf(di.create(Clock)).is<Clock>();
typeOf(di.create<SystemClock>(Clock)).is<SystemClock>();
typeOf(di.createAsync(Client)).is<Promise<Client>>();
typeOf(di.singleton(Checkout, "Ada")).is<Checkout>();
typeOf(di.scope({ user: 1 }).create(Pool)).is<Pool>();
typeOf(new Container<object>().register(Pool, { singleton: true }).create(Pool)).is<Pool>();
typeOf(di.invoke(Checkout)).is<Checkout>();
typeOf(di.scope().invoke(() => 1)).is<number>();
typeOf(di.remove(Pool).has(Pool)).is<boolean>();
di.watch([Pool, "url"], (key) => typeOf(key).is<typeof Pool | "url">());
// @ts-expect-error: no parameter is a number
di.create(Checkout, 1);
// @ts-expect-error: an instance is not a key
di.create(new Pool());
// @ts-expect-error: an abstract class cannot be built
di.invoke(Clock);

// As a reference it means the instance.
typeOf(di.inject(Pool)).is<Pool>();
typeOf(di.inject([Clock, { lazy: Pool }, { field: "url", of: Client }])).is<[Clock, () => Pool, string]>();
typeOf(di.injectAsync({ clock: Clock })).is<Promise<{ clock: Clock }>>();
typeOf(di.invoke((clock) => clock.now(), [Clock])).is<number>();
typeOf(di.invoke(Checkout, [{ value: "Ada" }, Pool])).is<Checkout>();
typeOf(
  di.register("time", { dependencies: [Clock], factory: (clock) => clock.now() }).create("time"),
).is<number>();
typeOf(di.register("db", { alias: Pool }).create("db")).is<Pool>();
// @ts-expect-error: a Clock is not a Pool
di.invoke(Checkout, [{ value: "Ada" }, Clock]);

// What a class names has to be one, and a stand-in has to look like one.
di.register(Clock, { value: { now: () => 7 } });
di.override(Pool, { value: { query: () => false } });
di.fork([
  [Pool, { value: {} }],
  [Clock, () => ({ now: () => 7 })],
  ["url", { value: "" }],
]);
// @ts-expect-error: not a Clock
di.register(Clock, Pool);
// @ts-expect-error: a member that does not fit
di.override(Pool, { value: { query: () => "rows" } });
// @ts-expect-error: a member that does not fit
di.fork([[Pool, { value: { query: () => "rows" } }]]);
