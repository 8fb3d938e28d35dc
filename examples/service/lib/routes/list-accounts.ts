import type Accounts from "../bank/accounts";
import type { Route } from "../http/protocol";

export default class ListAccounts implements Route {
  readonly method = "get";
  readonly path = "/accounts";

  // A route outlives every request, so it asks for a function that gives the running request's instance.
  constructor(private readonly accounts: () => Accounts) {}

  handle() {
    return this.accounts().all();
  }
}
