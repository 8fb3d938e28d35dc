import Container from "wirefold";

// Each file becomes a chunk, which is fetched when its component is first needed.
export const di = new Container(
  { modules: import.meta.glob("./lib/**/*.ts"), base: "./lib" },
  { parameters: { currency: "EUR" } },
);
