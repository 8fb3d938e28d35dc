import type { Request, RequestHandler } from "express";
import type { Container, Scope } from "../types/container.js";
import type { LibraryIn } from "./library.js";
import { requestScopes } from "./requests.js";

/** Merge `{ library: Library }` into this to give `request.di` the keys that `wirefold types` writes. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface Types {}

declare global {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- where Express 4 and 5 both look for additions
  namespace Express {
    interface Request {
      /** The scope of this request, once it has passed `scopePerRequest`. */
      di: Scope<LibraryIn<Types>>;
    }
  }
}

export interface ScopeOptions {
  /** Hears of a scope whose disposers failed. By default the error goes to `console.error`. */
  readonly onError?: (error: AggregateError, request: Request) => unknown;
}

/**
 * Middleware that opens a scope with the values `request` and `response`, puts it at `request.di`, runs all
 * that follows inside it, and disposes it when the response is sent or the client hangs up.
 */
export function scopePerRequest<L>(container: Container<L>, options: ScopeOptions = {}): RequestHandler {
  const enter = requestScopes<Request>(container, options, (error) => console.error(error));
  return function wirefold(request, response, next) {
    enter({ request, response, incoming: request, outgoing: response }, next);
  };
}
