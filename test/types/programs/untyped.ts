// A container with no generated types.
import Container, { Container as Named, WiringError, token } from "wirefold";
import type { Definition, Graph, Key, Libraries, Options, Scope, Token, Wiring } from "wirefold";
import { typeOf } from "./expect.js";

interface Logger {
  log(text: string): void;
}
declare const logger: Logger;
declare const anyKey: string;

export const di: Named = new Container("lib");

// Any string is a key, and a type argument names the result.
typeOf(di.create("orders/Checkout", 1, "two")).is<any>();
typeOf(di.create(anyKey)).is<any>();
typeOf(di.create<Logger>("Logger", 1)).is<Logger>();
typeOf(di.createAsync<Logger>("Logger")).is<Promise<Logger>>();
typeOf(di.singleton<Logger>("Logger", 1)).is<Logger>();
typeOf(di.inject<Logger>("@Logger")).is<Logger>();
typeOf(di.inject(["@Logger", 3, "#route"])).is<[any, 3, any[]]>();
typeOf(di.injectAsync({ logger: "@Logger" })).is<Promise<{ logger: any }>>();
typeOf(di.cradle.db.Pool).is<any>();
typeOf(di.parameters.get<number>("port")).is<number>();
typeOf(di.invoke((a: number, b) => `${a}${b}`, ["$a", "$b"])).is<string>();
typeOf(di.invoke((a: number) => a)).is<number>();
typeOf(di.keys()).is<Key[]>();
typeOf(di.check()).is<WiringError[]>();
typeOf(di.graph()).is<Graph>();
di.fork({ "db/Pool": { value: 1 }, Logger: (name) => name })
  .remove("a")
  .create("b");
di.watch(["a", "b"], (key) => typeOf(key).is<"a" | "b">())();
// @ts-expect-error: a number is not a key
di.create(1);

// A token carries its type.
export const LOGGER = token<Logger>("Logger");
typeOf(LOGGER).is<Token<Logger>>();
typeOf(di.create(LOGGER)).is<Logger>();
typeOf(di.inject([LOGGER, { lazy: LOGGER }])).is<[Logger, () => Logger]>();
di.register(LOGGER, { value: logger }).register({ [LOGGER]: { value: logger } });
di.register(LOGGER, async () => logger);
di.override(LOGGER, { factory: () => logger });
// @ts-expect-error: not a Logger
di.register(LOGGER, { value: 3 });
// @ts-expect-error: not a Logger
di.override(LOGGER, Date);

// Libraries and options.
const libraries: Libraries = [
  "lib",
  { href: "file:///lib" },
  { dir: "lib", as: "shop", ignore: ["old/**"] },
  { modules: { "./a.js": () => Promise.resolve({}) }, base: "./" },
  { format: 1, modules: {}, entries: { "a.js": { key: "A", wiring: { lifetime: "singleton" } } } },
];
const options: Options = {
  naming: (path, name) => path + name,
  defaults: { lifetime: "singleton", infer: "names" },
  groups: { services: { match: "services/**", suffix: "Service", tags: ["service"] } },
  components: { a: { value: 1 }, b: class {}, c: { singleton: true }, d: { module: "./d.js", export: "D" } },
  parsers: { ".ini": (text) => text.split("\n") },
};
typeOf(Container.load(libraries, options)).is<Promise<Container>>();
declare const variable: string | undefined;
new Container({ dir: "lib", as: variable }, { environment: variable, config: variable });
declare const instance: InstanceType<typeof Container>;
instance.register("a", { value: instance.create("db/Pool", 1) }).inject(["@a", "#route"]);
// @ts-expect-error: a misspelt option
new Container("lib", { lasy: true });
// @ts-expect-error: a misspelt field of a library
new Container({ dir: "lib", sa: "shop" });
// @ts-expect-error: no such lifetime
export const wiring: Wiring = { lifetime: "forever" };
// @ts-expect-error: two sources
export const definition: Definition = { value: 1, factory: () => 1 };
// @ts-expect-error: `export` needs a module
export const picked: Definition = { value: 1, export: "a" };

// Events.
di.on("created", ({ key, instance }) => typeOf({ key, instance }).is<{ key: Key; instance: unknown }>());
di.once("ready", async () => {}).off("removed", ({ key }) => key);
di.on("order:placed", (id: number) => id).emit("order:placed", 1);
// @ts-expect-error: only `created` has an instance
di.on("requested", ({ instance }) => instance);

// Subclasses.
export class App extends Container {
  constructor() {
    super("lib");
  }
  greet(): string {
    return this.create<string>("greeting");
  }
  override async start(): Promise<void> {
    await super.start();
  }
}
typeOf(new App().freeze().on("ready", () => {})).is<App>();
typeOf(App.load()).is<Promise<App>>();

export async function disposal(): Promise<void> {
  await using container = new Container();
  await using scope: Scope = container.scope({ user: "Ada" });
  using handle = container.override("a", { value: 1 });
  handle.restore();
  typeOf(scope.run(() => 1)).is<number>();
  await using nested = container.scope({ user: "Ada" }).scope({ attempt: 2 });
  typeOf(nested.inject(["@user", "@attempt"])).is<[string, number]>();
}

export function explain(error: unknown): void {
  if (!(error instanceof WiringError)) return;
  typeOf(error.chain).is<readonly Key[]>();
  // @ts-expect-error: no such code
  if (error.code === "MISSING") return;
}

// What is exported without an annotation must have a type that a declaration file can name.
export const inferred = new Container().register("logger", { value: logger });
export const scope = inferred.scope({ user: "Ada" });
export const results = [inferred.check(), inferred.graph(), inferred.override("logger", {})] as const;
export const parameters = inferred.parameters;
