import type { Logger } from "./logger";

export default class TextLogger implements Logger {
  info(message: string): void {
    console.log(message);
  }
}
