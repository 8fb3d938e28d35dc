import type { Request } from "express";
import type Accounts from "../bank/accounts";
import { amountIn, type Route, textIn } from "../http/protocol";

export default class OpenAccount implements Route {
  readonly method = "post";
  readonly path = "/accounts";

  constructor(private readonly accounts: () => Accounts) {}

  handle(request: Request) {
    return this.accounts().open(textIn(request, "name"), amountIn(request, "balance"));
  }
}
