import Container from "./index.js";
import { markImportedAsEsm } from "./node-imported.js";

markImportedAsEsm();

export import WiringError = Container.WiringError;
export import component = Container.component;
export import token = Container.token;
export type * from "./types/public.js";
export { Container };

export default Container;
