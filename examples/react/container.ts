import Cart from "./lib/shop/cart";
import Catalog from "./lib/shop/catalog";
import MemoryCartStorage from "./lib/storage/memory-cart-storage";
// Written by `wirefold compile --out wiring.ts`, from the types in lib/. The page ships no container.
import open, { type Container } from "./wiring";

// Two classes implement CartStorage. The config file chooses for production, and this for development.
export const initial = open(
  import.meta.env.DEV ? { overrides: { CartStorage: new MemoryCartStorage() } } : {},
);

/** A compiled container never changes, so another currency is another container, with the same cart and catalog. */
export async function inCurrency(currency: string): Promise<Container> {
  const [cart, catalog] = await Promise.all([initial.createAsync(Cart), initial.createAsync(Catalog)]);
  return open({ parameters: { currency }, overrides: { "shop/Cart": cart, "shop/Catalog": catalog } });
}
