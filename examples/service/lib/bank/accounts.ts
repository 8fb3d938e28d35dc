import type Transaction from "../db/transaction";
import { Refusal } from "../http/protocol";

export const dependencies = ["@db/Transaction"];
export const wiring = { lifetime: "scoped" };

export interface Account {
  name: string;
  balance: number;
}

export default class Accounts {
  constructor(private readonly transaction: Transaction) {}

  all(): Promise<Account[]> {
    return this.transaction.query("select name, balance from accounts order by name");
  }

  async open(name: string, balance: number): Promise<Account> {
    const [account] = await this.transaction.query<Account>(
      "insert into accounts values ($1, $2) on conflict do nothing returning *",
      [name, balance],
    );
    if (!account) throw new Refusal(409, `${name} has an account already.`);
    return account;
  }

  async add(name: string, amount: number): Promise<Account> {
    const [account] = await this.transaction.query<Account>(
      "select name, balance from accounts where name = $1 for update",
      [name],
    );
    if (!account) throw new Refusal(404, `${name} has no account.`);
    const balance = account.balance + amount;
    if (balance < 0) throw new Refusal(409, `${name} has too little money.`);
    await this.transaction.query("update accounts set balance = $2 where name = $1", [name, balance]);
    return { name, balance };
  }
}
