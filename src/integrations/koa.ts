import type { Context, Middleware } from "koa";
import type { Container } from "../types/container.js";
import { callInside, httpScopes } from "./http/requests.js";
import type { CompiledContainer, ScopeIn } from "./library.js";

/** To give `context.di` its keys, merge in `{ library: Library }`, or a compiled `{ container: typeof di }`. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface Types {}

declare module "koa" {
  interface ExtendableContext {
    /** The scope of this request, once it has passed `scopePerRequest`. */
    di: ScopeIn<Types>;
  }
}

export interface ScopeOptions {
  /** Hears of a scope whose disposers failed. By default the error goes to the application's `error` event. */
  readonly onError?: (error: AggregateError, context: Context) => unknown;
}

/**
 * Middleware that opens a scope with Koa's `request` and `response` as its values, puts it at `context.di`, runs all
 * that follows inside it, and disposes it when the response is sent or the client hangs up.
 */
export function scopePerRequest<L>(
  container: Container<L> | CompiledContainer,
  options: ScopeOptions = {},
): Middleware {
  const scopeOf = httpScopes<Context>(container, options, (error, context) =>
    context.app.emit("error", error, context),
  );
  return async function wirefold(context, next) {
    const { request, response, req: incoming, res: outgoing } = context;
    const scope = scopeOf(context, { request, response, incoming, outgoing });
    const readInside = (body: { read?: unknown; pipe?: unknown } | null | undefined): void => {
      if (typeof body?.read === "function" && body.pipe) callInside(scope, body, "read");
    };
    // Koa sends a body only after all middleware has returned, which is outside the scope. It makes a Node stream of
    // a web stream or a `Response`, and that shows only when it is piped.
    outgoing.once("pipe", readInside);
    await scope.enter(next);
    // Earlier middleware may yet put the body behind a stream of its own, as to compress it.
    readInside(context.body as object);
  };
}
