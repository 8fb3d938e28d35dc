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

test("a watch hears of a module's dependencies once a fork has imported it", async () => {
  const form = async () => ({ default: class Form {}, dependencies: ["$size"] });
  const di = new Container([], { parameters: { size: 1 } }).register("Form", { import: form });
  const heard = jest.fn();
  di.watch("Form", heard);
  await di.fork().createAsync("Form");

  di.parameters.set("size", 2);

  expect(heard.mock.calls).toEqual([["Form"]]);
});

test("a key to watch may be relative, and then counts from the root", () => {
  const di = new Container().register({ Form: class {}, "admin/Form": class {} });
  const heard = jest.fn();
  di.watch("./Form", heard);
  di.override("admin/Form", class {});
  di.override("Form", class {});

  expect(heard.mock.calls).toEqual([["./Form"]]);
});

test("a key to watch that is not there yet may be a singleton's", () => {
  const di = new Container();
  const heard = jest.fn();
  di.watch("Form", heard);
  di.register("Form", { alias: "Page" });
  di.register("Page", { class: class {}, singleton: true });

  expect(heard.mock.calls).toEqual([["Form"], ["Form"]]);
});
