import Container from "./index.js";

// Tells node.ts that the program is made of ES modules. Importing a second file to do so would slow every start.
Reflect.get(Container, Symbol.for("wirefold.imported"))();

export import WiringError = Container.WiringError;
export import component = Container.component;
export import token = Container.token;
export type * from "./types/public.js";
export { Container };

export default Container;
