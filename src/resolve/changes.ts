export { declareScopeValues } from "../features/changes/settings.js";
