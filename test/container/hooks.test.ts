import { container } from "../support/journal";

describe.each(["singleton", "scoped"])("on a %s", (lifetime) => {
  test("init and dispose may be functions of the instance, even of a primitive", async () => {
    const log: string[] = [];
    const di = container({
      Fd: {
        factory: () => 3,
        lifetime,
        init: async (fd) => log.push(`open ${fd}`),
        dispose: (fd) => log.push(`close ${fd}`),
      },
    });

    expect(await di.scope().createAsync("Fd")).toBe(3);
    await di.dispose();
    expect(log).toEqual(["open 3", "close 3"]);
  });

  test("a class's dispose function takes the place of its own disposer", async () => {
    const log: string[] = [];
    class Pool {
      [Symbol.dispose] = () => log.push("own");
    }
    const di = container({ Pool: { class: Pool, lifetime, dispose: () => log.push("function") } });

    di.scope().create("Pool");
    await di.dispose();
    expect(log).toEqual(["function"]);
  });

  test("false turns off what the defaults say, and the instance's own disposer, also where a factory passes it on", async () => {
    const called = jest.fn();
    class Borrowed {
      open = called;
      [Symbol.dispose] = called;
    }
    const di = container(
      {
        Borrowed: { class: Borrowed, lifetime, init: false, dispose: false },
        Same: { factory: (it) => it, dependencies: ["@Borrowed"], lifetime, init: false },
      },
      { defaults: { init: "open" } },
    );

    di.scope().create("Same");
    await di.dispose();
    expect(called).not.toHaveBeenCalled();
  });
});

test("a transient with an async init function is refused by create before it is built", () => {
  const factory = jest.fn(() => ({}));
  const di = container({ Job: { factory, init: async () => {} } });

  expect(() => di.create("Job")).toThrow('"Job" is asynchronous');
  expect(factory).not.toHaveBeenCalled();
});
