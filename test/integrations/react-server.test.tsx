/** @jsxRuntime classic */
import { PassThrough } from "node:stream";
import { text } from "node:stream/consumers";
import { setTimeout } from "node:timers/promises";
import { versions, withReact } from "./react-versions";

describe.each(versions)("React %s on a server", (version) => {
  const [React, wirefold, server] = withReact(version, "index", "react-dom/server");
  const { Container, ContainerProvider, useInject } = wirefold;
  const Show = ({ of }) => <p>{useInject(of)}</p>;
  const app = (container, of) => (
    <ContainerProvider container={container}>
      <Show of={of} />
    </ContainerProvider>
  );

  function streamed(element): Promise<string> {
    return new Promise((resolve, reject) => {
      const { pipe } = server.renderToPipeableStream(element, {
        onShellReady: () => resolve(text(pipe(new PassThrough()))),
        onError: reject,
      });
    });
  }

  test("renderToString has whatever start() has built", async () => {
    const di = new Container().register("title", { factory: async () => "Shop", singleton: true });
    await di.start();

    expect(server.renderToString(app(di, "@title"))).toBe("<p>Shop</p>");
  });

  test.each(["scoped", "transient"])(
    "streams wait, and no request sees another's %s instance",
    async (lifetime) => {
      const factory = async (user) => setTimeout(5, `Hi ${user}`);
      const di = new Container().register("greeting", { factory, dependencies: ["@user"], lifetime });

      const pages = await Promise.all([
        ...["Ada", "Bo"].map((user) => streamed(app(di.scope({ user }), "@greeting"))),
        ...["Cy", "Di"].map((user) => di.scope({ user }).run(() => streamed(app(di, "@greeting")))),
      ]);

      expect(pages).toEqual(["<p>Hi Ada</p>", "<p>Hi Bo</p>", "<p>Hi Cy</p>", "<p>Hi Di</p>"]);
    },
  );

  test("a failed build fails the stream with its own error", async () => {
    const error = new Error("No gas");
    const di = new Container().register("oven", async () => Promise.reject(error));

    await expect(streamed(app(di.scope(), "@oven"))).rejects.toBe(error);
  });

  describe("pages that are rendered again and again", () => {
    /** The texts of six components, on two pages. */
    const shown = (container, of) => {
      const page = () =>
        server.renderToString(
          <ContainerProvider container={container}>
            {[1, 2, 3].map((key) => (
              <Show key={key} of={of} />
            ))}
          </ContainerProvider>,
        );
      return (page() + page()).replace(/<.?p>/g, "");
    };

    test.each([
      ["a singleton", { factory: () => "a", singleton: true }],
      ["a value", { value: "a" }],
    ])("stop asking for %s, until a change, a listener or disposal", async (_, definition) => {
      const di = new Container().register("word", definition);
      expect(shown(di, "@word")).toBe("aaaaaa");
      const inject = jest.spyOn(di, "inject");
      expect(shown(di, "@word")).toBe("aaaaaa");
      expect(inject).not.toHaveBeenCalled();

      di.override("word", { value: "b" });
      expect(shown(di, "@word")).toBe("bbbbbb");

      const requested = jest.fn();
      di.on("requested", requested);
      shown(di, "@word");
      expect(requested).toHaveBeenCalledTimes(6);

      di.off("requested", requested);
      shown(di, "@word");
      await di.dispose();
      expect(() => shown(di, "@word")).toThrow("disposed");
    });

    test("give each component a transient of its own", () => {
      let count = 0;
      const di = new Container().register("ticket", () => ++count);

      expect(shown(di, "@ticket")).toBe("123456");
    });

    test("give a scope's value in place of a singleton that is spelt otherwise", () => {
      const di = new Container().register("Word", { factory: () => "a", singleton: true });
      const scope = di.scope({ word: "b" });

      expect([shown(di, "@word"), scope.run(() => shown(di, "@word")), shown(scope, "@word")]).toEqual([
        "aaaaaa",
        "bbbbbb",
        "bbbbbb",
      ]);
    });

    test("refuse a disposed scope, though its container has the singleton", async () => {
      const di = new Container().register("word", { factory: () => "a", singleton: true });
      const scope = di.scope();
      shown(di, "@word");
      await scope.dispose();

      expect(() => shown(scope, "@word")).toThrow("disposed");
    });

    test("wait for a name that has become asynchronous, and build it once", async () => {
      const di = new Container().register("word", () => "a");
      const factory = jest.fn(async () => "b");
      shown(di, "@word");
      di.override("word", async () => factory());

      expect(await streamed(app(di, "@word"))).toBe("<p>b</p>");
      expect(factory).toHaveBeenCalledTimes(1);
    });
  });

  test("renders, which a server never unmounts, do not pile up watches", () => {
    const di = new Container();
    const watch = jest.spyOn(di, "watch");

    for (const user of ["Ada", "Bo", "Cy"]) server.renderToString(app(di.scope({ user }), "@user"));

    expect(watch).toHaveBeenCalledTimes(1);
  });
});
