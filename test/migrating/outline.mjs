// Prints the object graph that a module exports by default, a line for each object: `node outline.mjs main.js`.
// Objects are numbered by class as they are met, so that what is shared and what is built twice both show.
import { pathToFileURL } from "node:url";

const labels = new Map();
const counts = new Map();

function show(value) {
  if (typeof value === "function") return "function";
  if (Array.isArray(value)) return `[${value.map(show).join(", ")}]`;
  if (Object(value) !== value) return String(value);
  const { name } = value.constructor;
  if (!labels.has(value)) {
    counts.set(name, (counts.get(name) ?? 0) + 1);
    labels.set(value, name + counts.get(name));
  }
  return labels.get(value);
}

show((await import(pathToFileURL(process.argv[2]))).default);
// Showing a field adds the objects that it holds to the map, and the loop goes on to them.
for (const [object, label] of labels) {
  const fields = Object.entries(object).map(([name, value]) => `${name}=${show(value)}`);
  console.log([label, ...fields].join(" "));
}
