export const wiring = { lifetime: "singleton", init: "load" };

export default class Catalog {
  products: { name: string; cents: number }[] = [];

  async load(): Promise<void> {
    const response = await fetch("products.json");
    if (!response.ok) throw new Error(`The products could not be loaded: ${response.status}`);
    this.products = await response.json();
  }
}
