exports.dependencies = ["$shop.currency"];

exports.default = class Receipt {
  constructor(currency, customer, lines) {
    this.money = new Intl.NumberFormat("en", { style: "currency", currency });
    this.customer = customer;
    this.lines = lines;
  }

  toString() {
    const total = { label: "total", cents: this.lines.reduce((sum, line) => sum + line.cents, 0) };
    const rows = [...this.lines, total].map(
      ({ label, cents }) => `  ${label.padEnd(24)}${this.money.format(cents / 100).padStart(8)}`,
    );
    return [`Receipt for ${this.customer.name}`, ...rows].join("\n");
  }
};
