import { Container as NodeContainer } from "./node.js";
import { WiringError } from "./registry/errors.js";
import { token } from "./registry/token.js";
import { decorate as component } from "./registry/wiring.js";
import type { Container as ContainerType } from "./types/container.js";

const exported = { Container: NodeContainer, default: NodeContainer, WiringError, component, token };
const Container = Object.assign(NodeContainer, exported);
type Container = ContainerType;

// Spelt out, because Deno and Node find the named exports of CommonJS by reading its text.
module.exports.Container = Container;
module.exports.WiringError = WiringError;
module.exports.component = component;
module.exports.token = token;

export = Container;
