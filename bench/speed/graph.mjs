// The one container that every scenario runs in, as data that each contender registers in its own way.

const component = (key, needs = [], lifetime = "transient") => ({ key, needs, lifetime });

function tree(key, levels) {
  const children = levels ? [0, 1, 2].map((branch) => key + branch) : [];
  return [...children.flatMap((child) => tree(child, levels - 1)), component(key, children)];
}

export const manyKeys = Array.from({ length: 200 }, (_, n) => `Job${n}`);

/** Dependencies come first. `request` is the one scope value. */
export const components = [
  component("Config", [], "singleton"),
  component("Logger", [], "singleton"),
  component("Pool", ["Config"], "singleton"),
  ...manyKeys.map((key) => component(key, ["Logger"])),
  ...tree("Tree", 4),
  component("Plain"),
  component("Service", ["Config", "Logger", "Pool"]),
  component("Session", ["request"], "scoped"),
  component("Repository", ["Session", "Pool"], "scoped"),
  component("Handler", ["Repository", "Session"], "scoped"),
];

// Each class and each factory gets source of its own, as in a program that people wrote.
// Were they closures of one function, V8 would share what it learns between them.
export const classes = new Function(
  `return {${components.map(
    ({ key, needs }) =>
      `${key}: class ${key} { constructor(${needs}) { ${needs.map((need) => `this.${need} = ${need};`).join(" ")} } }`,
  )}}`,
)();

/** `(parameters) => new Class(...)`, with each argument spelt by `read`. `free` holds other names that it may use. */
export function factoryOf({ key, needs }, parameters, read, free = {}) {
  const source = `return (${parameters}) => new ${key}(${needs.map(read)})`;
  return new Function(key, ...Object.keys(free), source)(classes[key], ...Object.values(free));
}
