export interface Logger {
  info(message: string): void;
}
