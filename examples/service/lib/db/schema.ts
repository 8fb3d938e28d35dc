import type Pool from "./pool";

export const wiring = { lifetime: "singleton", init: "migrate" };

export default class Schema {
  constructor(private readonly pool: Pool) {}

  async migrate(): Promise<void> {
    const connection = await this.pool.connect();
    try {
      await connection.query(
        "create table if not exists accounts (name text primary key, balance integer not null check (balance >= 0))",
      );
    } finally {
      connection.release();
    }
  }
}
