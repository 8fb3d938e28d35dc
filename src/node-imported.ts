/** What index.mts needs besides the public exports. Node reads the whole text of a CommonJS file that is imported. */
export { markImportedAsEsm } from "./scan/loading/runtime.js";
