exports.singleton = true;
exports.dependencies = ["$stock"];

exports.default = class Warehouse {
  constructor(stock) {
    this.shelves = structuredClone(stock);
  }

  has(product, count) {
    return this.shelves[product]?.count >= count;
  }

  take(product, count) {
    const shelf = this.shelves[product];
    shelf.count -= count;
    return { label: `${count} × ${product}`, count, cents: count * shelf.cents };
  }
};
