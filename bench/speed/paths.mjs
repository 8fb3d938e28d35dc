// Every other way of asking, beside the peers that have it. A row's set-ups add to a contender's container, and give
// the `call` to time and a `check` of its result. `target` is held against awilix, and any other peer must not be ahead.
import assert from "node:assert/strict";
import { AsyncLocalStorage } from "node:async_hooks";
import { fileURLToPath } from "node:url";
import { classes } from "./graph.mjs";

const AWILIX = "awilix/factories";
const INFERDI = "inferdi/classes";
const INVERSIFY = "inversify, generating code/classes";
const TSYRINGE = "tsyringe/classes";

/** A class with source of its own, whose constructor keeps each of `fields` as `read` spells it. */
function classOf(parameters, fields, read = String) {
  const body = fields.map((field) => `this.${field} = ${read(field)};`).join(" ");
  return new Function(`return class { constructor(${parameters}) { ${body} } }`)();
}

const destructuring = (fields) => classOf(`{ ${fields} }`, fields);
const readingFreely = (fields) => classOf("cradle", fields, (field) => `cradle.${field}`);
const THREE = ["Config", "Logger", "Pool"];

const hasSingletons = (get) => (made) => THREE.forEach((key) => assert.equal(made[key], get(key)));

function cradleClass(make) {
  return {
    wirefold({ di, get }) {
      di.register("Reader", { class: make(THREE), infer: "cradle" });
      return { call: () => di.create("Reader"), check: hasSingletons(get) };
    },
    [AWILIX]({ container, get, asClass }) {
      container.register("Reader", asClass(make(THREE)));
      return { call: () => container.resolve("Reader"), check: hasSingletons(get) };
    },
  };
}

function scopedCradleClasses(make) {
  const needs = { Visit: ["request"], Store: ["Visit", "Pool"], Page: ["Store", "Visit"] };
  const check = ({ Store, Visit }, n) =>
    assert.ok(Store.Visit === Visit && Visit.request === n && Store.Pool);
  return {
    wirefold({ di }) {
      for (const key in needs) {
        di.register(key, { class: make(needs[key]), infer: "cradle", lifetime: "scoped" });
      }
      return { call: (request) => di.scope({ request }).create("Page"), check };
    },
    [AWILIX]({ container, asClass, asValue }) {
      for (const key in needs) container.register(key, asClass(make(needs[key])).scoped());
      return { call: (n) => container.createScope().register("request", asValue(n)).resolve("Page"), check };
    },
  };
}

/** A call that gives a new Service. */
const service = ({ get, keyOf = String }, call) => ({ call, check: hasSingletons((key) => get(keyOf(key))) });

function pair({ get }, call) {
  const check = ([first, second]) => assert.ok(first instanceof classes.Service && second === get("Pool"));
  return { call, check };
}

function invoked({ get, keyOf = String }, call) {
  return {
    call,
    check: (result) => assert.ok(result.a === get(keyOf("Logger")) && result.b === get(keyOf("Pool"))),
  };
}

const isHandlerFor = ({ Repository, Session }, n) =>
  assert.ok(Repository.Session === Session && Session.request === n);

/** No peer has a running scope, so they get one as their users would make it. */
function runningByHand(open, get) {
  const storage = new AsyncLocalStorage();
  const handle = () => get(storage.getStore());
  return { call: (n) => storage.run(open(n), handle), check: isHandlerFor };
}

class Opened {
  constructor(pool) {
    this.pool = pool;
  }
  open() {
    this.isOpen = true;
  }
}
const isOpened = ({ pool, isOpen }) => assert.ok(pool && isOpen);

const User = classOf("request", ["request"]);
const Profile = classOf("User, Pool", ["User", "Pool"]);
const profile = (call) => ({
  call,
  awaited: true,
  check: (made, n) => assert.ok(made.User.request === n && made.Pool),
});

const Cart = classOf("Session, user", ["Session", "user"]);
const isCart = ([session, cart], n) =>
  assert.ok(cart.Session === session && session.request === n && cart.user === -n);

const Wrapper = classOf("inner", ["inner"]);
const wrapped = ({ get }, call) => ({ call, check: ({ inner }) => hasSingletons(get)(inner) });

const fake = {};
const isFaked = (made) => assert.ok(made.Pool === fake && made.Config instanceof classes.Config);

/** A page of 100 components that each use one singleton, rendered to a string. */
async function page(provide, use) {
  process.env.NODE_ENV = "production";
  const [{ createElement }, { renderToString }] = await Promise.all([
    import("react"),
    import("react-dom/server"),
  ]);
  const [Provider, properties] = await provide();
  const Item = () => (use() instanceof classes.Pool ? "." : "?");
  const items = Array.from({ length: 100 }, (_, key) => createElement(Item, { key }));
  return {
    call: () => renderToString(createElement(Provider, properties, items)),
    check: (html) => assert.equal(html.replace(/<!-- -->/g, ""), ".".repeat(100)),
  };
}

const byClass = {
  [INVERSIFY](peer) {
    peer.container.bind(classes.Service).toSelf();
    return service(peer, () => peer.container.get(classes.Service));
  },
  [TSYRINGE]: (peer) => service(peer, () => peer.container.resolve(classes.Service)),
};

export const paths = {
  destructured: {
    work: "a class that destructures three singletons",
    target: 3,
    by: cradleClass(destructuring),
  },
  free: { work: "a class that reads three from its cradle freely", by: cradleClass(readingFreely) },
  cradle: {
    work: "`di.cradle.service`",
    target: 2,
    by: {
      wirefold: (ours) => service(ours, () => ours.di.cradle.Service),
      [AWILIX]: (peer) => service(peer, () => peer.container.cradle.Service),
    },
  },
  inject: {
    work: '`inject("@Service")`',
    target: 3,
    by: {
      wirefold: (ours) => service(ours, () => ours.di.inject("@Service")),
      [AWILIX]: (peer) => service(peer, () => peer.get("Service")),
      [INFERDI]: (peer) => service(peer, () => peer.get("Service")),
    },
  },
  list: {
    work: "`inject` of a list of two",
    by: {
      wirefold: (ours) => pair(ours, () => ours.di.inject(["@Service", "@Pool"])),
      [AWILIX]: (peer) => pair(peer, () => [peer.get("Service"), peer.get("Pool")]),
    },
  },
  invoke: {
    work: "`invoke` with two dependencies",
    target: 2,
    by: {
      wirefold: (ours) => invoked(ours, () => ours.di.invoke((a, b) => ({ a, b }), ["@Logger", "@Pool"])),
      [AWILIX]: (peer) =>
        invoked(peer, () => peer.container.build(({ Logger, Pool }) => ({ a: Logger, b: Pool }))),
      async ditox(peer) {
        const { injectable } = await import("ditox");
        const [logger, pool] = ["Logger", "Pool"].map(peer.keyOf);
        return invoked(peer, () => injectable((a, b) => ({ a, b }), logger, pool)(peer.container));
      },
    },
  },
  inferred: {
    work: "… inferred from a new arrow function",
    by: {
      wirefold(ours) {
        const di = new ours.Container([], { defaults: { infer: "cradle" } }).include(ours.di);
        return invoked(ours, () => di.invoke(({ Logger, Pool }) => ({ a: Logger, b: Pool })));
      },
      [AWILIX]: (peer) =>
        invoked(peer, () => peer.container.build(({ Logger, Pool }) => ({ a: Logger, b: Pool }))),
    },
  },
  scoped: {
    work: "a scope and three scoped cradle classes",
    target: 10,
    by: scopedCradleClasses(destructuring),
  },
  "scoped-free": { work: "… that read freely", by: scopedCradleClasses(readingFreely) },
  lazy: {
    work: "a lazy reference",
    by: {
      wirefold(ours) {
        ours.di.register("Later", { factory: (get) => get, dependencies: [{ lazy: "@Service" }] });
        return service(ours, ours.di.create("Later"));
      },
      [INFERDI](peer) {
        peer.container.registerClass("Soon", classes.Service, THREE, "transient", "Later");
        const later = peer.get("Later");
        return service(peer, () => later.get());
      },
    },
  },
  run: {
    work: "a request inside `scope.run`",
    by: {
      wirefold({ di }) {
        const handle = () => di.create("Handler");
        return { call: (request) => di.scope({ request }).run(handle), check: isHandlerFor };
      },
      [INFERDI]: ({ container }) =>
        runningByHand(
          (n) => container.createScope().registerValue("request", n),
          (scope) => scope.get("Handler"),
        ),
    },
  },
  init: {
    work: "a transient with `init`",
    by: {
      wirefold({ di }) {
        di.register("Opened", { class: Opened, dependencies: ["@Pool"], init: "open" });
        return { call: () => di.create("Opened"), check: isOpened };
      },
      [INVERSIFY]({ container }) {
        const binding = container.bind("Opened").toResolvedValue((pool) => new Opened(pool), ["Pool"]);
        binding.onActivation((_, made) => (made.open(), made));
        return { call: () => container.get("Opened"), check: isOpened };
      },
    },
  },
  async: {
    work: "`createAsync` in a scope, with an `async` factory",
    by: {
      wirefold({ di }) {
        di.register({
          User: {
            factory: async (request) => new User(request),
            dependencies: ["@request"],
            lifetime: "scoped",
          },
          Profile: { class: Profile, dependencies: ["@User", "@Pool"], lifetime: "scoped" },
        });
        return profile((request) => di.scope({ request }).createAsync("Profile"));
      },
      [INVERSIFY]({ container, Container }) {
        container
          .bind("User")
          .toResolvedValue(async (request) => new User(request), ["request"])
          .inRequestScope();
        container
          .bind("Profile")
          .toResolvedValue((user, pool) => new Profile(user, pool), ["User", "Pool"])
          .inRequestScope();
        return profile((n) => {
          const child = new Container({ parent: container });
          child.bind("request").toConstantValue(n);
          return child.getAsync("Profile");
        });
      },
      [AWILIX]({ container, asFunction, asValue }) {
        container.register({
          User: asFunction(async ({ request }) => new User(request)).scoped(),
          Profile: asFunction(async ({ User, Pool }) => new Profile(await User, Pool)).scoped(),
        });
        return profile((n) => container.createScope().register("request", asValue(n)).resolve("Profile"));
      },
    },
  },
  nested: {
    work: "a scope inside a scope",
    by: {
      wirefold({ di }) {
        di.register("Cart", { class: Cart, dependencies: ["@Session", "@user"], lifetime: "scoped" });
        const call = (request) => {
          const scope = di.scope({ request });
          return [scope.create("Session"), scope.scope({ user: -request }).create("Cart")];
        };
        return { call, check: isCart };
      },
      // Its inner scopes share no scoped instances, so the Session is handed down as a value.
      [INFERDI]({ container }) {
        container.registerClass("Cart", Cart, ["outer", "user"], "scoped");
        const call = (n) => {
          const scope = container.createScope().registerValue("request", n);
          const session = scope.get("Session");
          return [
            session,
            scope.createScope().registerValue("outer", session).registerValue("user", -n).get("Cart"),
          ];
        };
        return { call, check: isCart };
      },
    },
  },
  class: {
    work: "a class as a key",
    by: { wirefold: (ours) => service(ours, () => ours.di.create(classes.Service)), ...byClass },
  },
  typed: {
    work: "… wired by type",
    by: {
      async wirefold(ours) {
        const { Service, ...singletons } = await import("./by-type/service.cjs");
        const di = new ours.Container(fileURLToPath(new URL("by-type", import.meta.url)), {
          exports: "classes",
          defaults: { infer: "types" },
          components: Object.fromEntries(THREE.map((key) => [key, { singleton: true }])),
        });
        return service({ get: (key) => di.create(singletons[key]) }, () => di.create(Service));
      },
      ...byClass,
    },
  },
  decorated: {
    work: "a decorated key",
    by: {
      wirefold(ours) {
        ours.di.register({
          Mailer: { class: classOf(THREE, THREE), dependencies: THREE.map((key) => `@${key}`) },
          Wrapper: { class: Wrapper, decorates: "Mailer", dependencies: ["@Mailer"] },
        });
        return wrapped(ours, () => ours.di.create("Mailer"));
      },
      [INVERSIFY](peer) {
        peer.container
          .bind("Mailer")
          .to(classes.Service)
          .onActivation((_, inner) => new Wrapper(inner));
        return wrapped(peer, () => peer.get("Mailer"));
      },
    },
  },
  react: {
    work: "`useInject` in 100 components",
    by: {
      wirefold({ di }) {
        let react;
        const provide = async () => [
          (react = await import("../../dist/integrations/react.js")).ContainerProvider,
          { container: di },
        ];
        return page(provide, () => react.useInject("@Pool"));
      },
      ditox({ container, keyOf }) {
        let react;
        const pool = keyOf("Pool");
        const provide = async () => [
          (react = await import("ditox-react")).CustomDependencyContainer,
          { container },
        ];
        return page(provide, () => react.useDependency(pool));
      },
    },
  },
  fork: {
    work: "a fork with one override, and one `create`",
    by: {
      wirefold: ({ di }) => ({
        call: () => di.fork({ Pool: { value: fake } }).create("Service"),
        check: isFaked,
      }),
      // A child scope would share its parent's singletons, and a fork has its own.
      [AWILIX]: ({ container, createContainer, asValue }) => ({
        call: () =>
          createContainer()
            .register(container.registrations)
            .register("Pool", asValue(fake))
            .resolve("Service"),
        check: isFaked,
      }),
    },
  },
};
