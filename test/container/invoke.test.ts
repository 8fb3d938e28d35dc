import Container from "../../src";
import { Holder, refusal } from "../support/wiring";
import { thrown } from "../support/errors";

function open(options = {}) {
  return new Container([], { parameters: { port: 80 }, ...options }).register({
    host: { value: "here" },
    Holder,
  });
}

test("it calls a function with an array of dependencies, and returns its result", () => {
  expect(open().invoke((...args) => args, ["@host", "$port", 1])).toEqual(["here", 80, 1]);
});

test("an object of dependencies is one argument", () => {
  expect(open().invoke((...args) => args, { host: "@host" })).toEqual([{ host: "here" }]);
});

test("without them, it uses those that the function declares, or that defaults infer", () => {
  const declared = Object.assign((host) => host, { dependencies: ["@host"] });

  expect(open().invoke(declared)).toBe("here");
  expect(open().invoke(declared, ["$port"])).toBe(80);
  expect(open({ defaults: { infer: "names" } }).invoke((port, host) => [port, host])).toEqual([80, "here"]);
  expect(open().invoke(() => "nothing")).toBe("nothing");
});

test("it hands on a promise, and an error, as they are", () => {
  const promise = Promise.resolve();

  expect(open().invoke(() => promise, [])).toBe(promise);
  expect(() => open().invoke(() => JSON.parse("{"))).toThrow(SyntaxError);
});

test("it uses the running scope, and registers nothing", () => {
  const di = open();
  const declared = Object.assign((user) => user, { dependencies: ["@user"] });

  expect(di.scope({ user: "Ann" }).run(() => [di.invoke(declared), di.invoke(declared, ["@user"])])).toEqual([
    "Ann",
    "Ann",
  ]);
  expect(di.keys()).toEqual(["host", "Holder"]);
});

test.each([
  [["host"], "What invoke() calls must be a function (got string)."],
  [[(host) => host, "@host"], "dependencies must be an array or an object (got string)."],
  [[(host) => host], "The function takes arguments. Give invoke() its dependencies."],
])("%p is refused", (args, message) => {
  expect(refusal(() => open().invoke(...args))).toBe(`INVALID: ${message}`);
});

test("an error about a function's wiring names the function", () => {
  const di = new Container([], { defaults: { dependencies: ["@"] } });

  expect(thrown(() => di.invoke(function migrate() {})).chain).toEqual(["migrate"]);
  expect(thrown(() => di.invoke(() => {})).chain).toEqual(["invoke"]);
});

test("`bind` among the defaults fills the parameters that it names, and leaves no other undefined", () => {
  const di = open({ defaults: { bind: { host: "@host" } } });
  class Client {
    readonly pool;
    constructor(pool, _host) {
      this.pool = pool;
    }
  }

  expect(di.invoke((host) => host)).toBe("here");
  expect(thrown(() => di.invoke(Client)).message).toMatch(/Give invoke\(\) its dependencies/);
  expect(thrown(() => di.invoke((host, pool) => [host, pool])).code).toBe("INVALID");
});

test("taken off its scope, it says so", () => {
  const { invoke } = open().scope();

  expect(thrown(() => invoke(() => 1)).code).toBe("INVALID");
});

test("`bind` need not name a parameter that has a default, but one name does not do for two", () => {
  const di = open({ defaults: { bind: { host: "@host" } } });

  expect(di.invoke((host, size = 2, ...rest) => [host, size, rest])).toEqual(["here", 2, []]);
  expect(refusal(() => di.invoke((pool, host) => [pool, host]))).toBe(
    "INVALID: The function takes arguments. Give invoke() its dependencies.",
  );
});

test("an error in a class names it, or invoke if it has no name", () => {
  const lacking = (target) => Object.assign(target, { dependencies: ["@absent"] });

  expect(thrown(() => open().invoke(lacking(class Job {}))).chain).toEqual(["Job", "absent"]);
  expect(thrown(() => open().invoke(lacking(class {}))).chain).toEqual(["invoke", "absent"]);
});

test("a plain function is called, and not built", () => {
  expect(
    open().invoke(function () {
      return new.target;
    }, []),
  ).toBeUndefined();
});

test("a parameter that is left to the caller is undefined", () => {
  const action = Object.assign((...args) => args, { dependencies: [{ argument: true }, "@host"] });

  expect(open().invoke(action)).toEqual([undefined, "here"]);
});

test("functions with one source get each their own dependencies, or their own error, at every call", () => {
  const di = open();
  const asking = (reference) => Object.assign((given) => given, { dependencies: [reference] });
  const [none, one] = [() => "none", (_) => "one"].map((action) => action.bind(undefined));
  const round = () => [
    di.invoke(asking("@host")),
    di.invoke(asking("$port")),
    thrown(() => di.invoke(asking("@absent"))).code,
    di.invoke(none),
    thrown(() => di.invoke(one)).code,
  ];

  expect([round(), round()]).toEqual(Array(2).fill(["here", 80, "NOT_FOUND", "none", "INVALID"]));
});

test("`bind` may skip a parameter that has a default, and fill a later one", () => {
  const di = open({ defaults: { bind: { host: "@host", port: "$port" } } });

  expect(di.invoke((host, size = 2, port = 0) => [host, size, port])).toEqual(["here", 2, 80]);
});

test("functions with one source that pass their arguments on get each their own base's dependencies", () => {
  const extending = (Base) => {
    function Derived(this: unknown) {
      // eslint-disable-next-line prefer-rest-params
      return Base.apply(this, arguments);
    }
    Object.setPrototypeOf(Derived.prototype, Base.prototype);
    return Object.setPrototypeOf(Derived, Base);
  };
  function NeedsHost(host) {
    return host;
  }
  function NeedsPort(port) {
    return port;
  }
  const di = open({ defaults: { infer: "names" } });
  const results = [NeedsHost, NeedsHost, NeedsPort].map((Base) => di.invoke(extending(Base)));

  expect(results).toEqual(["here", "here", 80]);
});
