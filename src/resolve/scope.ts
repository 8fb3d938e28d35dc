export { openScope, Scope } from "../features/scope.js";
