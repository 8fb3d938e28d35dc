import Container from "../../src";
import { thrown } from "../support/errors";

const cacheModule = { default: (size: number) => ({ size }) };
const usersModule = { default: (cache: { size: number }) => ({ cache }) };

function open() {
  const fetched: string[] = [];
  const fetching =
    <T>(name: string, module: T) =>
    async () => (fetched.push(name), module);
  const di = new Container()
    .register("small", { import: fetching("small", cacheModule), dependencies: [1], singleton: true })
    .register("large", { import: fetching("large", cacheModule), dependencies: [100], singleton: true })
    .register("users", { import: fetching("users", usersModule), dependencies: ["@small"], singleton: true });
  return { di, fetched };
}

test("a service behind a dynamic import is typed, and fetched once, on first use", async () => {
  const { di, fetched } = open();
  expect(fetched).toEqual([]);

  const users = await di.createAsync("users");
  // @ts-expect-error The size is known to be a number.
  const size: string = users.cache.size;

  expect(size).toBe(1);
  expect(await di.createAsync("users")).toBe(users);
  expect(fetched.sort()).toEqual(["small", "users"]);
});

test("one factory serves several keys", async () => {
  expect(await open().di.injectAsync(["@small", "@large"])).toEqual([{ size: 1 }, { size: 100 }]);
});

test("a service cannot be removed while another depends on it, fetched or not", () => {
  const { di, fetched } = open();

  expect(thrown(() => di.remove("small"))).toMatchObject({ code: "IN_USE", chain: ["users", "small"] });
  di.remove("users");
  di.remove("small");
  expect([di.keys(), fetched]).toEqual([["large"], []]);
});
