import type { Logger } from "./logger";

export default class JsonLogger implements Logger {
  info(message: string): void {
    console.log(JSON.stringify({ time: new Date().toISOString(), message }));
  }
}
