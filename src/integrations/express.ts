import type { Request, RequestHandler } from "express";
import type { Container } from "../types/container.js";
import { httpScopes } from "./http/requests.js";
import type { CompiledContainer, ScopeIn } from "./library.js";

/** To give `request.di` its keys, merge in `{ library: Library }`, or a compiled `{ container: typeof di }`. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface Types {}

declare global {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- where Express 4 and 5 both look for additions
  namespace Express {
    interface Request {
      /** The scope of this request, once it has passed `scopePerRequest`. */
      di: ScopeIn<Types>;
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
export function scopePerRequest<L>(
  container: Container<L> | CompiledContainer,
  options: ScopeOptions = {},
): RequestHandler {
  const scopeOf = httpScopes<Request>(container, options, (error) => console.error(error));
  return function wirefold(request, response, next) {
    scopeOf(request, { request, response, incoming: request, outgoing: response }).enter(next);
  };
}
