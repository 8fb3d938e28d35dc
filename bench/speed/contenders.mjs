// Each set-up returns `get(key)`, and `request(value)`, which opens a scope and builds its Handler.
// It also returns its container, and what else the rows of paths.mjs need.
// A name is "contender/variant". The table shows the fastest variant of each contender.
import { classes, components, factoryOf } from "./graph.mjs";

const scoped = components.filter(({ lifetime }) => lifetime === "scoped");
const unscoped = components.filter(({ lifetime }) => lifetime !== "scoped");

function handWritten() {
  const byKey = new Map(components.map((component) => [component.key, component]));
  const singletons = components.filter(({ lifetime }) => lifetime === "singleton");
  const nested = (key) => `new ${key}(${byKey.get(key).needs.map(spell)})`;
  const spell = (key) => (byKey.get(key).lifetime === "singleton" ? `the${key}` : nested(key));
  const [makers, handle] = new Function(
    ...Object.keys(classes),
    `${singletons.map(({ key }) => `const the${key} = ${nested(key)};`).join("\n")}
    return [
      new Map([${unscoped.map(({ key }) => `["${key}", () => ${spell(key)}]`)}]),
      (request) => {
        const session = new Session(request);
        return new Handler(new Repository(session, thePool), session);
      },
    ];`,
  )(...Object.values(classes));
  const handlers = new Map([["Handler", handle]]);
  return { get: (key) => makers.get(key)(), request: (value) => handlers.get("Handler")(value) };
}

async function wirefold(compile) {
  const { default: Container } = await import("../../dist/index.mjs");
  const di = new Container([], { compile, scopeValues: ["request"] });
  for (const { key, needs, lifetime } of components) {
    di.register(key, { class: classes[key], lifetime, dependencies: needs.map((need) => `@${need}`) });
  }
  return {
    di,
    Container,
    get: (key) => di.create(key),
    request: (request) => di.scope({ request }).create("Handler"),
  };
}

async function inversify(jitless, byFactory) {
  await import("reflect-metadata");
  const { Container, decorate, inject, injectable } = await import("inversify");
  const container = new Container({ jitless });
  for (const component of components) {
    const { key, needs, lifetime } = component;
    decorate(injectable(), classes[key]);
    needs.forEach((need, position) => decorate(inject(need), classes[key], position));
    const binding = byFactory
      ? container.bind(key).toResolvedValue(factoryOf(component, needs, String), needs)
      : container.bind(key).to(classes[key]);
    if (lifetime === "singleton") binding.inSingletonScope();
    if (lifetime === "scoped") binding.inRequestScope();
  }
  return {
    container,
    Container,
    get: (key) => container.get(key),
    request(value) {
      const child = new Container({ parent: container, jitless });
      child.bind("request").toConstantValue(value);
      return child.get("Handler");
    },
  };
}

async function awilix(byFactory) {
  const { asClass, asFunction, asValue, createContainer } = await import("awilix");
  const container = createContainer({ injectionMode: byFactory ? "PROXY" : "CLASSIC" });
  for (const component of components) {
    const resolver = byFactory
      ? asFunction(factoryOf(component, "cradle", (need) => `cradle.${need}`))
      : asClass(classes[component.key]);
    container.register(component.key, resolver.setLifetime(component.lifetime.toUpperCase()));
  }
  return {
    ...{ container, asClass, asFunction, asValue, createContainer },
    get: (key) => container.resolve(key),
    request: (value) => container.createScope().register("request", asValue(value)).resolve("Handler"),
  };
}

async function tsyringe(byFactory) {
  await import("reflect-metadata");
  const { container, inject, injectable, Lifecycle } = (await import("tsyringe")).default;
  const lifecycles = {
    singleton: Lifecycle.Singleton,
    scoped: Lifecycle.ContainerScoped,
    transient: Lifecycle.Transient,
  };
  for (const component of components) {
    const { key, needs, lifetime } = component;
    needs.forEach((need, position) => inject(need)(classes[key], undefined, position));
    injectable()(classes[key]);
    // Its factories have no lifetimes.
    if (byFactory && lifetime === "transient") {
      container.register(key, { useFactory: factoryOf(component, "c", (need) => `c.resolve("${need}")`) });
    } else container.register(key, { useClass: classes[key] }, { lifecycle: lifecycles[lifetime] });
  }
  return {
    container,
    get: (key) => container.resolve(key),
    request: (value) =>
      container.createChildContainer().register("request", { useValue: value }).resolve("Handler"),
  };
}

async function typedInject() {
  const { createInjector, Scope } = await import("typed-inject");
  for (const { key, needs } of components) classes[key].inject = needs;
  const provide = (injector, { key, lifetime }) =>
    injector.provideClass(key, classes[key], lifetime === "transient" ? Scope.Transient : Scope.Singleton);
  const root = unscoped.reduce(provide, createInjector());
  return {
    get: (key) => root.resolve(key),
    request: (value) => scoped.reduce(provide, root.provideValue("request", value)).resolve("Handler"),
  };
}

async function inferdi(byFactory) {
  const { Container } = await import("@inferdi/inferdi");
  const container = new Container({ strict: false });
  for (const component of components) {
    const { key, needs, lifetime } = component;
    if (byFactory) {
      container.registerFactory(
        key,
        factoryOf(component, "c", (need) => `c.get("${need}")`),
        lifetime,
      );
    } else container.registerClass(key, classes[key], needs, lifetime);
  }
  return {
    container,
    get: (key) => container.get(key),
    request: (value) => container.createScope().registerValue("request", value).get("Handler"),
  };
}

async function ditox() {
  const { createContainer, token } = await import("ditox");
  const tokens = Object.fromEntries([...Object.keys(classes), "request"].map((key) => [key, token(key)]));
  const binderOf = (component) => {
    const factory = factoryOf(component, "c", (need) => `c.resolve(tokens.${need})`, { tokens });
    const [key, options] = [tokens[component.key], { scope: component.lifetime }];
    return (target) => target.bindFactory(key, factory, options);
  };
  const container = createContainer();
  for (const bind of unscoped.map(binderOf)) bind(container);
  const binders = scoped.map(binderOf);
  return {
    container,
    keyOf: (key) => tokens[key],
    get: (key) => container.resolve(key),
    request(value) {
      const child = createContainer(container);
      child.bindValue(tokens.request, value);
      for (const bind of binders) bind(child);
      return child.resolve(tokens.Handler);
    },
  };
}

export const contenders = {
  "hand-written": handWritten,
  wirefold: () => wirefold(true),
  "wirefold, compile: false": () => wirefold(false),
  "inversify, generating code/classes": () => inversify(false, false),
  "inversify, generating code/factories": () => inversify(false, true),
  "inversify/classes": () => inversify(true, false),
  "inversify/factories": () => inversify(true, true),
  "awilix/classes": () => awilix(false),
  "awilix/factories": () => awilix(true),
  "tsyringe/classes": () => tsyringe(false),
  "tsyringe/factories": () => tsyringe(true),
  "typed-inject": typedInject,
  "inferdi/classes": () => inferdi(false),
  "inferdi/factories": () => inferdi(true),
  ditox,
};
