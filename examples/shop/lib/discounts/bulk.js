exports.default = class Bulk {
  linesFor(goods) {
    return goods
      .filter(({ count }) => count >= 10)
      .map(({ count, cents }) => ({ label: "one free with ten", cents: -cents / count }));
  }
};
