import { useSyncExternalStore } from "react";
import { useInject } from "wirefold/react";
import Prices from "./lib/money/prices";
import Cart from "./lib/shop/cart";
import Catalog from "./lib/shop/catalog";

export function Shop() {
  // It suspends until the catalog has loaded.
  const [catalog, cart, prices] = useInject([Catalog, Cart, Prices]);
  const total = useSyncExternalStore(cart.subscribe, cart.total);

  return (
    <>
      <ul>
        {catalog.products.map(({ name, cents }) => (
          <li key={name}>
            <button onClick={() => cart.add(name)}>Add {name}</button> {prices.show(cents)}
          </li>
        ))}
      </ul>
      <p>
        Total: <output>{prices.show(total)}</output>
      </p>
    </>
  );
}
