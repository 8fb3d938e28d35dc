import wirefold from "./index.js";
import { markImportedAsEsm } from "./scan/host.js";
import type { Container as ContainerType } from "./types/container.js";

markImportedAsEsm();

export const { Container, WiringError, component, token } = wirefold;
export type Container = ContainerType;

export default Container;
