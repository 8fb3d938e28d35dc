import { WiringError } from "../../registry/errors/errors.js";

/** `otherwise` is the answer where types cannot be read, which is a problem that linking reports. */
export function orElse<T>(read: () => T, otherwise: T): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof WiringError) return otherwise;
    throw error;
  }
}
