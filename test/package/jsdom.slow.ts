import { node, project } from "../support/packed";

test("Jest with jsdom can require wirefold and wirefold/react, and they work together", async () => {
  const dir = project(
    {
      "jest.config.json": `{ "testEnvironment": "jsdom", "transform": {} }`,
      "page.test.js": `
        const Container = require("wirefold");
        const { ContainerProvider, useInject } = require("wirefold/react");
        const { act, createElement } = require("react");
        const { createRoot } = require("react-dom/client");
        globalThis.IS_REACT_ACT_ENVIRONMENT = true;

        test("renders", () => {
          const container = new Container().register("greeting", { value: "Hello" });
          const Page = () => useInject("@greeting");
          const root = document.createElement("div");
          act(() => createRoot(root).render(createElement(ContainerProvider, { container }, createElement(Page))));
          expect(root.textContent).toBe("Hello");
        });`,
    },
    ["jest", "jest-environment-jsdom", "react", "react-dom"],
  );

  const { status, stderr } = await node(dir, ["node_modules/jest/bin/jest.js", "--runInBand"]);

  expect({ status, stderr }).toMatchObject({ status: 0, stderr: expect.stringContaining("1 passed") });
});
