import Container from "../../src";

test("a watch that begins before its key's module is imported hears of later changes", async () => {
  const modules = { "./form.js": async () => ({ default: class Form {}, dependencies: ["$size"] }) };
  const di = new Container({ modules }, { parameters: { size: 1 } });
  const [heard, stopped] = [jest.fn(), jest.fn()];
  di.watch("Form", heard);
  di.watch("Form", stopped)();
  await di.createAsync("Form");

  di.parameters.set("size", 2);
  di.override("Form", class Fake {});

  expect(heard.mock.calls).toEqual([["Form"], ["Form"]]);
  expect(stopped).not.toHaveBeenCalled();
});
