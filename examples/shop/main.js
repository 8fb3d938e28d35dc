const Container = require("wirefold");

const di = new Container(`${__dirname}/lib`, {
  parameters: {
    shop: { currency: "EUR" },
    stock: { tea: { cents: 450, count: 12 }, teapot: { cents: 3200, count: 1 } },
  },
});

const baskets = [
  [
    { name: "Ada", member: true },
    { tea: 2, teapot: 1 },
  ],
  [{ name: "Ben", member: false }, { tea: 10 }],
  [{ name: "Cy", member: false }, { teapot: 1 }],
];

for (const [customer, basket] of baskets) {
  // Each customer gets a new Checkout, and all of them share the one Warehouse.
  const checkout = di.create("orders/Checkout", customer);
  console.log(`${checkout.buy(basket)}\n`);
}
