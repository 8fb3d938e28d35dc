/** An entity. It takes nothing but data, so the container passes over it. */
export default class Product {
  constructor(
    readonly name: string,
    readonly cents: number,
  ) {}
}
