/**
 * A tree of maps, which finds an entry by a sequence of values without making a key of them. The list
 * `["@Pool", "@Mailer"]` is a new array at each call, but leads along the same branches.
 */
export class Trie<T> {
  #branches?: Map<unknown, Trie<T>>;
  entry?: T;

  /** `tally` counts the branches of all the tries that share it. */
  constructor(private readonly tally: { size: number }) {}

  find(token: unknown): Trie<T> | undefined {
    return this.#branches?.get(token);
  }

  grow(token: unknown): Trie<T> {
    let branch = this.find(token);
    if (!branch) {
      (this.#branches ??= new Map()).set(token, (branch = new Trie(this.tally)));
      this.tally.size++;
    }
    return branch;
  }
}
