// A constructor, an instance, and the instances of a whole folder: a new file in discounts/ is a new discount.
exports.dependencies = ["orders/Receipt", "@stock/Warehouse", "@discounts"];

exports.default = class Checkout {
  constructor(Receipt, warehouse, discounts, customer) {
    this.Receipt = Receipt;
    this.warehouse = warehouse;
    this.discounts = Object.values(discounts);
    this.customer = customer;
  }

  buy(basket) {
    const wanted = Object.entries(basket);
    const missing = wanted.find(([product, count]) => !this.warehouse.has(product, count));
    if (missing) return `Sorry, ${this.customer.name}: not enough in stock (${missing[0]}).`;

    const goods = wanted.map(([product, count]) => this.warehouse.take(product, count));
    const savings = this.discounts.flatMap((discount) => discount.linesFor(goods, this.customer));
    return new this.Receipt(this.customer, [...goods, ...savings]).toString();
  }
};
