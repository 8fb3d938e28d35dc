export default class Prices {
  readonly #format: Intl.NumberFormat;

  constructor(currency: string) {
    this.#format = new Intl.NumberFormat("en", { style: "currency", currency });
  }

  show(cents: number): string {
    return this.#format.format(cents / 100);
  }
}
