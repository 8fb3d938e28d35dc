import { PGlite } from "@electric-sql/pglite";
import type { Logger } from "../log/logger";

export const wiring = { lifetime: "singleton", init: "open", dispose: "close" };

export interface Connection {
  query<Row>(sql: string, values?: unknown[]): Promise<Row[]>;
  release(): void;
}

/** PGlite has one connection, so this pool lends it to one borrower at a time. */
export default class Pool {
  readonly #database: PGlite;
  #returned = Promise.resolve();

  constructor(
    dataDir: string,
    private readonly logger: Logger,
  ) {
    this.#database = new PGlite(dataDir);
  }

  async open(): Promise<void> {
    await this.#database.waitReady;
    this.logger.info("Database open");
  }

  async connect(): Promise<Connection> {
    const turn = this.#returned;
    let release!: () => void;
    this.#returned = new Promise((resolve) => (release = resolve));
    await turn;
    return {
      query: async <Row>(sql: string, values?: unknown[]) =>
        (await this.#database.query<Row>(sql, values)).rows,
      release,
    };
  }

  async close(): Promise<void> {
    await this.#database.close();
    this.logger.info("Database closed");
  }
}
