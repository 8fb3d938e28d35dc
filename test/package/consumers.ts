const typed = `
  const di = new Container("lib");
  const greeter = di.create<{ greet(): string }>("Greeter", "Ada");
  const same: Container = di;
  console.log(same.has("Greeter") && greeter.greet());

  function neverCalled(error: unknown): string | undefined {
    // @ts-expect-error: the result has the type that was named
    greeter.wave();
    // @ts-expect-error: options are checked
    new Container("lib", { lazy: "yes" });
    return error instanceof WiringError ? error.code : undefined;
  }`;

/** Programs that each print `Hello, Ada`. Those in TypeScript compile into `out`. */
export const consumers = {
  "lib/greeter.js": `
    module.exports = class Greeter {
      constructor(name) { this.name = name; }
      greet() { return "Hello, " + this.name; }
    };`,
  "main.cjs": `console.log(new (require("wirefold"))("lib").create("Greeter", "Ada").greet());`,
  "main.mjs": `
    import Container from "wirefold";
    console.log((await Container.load(new URL("lib", import.meta.url))).create("Greeter", "Ada").greet());`,
  "typed.cts": `import Container, { WiringError } from "wirefold"; ${typed}`,
  "typed.mts": `import Container, { WiringError } from "wirefold"; ${typed}`,
  "named.cts": `import { Container, WiringError } from "wirefold"; ${typed}`,
  "named.mts": `import { Container, WiringError } from "wirefold"; ${typed}`,
  "required.cts": `import Container = require("wirefold"); const { WiringError } = Container; ${typed}`,
  "tsconfig.json": JSON.stringify({
    compilerOptions: {
      module: "node16",
      target: "es2022",
      lib: ["es2022"],
      strict: true,
      types: ["node"],
      outDir: "out",
    },
    include: ["*.cts", "*.mts"],
  }),
};
