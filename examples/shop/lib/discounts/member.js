exports.default = class Member {
  linesFor(goods, customer) {
    const total = goods.reduce((sum, { cents }) => sum + cents, 0);
    return customer.member ? [{ label: "5% for members", cents: -Math.round(total * 0.05) }] : [];
  }
};
