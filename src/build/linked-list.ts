/** An item's place in a `LinkedList`, by which it is taken out again. */
export interface Link<T> {
  readonly item: T;
  previous?: Link<T>;
  next?: Link<T>;
}

/**
 * A doubly linked list, for what comes and goes with each request. A `Set` would keep replacing its table, and V8 links
 * each table to the next. In a long-lived one they all survive until a full collection, which makes requests several
 * times slower.
 */
export class LinkedList<T> implements Iterable<T> {
  /** Undefined while the list is empty. */
  first?: Link<T>;
  #last?: Link<T>;

  add(item: T): Link<T> {
    const previous = this.#last;
    const link: Link<T> = { item, previous, next: undefined };
    if (previous) previous.next = link;
    else this.first = link;
    return (this.#last = link);
  }

  /** Each link may be removed only once. */
  remove(link: Link<T>): void {
    const { previous, next } = link;
    if (previous) previous.next = next;
    else this.first = next;
    if (next) next.previous = previous;
    else this.#last = previous;
    // A link that has grown old would keep its neighbours from being collected young.
    link.previous = link.next = undefined;
  }

  *[Symbol.iterator](): Iterator<T> {
    for (let link = this.first; link; link = link.next) yield link.item;
  }
}
