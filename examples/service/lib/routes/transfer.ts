import type { Request } from "express";
import type Teller from "../bank/teller";
import { amountIn, type Route, textIn } from "../http/protocol";

export default class Transfer implements Route {
  readonly method = "post";
  readonly path = "/transfers";

  constructor(private readonly teller: () => Teller) {}

  handle(request: Request) {
    return this.teller().transfer(
      textIn(request, "from"),
      textIn(request, "to"),
      amountIn(request, "amount"),
    );
  }
}
