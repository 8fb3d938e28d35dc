/**
 * @jest-environment jsdom
 * @jsxRuntime classic
 */
/// <reference lib="dom" />
import { versions, withReact } from "./react-versions";

Object.assign(globalThis, { IS_REACT_ACT_ENVIRONMENT: true });

describe.each(versions)("React %s", (version) => {
  const [React, wirefold, { createRoot }] = withReact(version, "browser", "react-dom/client");
  const { Container, ContainerProvider, useInject, token } = wirefold;
  const { act, Suspense, StrictMode, Fragment, useEffect, useLayoutEffect } = React;

  class Boundary extends React.Component {
    state: { error?: Error } = {};
    static getDerivedStateFromError = (error) => ({ error });
    render() {
      return this.state.error ? `Failed: ${this.state.error.message}` : this.props.children;
    }
  }

  function Show({ of, as = String }: { of: unknown; as?: (value: any) => unknown }) {
    return `${as(useInject(of))};`;
  }

  /** Shows a number for each instance, in the order in which they were first committed. */
  function numbering() {
    const seen: unknown[] = [];
    function Mounted({ of, pick = (value) => value }) {
      const instance = pick(useInject(of));
      useEffect(() => void (seen.includes(instance) || seen.push(instance)));
      return null;
    }
    return { seen, Mounted };
  }

  function gate() {
    let open!: (value?: unknown) => void;
    const promise = new Promise((resolve) => (open = resolve));
    return { promise, open: (value?: unknown) => act(async () => open(value)) };
  }

  let warnings: jest.SpyInstance;
  const ignore = (event: Event) => event.preventDefault();
  beforeEach(() => {
    warnings = jest.spyOn(console, "error").mockImplementation(() => {});
    addEventListener("error", ignore);
  });
  afterEach(() => {
    const unexpected = warnings.mock.calls.filter((call) => !/The above error occurred/.test(call.join()));
    jest.restoreAllMocks();
    expect(unexpected).toEqual([]);
  });

  describe.each([
    ["plainly", Fragment],
    ["in Strict Mode", StrictMode],
  ])("%s", (_mode, Mode) => {
    function page() {
      const element = document.createElement("div");
      const root = createRoot(element);
      const Guard: any = Boundary;
      const bare = (children, key?) =>
        act(async () =>
          root.render(
            <Mode>
              <Guard key={key}>
                <Suspense fallback="Loading">{children}</Suspense>
              </Guard>
            </Mode>,
          ),
        );
      return {
        bare,
        text: () => element.textContent,
        render: (di, children, key?) =>
          bare(<ContainerProvider container={di}>{children}</ContainerProvider>, key),
      };
    }

    test("useInject takes what inject takes", async () => {
      const NAME = token("name");
      const di = new Container([], { parameters: { size: 3 } }).register({
        Oven: class Oven {
          heat = 200;
        },
        [NAME]: { value: "Ada", tags: ["cook"] },
      });
      const { render, text } = page();

      await render(
        di,
        <>
          <Show of="Oven" as={(Oven) => new Oven().heat} />
          <Show of={NAME} />
          <Show of={["$size", { field: "heat", of: "@Oven" }, "@Nothing?", 0]} />
          <Show
            of={{ cooks: "#cook", oven: { lazy: "@Oven" } }}
            as={({ cooks, oven }) => cooks + oven().heat}
          />
        </>,
      );

      expect(text()).toBe("200;Ada;3,200,,0;Ada200;");
    });

    test("each component keeps its own transient across renders, also with references written inline", async () => {
      const di = new Container().register("Form", class Form {});
      const { seen, Mounted } = numbering();
      const { render } = page();

      for (let round = 0; round < 3; round++) {
        await render(
          di,
          <>
            <Mounted of="@Form" />
            <Mounted of="@Form" />
            <Mounted of={["@Form", { lazy: "@Form" }, { value: di }]} pick={([form]) => form} />
            <Mounted of={{ value: "@Form" }} pick={({ value }) => value} />
          </>,
        );
      }

      expect(seen.map((form: any) => form.constructor.name)).toEqual(["Form", "Form", "Form", "Form"]);
    });

    test("a transient outlives a transition that asks for another, but not a render that is committed", async () => {
      const di = new Container().register({ Form: class Form {}, Other: class Other {} });
      const { seen, Mounted } = numbering();
      const never = new Promise(() => {});
      const Stuck = () => {
        throw never;
      };
      let setOf, setTick;
      function Page() {
        const [of, set] = React.useState("@Form");
        [setOf, setTick] = [set, React.useState(0)[1]];
        return [<Mounted key="a" of={of === "stuck" ? "@Other" : of} />, of === "stuck" && <Stuck key="b" />];
      }
      const names = () => seen.map((one: any) => one.constructor.name);
      await page().render(di, <Page />);

      await act(async () => React.startTransition(() => setOf("stuck")));
      await act(async () => setTick(1));
      expect(names()).toEqual(["Form"]);

      await act(async () => setOf("@Other"));
      await act(async () => setOf("@Form"));
      expect(names()).toEqual(["Form", "Other", "Form"]);
    });

    test("a component that sets state from a new transient as it renders keeps that transient", async () => {
      const di = new Container().register({ Form: class Form {}, Other: class Other {} });
      function Derived({ of }) {
        const form = useInject(of);
        const [known, setKnown] = React.useState(form);
        if (known !== form) setKnown(form);
        return known.constructor.name;
      }
      const { render, text } = page();

      await render(di, <Derived of="@Form" />);
      await render(di, <Derived of="@Other" />);

      expect(text()).toBe("Other");
    });

    test("a name and a list of it give the same transient, each in its own shape", async () => {
      let count = 0;
      const di = new Container().register("ticket", () => ++count);
      const { render, text } = page();
      await render(di, <Show of="@ticket" as={JSON.stringify} />);
      const first = text();

      await render(di, <Show of={["@ticket"]} as={JSON.stringify} />);

      expect(text()).toBe(`[${parseInt(first!)}];`);
    });

    test("other references, or another container, give another instance", async () => {
      const [a, b] = [token("same"), token("same")];
      const di = new Container().register({ [a]: { value: "a" }, [b]: { value: "b" } });
      const { render, text } = page();
      const texts: unknown[] = [];

      for (const [container, of] of [
        [di, [a]],
        [di, [b]],
        [di.fork({ [b]: { value: "fake" } }), [b]],
        [di, [{ value: [1] }]],
        [di, [{ value: [2] }]],
      ]) {
        await render(container, <Show of={of} />);
        texts.push(text());
      }

      expect(texts).toEqual(["a;", "b;", "fake;", "1;", "2;"]);
    });

    test("it renders again after an override, a restore, a new parameter and a new component", async () => {
      const di = new Container([], { parameters: { unit: "C" } }).register({
        heat: { value: 200 },
        label: { factory: (heat, unit) => heat + unit, dependencies: ["@heat", "$unit"], singleton: true },
      });
      const { render, text } = page();
      await render(di, <Show of={["@label", "@timer?", { tag: "tool" }]} />);
      const texts = [text()];
      let handle;

      for (const change of [
        () => (handle = di.override("heat", { value: 90 })),
        () => handle.restore(),
        () => di.parameters.set("unit", "F"),
        () => di.register("timer", { value: 5 }),
        () => di.register("whisk", { value: "whisk", tags: ["tool"] }),
        () => di.remove("timer"),
      ]) {
        await act(async () => void change());
        texts.push(text());
      }

      expect(texts).toEqual([
        "200C,,;",
        "90C,,;",
        "200C,,;",
        "200F,,;",
        "200F,5,;",
        "200F,5,whisk;",
        "200F,,whisk;",
      ]);
    });

    test("a class stands for its instance, and is followed through an override", async () => {
      class Cart {
        toString = () => "real";
      }
      const di = new Container().register(Cart);
      const { render, text } = page();
      await render(di, [<Show key={1} of={Cart} />, <Show key={2} of={[Cart]} />]);
      expect(text()).toBe("real;real;");

      await act(async () => di.override(Cart, { value: "fake" }));

      expect(text()).toBe("fake;fake;");
    });

    test("a change to something else renders nothing", async () => {
      const di = new Container().register({ Form: class Form {}, heat: { value: 200 } });
      const rendered = jest.fn(() => "form");
      const { render, text } = page();
      await render(di, [<Show key="a" of="@Form" as={rendered} />, <Show key="b" of="@heat" />]);
      rendered.mockClear();

      await act(async () => void di.override("heat", { value: 90 }));

      expect(text()).toBe("form;90;");
      expect(rendered).not.toHaveBeenCalled();
    });

    test("a change between the render and its effects is not missed", async () => {
      const di = new Container([], { parameters: { heat: 200 } });
      function Cool() {
        useLayoutEffect(() => di.parameters.set("heat", 90), []);
        return null;
      }
      const { render, text } = page();

      await render(di, [<Cool key="a" />, <Show key="b" of="$heat" />]);

      expect(text()).toBe("90;");
    });

    test("it suspends while a singleton is built once, and again when that goes stale", async () => {
      const gates = { one: gate(), two: gate() };
      const factory = jest.fn((name) => gates[name].promise);
      const di = new Container([], { parameters: { name: "one" } });
      di.register("oven", { factory, kind: "factory", dependencies: ["$name"], singleton: true });
      const { render, text } = page();

      await render(di, [<Show key="a" of="@oven" />, <Show key="b" of={["@oven"]} />]);
      expect(text()).toBe("Loading");
      await gates.one.open("hot");
      expect(text()).toBe("hot;hot;");
      await act(async () => di.parameters.set("name", "two"));
      expect(text()).toBe("Loading");
      await gates.two.open("cold");

      expect(text()).toBe("cold;cold;");
      expect(factory.mock.calls).toEqual([["one"], ["two"]]);
    });

    test("an asynchronous transient is built once for a mount, and anew for the next", async () => {
      let built = 0;
      const di = new Container().register("ticket", async () => ++built);
      const { render, text } = page();

      await render(di, <Show key="first" of={["@ticket"]} />);
      await render(di, <Show key="first" of={["@ticket"]} />);
      expect(text()).toBe("1;");
      await render(di, <Show key="second" of={["@ticket"]} />);

      expect(text()).toBe("2;");
    });

    test("a transient whose factory merely returns a promise is called at most three times", async () => {
      let calls = 0;
      const di = new Container().register("ticket", () => Promise.resolve(++calls && "ticket"));
      const { render, text } = page();

      await render(di, <Show of="@ticket" />);

      expect(text()).toBe("ticket;");
      expect(calls).toBeLessThanOrEqual(3);
    });

    test("a component can wait for one asynchronous transient after another, even one with a then", async () => {
      class Query {
        rows = 3;
        async open() {}
        then() {}
      }
      const di = new Container().register({ Query: { class: Query, init: "open" }, name: async () => "Ada" });
      const Both = () => `${useInject("@Query").rows} ${useInject("@name")}`;
      const { render, text } = page();

      await render(di, <Both />);

      expect(text()).toBe("3 Ada");
    });

    test("what was overridden while it was being built is never shown", async () => {
      const slow = gate();
      const di = new Container().register("ticket", async () => slow.promise);
      const shown = jest.fn(String);
      const { render, text } = page();
      await render(di, <Show of="@ticket" as={shown} />);

      di.override("ticket", async () => "new");
      await slow.open("old");

      expect(text()).toBe("new;");
      expect(shown).not.toHaveBeenCalledWith("old");
    });

    test("an override reaches a component that is suspended on its first mount, though the old build never ends", async () => {
      const di = new Container().register("ticket", async () => new Promise(() => {}));
      const { render, text } = page();
      await render(di, <Show of="@ticket" />);
      expect(text()).toBe("Loading");

      await act(async () => di.override("ticket", { value: "new" }));

      expect(text()).toBe("new;");
    });

    test.each([
      ["a value", (word) => ({ value: [word] }), String],
      ["a field of a value", (word) => ({ field: "word", of: { value: { word } } }), String],
      ["a lazy value", (word) => ({ lazy: { value: [word] } }), (get) => get()],
    ])(
      "%s written inline beside an asynchronous transient is each component's own",
      async (_name, inline, read) => {
        let builds = 0;
        const di = new Container().register("ticket", async () => ++builds);
        function Inline({ word }) {
          const { ticket, own } = useInject({ ticket: "@ticket", own: inline(word) });
          return `${ticket} ${read(own)};`;
        }
        const { render, text } = page();
        const both = (first, second) => [<Inline key={1} word={first} />, <Inline key={2} word={second} />];

        await render(di, both("a", "b"));
        expect(text()).toBe("1 a;1 b;");
        await render(di, both("c", "d"));

        expect(text()).toBe("1 c;1 d;");
      },
    );

    test("components that wait for one module each get their own transient, and follow its changes", async () => {
      class Form {
        constructor(readonly size) {}
      }
      const modules = { "./form.js": async () => ({ default: Form, dependencies: ["$size"] }) };
      const di = new Container({ modules }, { parameters: { size: 1 } });
      const { seen, Mounted } = numbering();

      await page().render(di, [<Mounted key="a" of="@Form" />, <Mounted key="b" of="@Form" />]);
      await act(async () => di.parameters.set("size", 2));

      expect(seen).toEqual([{ size: 1 }, { size: 1 }, { size: 2 }, { size: 2 }]);
    });

    test("a failed build reaches the error boundary, and is tried again a second later", async () => {
      let tries = 0;
      const factory = async () => (++tries === 1 ? Promise.reject(new Error("No gas")) : "hot");
      const di = new Container().register("oven", { factory, singleton: true });
      const { render, text } = page();
      const clock = jest.spyOn(performance, "now").mockReturnValue(performance.now());

      await render(di, <Show of="@oven" />);
      expect([text(), tries]).toEqual(["Failed: No gas", 1]);
      clock.mockReturnValue(performance.now() + 1001);
      await render(di, <Show of="@oven" />, "reset");

      expect([text(), tries]).toEqual(["hot;", 2]);
    });

    test("a scope gives its values and instances, follows its container, and is not disposed on unmount", async () => {
      const di = new Container([], { parameters: { word: "Hi" } }).register("greeting", {
        factory: (word, user) => `${word} ${user}`,
        dependencies: ["$word", "@user"],
        lifetime: "scoped",
      });
      const scope = di.scope({ user: "Ada" });
      const { render, bare, text } = page();

      await render(scope, <Show of={["@user", "@greeting"]} />);
      expect(text()).toBe("Ada,Hi Ada;");
      await act(async () => di.parameters.set("word", "Bye"));
      expect(text()).toBe("Ada,Bye Ada;");
      await bare(null);

      expect(scope.create("greeting")).toBe("Bye Ada");
    });

    test("mistakes are explained", async () => {
      const di = new Container().register("Oven", class Oven {});
      const { render, bare, text } = page();

      await bare(<Show of="@Oven" />, 1);
      expect(text()).toMatch("inside <ContainerProvider container={di}>");
      await render(undefined, null, 2);
      expect(text()).toMatch("must be a wirefold Container or a scope");
      await render(Container.load(), null, 3);
      expect(text()).toMatch("await it first");
      await render(di, <Show of="@Ovn" />, 4);
      expect(text()).toMatch(`Did you mean "Oven"?`);
      await render(di, <Show of={[undefined]} />, 5);
      expect(text()).toMatch(/^Failed: .*references\[0\]/);
      await render(di, <Show of={null} />, 6);
      expect(text()).toMatch("takes a reference, or an array or object of them (got null)");
    });
  });
});
