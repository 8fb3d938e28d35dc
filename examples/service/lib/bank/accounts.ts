import type Transaction from "../db/transaction";
import Refusal from "../http/refusal";
import Account from "./account";

export const wiring = { lifetime: "scoped" };

export default class Accounts {
  constructor(private readonly transaction: Transaction) {}

  all(): Promise<Account[]> {
    return this.#query("select * from accounts order by name");
  }

  async open(name: string, balance: number): Promise<Account> {
    const sql = "insert into accounts values ($1, $2) on conflict do nothing returning *";
    const [account] = await this.#query(sql, [name, balance]);
    if (!account) throw new Refusal(409, `${name} has an account already.`);
    return account;
  }

  async add(name: string, amount: number): Promise<Account> {
    const [account] = await this.#query("select * from accounts where name = $1 for update", [name]);
    if (!account) throw new Refusal(404, `${name} has no account.`);
    const changed = account.plus(amount);
    await this.#query("update accounts set balance = $2 where name = $1", [name, changed.balance]);
    return changed;
  }

  async #query(sql: string, values?: unknown[]): Promise<Account[]> {
    const rows = await this.transaction.query<{ name: string; balance: number }>(sql, values);
    return rows.map(({ name, balance }) => new Account(name, balance));
  }
}
