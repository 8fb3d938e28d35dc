// The same 20 classes as a library, and wired by hand. The sizes of the two bundles are compared.
const GRAPH: Record<string, string[]> = {
  "core/Clock": [],
  "core/Logger": ["core/Clock"],
  "core/Metrics": ["core/Clock"],
  "db/Pool": ["core/Logger"],
  "db/Cache": ["core/Clock", "core/Metrics"],
  "mail/Transport": ["core/Logger"],
  "mail/Templates": [],
  "db/Transaction": ["db/Pool"],
  "users/Users": ["db/Transaction", "db/Cache"],
  "users/Sessions": ["db/Cache", "core/Clock"],
  "stock/Products": ["db/Transaction"],
  "stock/Warehouse": ["stock/Products", "core/Logger"],
  "money/Prices": ["stock/Products", "db/Cache"],
  "money/Payments": ["core/Logger", "core/Metrics"],
  "mail/Mailer": ["mail/Transport", "mail/Templates"],
  "core/Audit": ["core/Logger", "db/Transaction"],
  "orders/Orders": ["db/Transaction", "core/Audit"],
  "orders/Cart": ["money/Prices", "users/Sessions"],
  "orders/Checkout": ["orders/Cart", "orders/Orders", "money/Payments", "stock/Warehouse", "mail/Mailer"],
  "http/App": ["orders/Checkout", "users/Users", "core/Logger"],
};

const nameOf = (key: string) => key.split("/")[1];
const variableOf = (key: string) => nameOf(key).toLowerCase();
const isSingleton = (key: string) => /^core|Pool|Cache|Transport|Templates/.test(key);

/** With `full`, two singletons open asynchronously, three components are disposed, one is scoped and one reference is lazy. */
export function twenty(full: boolean): Record<string, string> {
  const opens = (key) => full && /Pool|Transport/.test(key);
  const isScoped = (key) => full && key === "db/Transaction";
  const isLazy = (key, need) => full && key === "core/Audit" && need === "db/Transaction";
  const files = {};
  for (const [key, needs] of Object.entries(GRAPH)) {
    const wiring = {
      dependencies: needs.map((need) => (isLazy(key, need) ? { lazy: `@${need}` } : `@${need}`)),
      lifetime: isSingleton(key) ? "singleton" : isScoped(key) ? "scoped" : undefined,
      init: opens(key) ? "open" : undefined,
      dispose: opens(key) || isScoped(key) ? "close" : undefined,
    };
    const parameters = needs.map(variableOf);
    files[`lib/${key}.mjs`] = `
      export const wiring = ${JSON.stringify(wiring)};
      export default class ${nameOf(key)} {
        constructor(${parameters}) { ${parameters.map((name) => `this.${name} = ${name};`).join(" ")} }
        ${wiring.init ? "async open() {}" : ""}
        ${wiring.dispose ? "async close() {}" : ""}
      }`;
  }

  const use = (key, need) => {
    if (isLazy(key, need)) return "() => running.getStore()";
    return isSingleton(need) || isScoped(need) ? variableOf(need) : built(need);
  };
  const built = (key) => `new ${nameOf(key)}(${GRAPH[key].map((need) => use(key, need))})`;
  const singletons = Object.keys(GRAPH).filter(isSingleton);
  files["by-hand.mjs"] = `
    ${Object.keys(GRAPH)
      .map((key) => `import ${nameOf(key)} from "./lib/${key}.mjs";`)
      .join("\n")}
    ${full ? "const running = new AsyncLocalStorage();" : ""}
    ${singletons.map((key) => `const ${variableOf(key)} = ${built(key)}; ${opens(key) ? `await ${variableOf(key)}.open();` : ""}`).join("\n")}
    ${
      full
        ? `const transaction = ${built("db/Transaction")};
           console.log(running.run(transaction, () => ${built("http/App")}).constructor.name);
           for (const part of [transaction, transport, pool]) await part.close();`
        : `console.log(${built("http/App")}.constructor.name);`
    }`;
  files["compiled.mjs"] = `
    import open from "./wiring.mjs";
    const di = open();
    ${
      full
        ? `await di.start();
           const scope = di.scope();
           console.log(scope.run(() => di.create("http/App")).constructor.name);
           await scope.dispose();
           await di.dispose();`
        : `console.log(di.create("http/App").constructor.name);`
    }`;
  return files as Record<string, string>;
}
