export { runIn } from "../build/running.js";
