import Product from "./product";

export const wiring = { init: "load" };

export default class Catalog {
  products: Product[] = [];

  async load(): Promise<void> {
    const response = await fetch("products.json");
    if (!response.ok) throw new Error(`The products could not be loaded: ${response.status}`);
    const rows: { name: string; cents: number }[] = await response.json();
    this.products = rows.map(({ name, cents }) => new Product(name, cents));
  }

  priceOf(name: string): number {
    return this.products.find((product) => product.name === name)?.cents ?? 0;
  }
}
