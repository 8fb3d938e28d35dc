import type Account from "./account";
import type Accounts from "./accounts";

export default class Teller {
  constructor(private readonly accounts: Accounts) {}

  /** If the debit is refused, the request's transaction takes the credit back. */
  async transfer(from: string, to: string, amount: number): Promise<Account> {
    await this.accounts.add(to, amount);
    return this.accounts.add(from, -amount);
  }
}
