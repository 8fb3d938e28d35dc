/**
 * A tree of maps, which finds an entry by a sequence of values without making a key of them. The list
 * `["@Pool", "@Mailer"]` is a new array at each call, but leads along the same branches.
 */
export class Trie<T> {
  /** Most have one branch, and comparing its token costs less than a look-up. The map has the later ones. */
  #token: unknown;
  #first?: Trie<T>;
  #branches?: Map<unknown, Trie<T>>;
  entry?: T;

  /** `tally` counts the branches of all the tries that share it. */
  constructor(private readonly tally: { size: number }) {}

  find(token: unknown): Trie<T> | undefined {
    return token === this.#token ? this.#first : this.#branches?.get(token);
  }

  grow(token: unknown): Trie<T> {
    let branch = this.find(token);
    if (!branch) {
      branch = new Trie(this.tally);
      if (this.#first) (this.#branches ??= new Map()).set(token, branch);
      else [this.#token, this.#first] = [token, branch];
      this.tally.size++;
    }
    return branch;
  }
}
