import Container from "wirefold";
import MemoryCartStorage from "./lib/storage/memory-cart-storage";
// A browser has no types to read, so `wirefold manifest --out manifest.ts` has baked in what they say.
import library, { options } from "./manifest";

export const di = new Container(library, options);

// Two classes implement CartStorage. The config file chooses for production, and this for development.
if (import.meta.env.DEV) di.override("CartStorage", { alias: MemoryCartStorage });
