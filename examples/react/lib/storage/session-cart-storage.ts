import type { CartStorage } from "./cart-storage";

/** The cart lasts as long as the browser's tab. */
export default class SessionCartStorage implements CartStorage {
  read(): readonly string[] {
    return JSON.parse(sessionStorage.getItem("cart") ?? "[]");
  }

  write(names: readonly string[]): void {
    sessionStorage.setItem("cart", JSON.stringify(names));
  }
}
