/** How many times a plan is interpreted before it gets a resolver. Until then, making one would cost more than it saves. */
export const HOT = 100;
