// A container with the generated types of the shop in generated.slow.ts.
import Container, { type Injected, type Namespace } from "wirefold";
import { typeOf } from "./expect.js";
import type Pool from "./lib/db/pool.js";
import type { Users } from "./lib/db/tables/users.js";
import type Checkout from "./lib/orders/checkout.js";
import type Receipt from "./lib/orders/receipt.js";
import type Health from "./lib/routes/health.js";
import type Home from "./lib/routes/home.js";
import type Tree from "./lib/tree.js";
import type { Library } from "./library.js";

export const di = new Container<Library>("lib");
typeOf(Container.load<Library>("lib")).is<Promise<Container<Library>>>();

// The arguments are exactly those that the dependencies leave over.
typeOf(di.create("orders/Checkout", "Ada")).is<Checkout>();
typeOf(di.create("orders/Checkout", "Ada", 2)).is<Checkout>();
typeOf(di.createAsync("orders/Receipt", 3)).is<Promise<Receipt>>();
typeOf(di.create("db/Pool")).is<Pool>();
typeOf(di.singleton("Zone", "UTC").name).is<string>();
typeOf(di.singleton("orders/Receipt", 3)).is<Receipt>();
typeOf(di.createAsync("connect")).is<Promise<{ open: boolean }>>();
typeOf(di.create("Limits")).is<{ most: number }>();
typeOf(di.create("Greeter", "Hello", 1).text).is<string>();
typeOf(di.create("Tree").child()).is<Tree>();
// @ts-expect-error: no such key
di.create("orders/Chekout", "Ada");
// @ts-expect-error: a folder is not a component
di.create("orders");
// @ts-expect-error: too few arguments
di.create("orders/Checkout");
// @ts-expect-error: too many arguments
di.create("orders/Checkout", "Ada", 2, 3);
// @ts-expect-error: an argument of the wrong type
di.createAsync("orders/Checkout", 1);
// @ts-expect-error: a singleton ignores arguments
di.create("Zone", "UTC");
// @ts-expect-error: but `singleton` needs them
di.singleton("Zone");
// @ts-expect-error: the gap that inference left is a string
di.create("Greeter", 1, 1);

// References.
typeOf(di.inject("@db/Pool")).is<Pool>();
typeOf(new (di.inject("orders/Receipt"))(3)).is<Receipt>();
typeOf(di.inject("orders/Receipt")(3)).is<Receipt>();
typeOf(di.inject("orders/Receipt").prefix).is<string>();
typeOf(di.inject("@db").tables.Users).is<Users>();
typeOf(new (di.inject("db/").Pool)()).is<Pool>();
typeOf(di.inject("#route")).is<(Health | Home)[]>();
typeOf(di.inject([{ tag: "route", byKey: true }])[0]["routes/Home"]).is<Home>();
typeOf(di.inject(["@db/Pool?", { lazy: "@/Tree" }, "$port"])).is<[Pool | undefined, () => Tree, any]>();
typeOf(di.injectAsync({ url: { field: "url", of: "@db/Pool" } })).is<Promise<{ url: string }>>();
typeOf(di.invoke(({ pool }) => pool, { pool: "@db/Pool" })).is<Pool>();
declare const made: unknown;
if (made instanceof di.inject("orders/Receipt")) typeOf(made).is<Receipt>();
// @ts-expect-error: no such key
di.inject("@db/Pol");
// @ts-expect-error: no such key
di.inject({ pool: { lazy: "@db/Pol" } });
// @ts-expect-error: the constructor takes a number
new (di.inject("orders/Receipt"))("3");

typeOf(di.cradle.db.tables.Users).is<Users>();
// @ts-expect-error: no such key
typeOf(di.cradle.db.Pol);

typeOf(made as ReturnType<Injected<Library, "orders/Receipt">>).is<Receipt>();
typeOf((made as Namespace<Library, "@db/tables">).Users).is<Users>();
// @ts-expect-error: no such key
export type Misspelt = Injected<Library, "orders/Reciept">;
// @ts-expect-error: not a folder
export type NoFolder = Namespace<Library, "Tree">;

// Changes.
const fake = { url: "memory", query: () => [] };
di.override("db/Pool", { value: fake });
di.override("db/Pool", { lifetime: "transient" });
typeOf(di.fork({ "db/Pool": { factory: async () => fake } }).create("db/Pool")).is<Pool>();
typeOf(di.register("clock", () => new Date()).inject(["@clock", "@db/Pool"])).is<[Date, Pool]>();
di.register("db/Pool", { tags: ["db"] });
// @ts-expect-error: not a Pool
di.override("db/Pool", { value: { url: 1 } });
// @ts-expect-error: no such key
di.override("db/Pol", { value: fake });
// @ts-expect-error: not a Pool
di.fork({ "db/Pool": Date });
// @ts-expect-error: no such key
di.fork({ "db/Pol": { value: fake } });
// @ts-expect-error: a scanned key added again
di.register("db/Pool", { value: fake });

// Scopes.
export const scope = di.scope({ user: { id: 1 } });
typeOf(scope.create("orders/Checkout", "Ada")).is<Checkout>();
typeOf(scope.inject("@user")).is<{ id: number }>();
typeOf(scope.cradle.db.Pool).is<Pool>();
typeOf(di.currentScope()?.create("db/Pool")).is<Pool | undefined>();
// @ts-expect-error: no such key
scope.create("usr");

export const untyped: Container = di;
export const portable: (typeof scope)["container"] = di;
export class Shop extends Container<Library> {}
typeOf(new Shop().create("db/Pool")).is<Pool>();
