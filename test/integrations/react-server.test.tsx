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

  test("renders, which a server never unmounts, do not pile up watches", () => {
    const di = new Container();
    const watch = jest.spyOn(di, "watch");

    for (const user of ["Ada", "Bo", "Cy"]) server.renderToString(app(di.scope({ user }), "@user"));

    expect(watch).toHaveBeenCalledTimes(1);
  });
});
