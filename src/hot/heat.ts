/** How many times a plan is interpreted before it gets a resolver. Until then, making one would cost more than it saves. */
export const HOT = 100;

/** How many functions a container generates as soon as their plans are hot. */
export const FIRST_BATCH = 32;

/** How many more it generates after each pause. V8's queue of functions to optimise has this many places. */
export const BATCH = 8;

/** How many calls of interim resolvers make a pause. They take about as long as V8 needs to optimise a batch. */
export const PAUSE = 24_000;
