import Refusal from "../http/refusal";

/** An entity. It takes nothing but data, so the container passes over it. */
export default class Account {
  constructor(
    readonly name: string,
    readonly balance: number,
  ) {}

  plus(amount: number): Account {
    if (this.balance + amount < 0) throw new Refusal(409, `${this.name} has too little money.`);
    return new Account(this.name, this.balance + amount);
  }
}
