/**
 * What a bundler gets for `import … from "wirefold"` on Node. A component's file often needs only the decorator or a
 * token. Those come from the core, which can be shaken, so that such an import brings no scanner into the bundle.
 */
export { component, token } from "wirefold/core";
export { Container, default, WiringError } from "./index.mjs";
