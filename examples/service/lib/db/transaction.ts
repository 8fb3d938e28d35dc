import type Pool from "./pool";
import type { Connection } from "./pool";
import Schema from "./schema";

export const wiring = { lifetime: "scoped", init: "begin", dispose: "rollBack", requires: [Schema] };

/** One for each request. Whatever has not been committed when the request ends is rolled back. */
export default class Transaction {
  #connection?: Connection;

  constructor(private readonly pool: Pool) {}

  async begin(): Promise<void> {
    this.#connection = await this.pool.connect();
    await this.query("begin");
  }

  async query<Row>(sql: string, values?: unknown[]): Promise<Row[]> {
    // A handler can outlive its client, and by then the connection is another request's.
    if (!this.#connection) throw new Error("The transaction is over.");
    return this.#connection.query<Row>(sql, values);
  }

  commit(): Promise<void> {
    return this.#end("commit");
  }

  async rollBack(): Promise<void> {
    if (this.#connection) await this.#end("rollback");
  }

  async #end(sql: string): Promise<void> {
    const connection = this.#connection;
    const ending = this.query(sql);
    this.#connection = undefined;
    await ending.finally(() => connection?.release());
  }
}
