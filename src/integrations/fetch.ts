import type { Container, Scope } from "../types/container.js";
import type { CompiledContainer } from "./library.js";
import * as say from "./messages.js";
import { type Holder, type RequestScope, requestScopes } from "./scopes.js";

export interface ScopeOptions<R = Request> {
  /** Hears of a scope whose disposers failed. By default the error goes to `console.error`. */
  readonly onError?: (error: AggregateError, request: R) => unknown;
}

/** The scope value `request`, for a component that needs the request's scope, as to open a nested one. */
export interface ScopedRequest extends Request {
  di: Scope;
}

type ScopeOf<C> =
  C extends Container<infer L> ? Scope<L> : C extends CompiledContainer ? ReturnType<C["scope"]> : never;

/** The compiler infers the request's type from the handler, `di` and all, but the caller's request has none yet. */
type Plain<R> = R extends { di: unknown } ? Request : R;

/** Workers and Next.js pass one of these after the request, and stop a program that has not asked them to wait. */
interface Lifetime {
  waitUntil(work: Promise<unknown>): void;
}

function isLifetime(value: unknown): value is Lifetime {
  return typeof (value as Lifetime | undefined)?.waitUntil === "function";
}

/** A stream that passes on `body`, reads it inside the scope, and calls `end` when nothing more will be read. */
function readInside(scope: RequestScope, body: ReadableStream, end: () => void): ReadableStream {
  const reader = body.getReader();
  let cancelled = false;
  // A body can fail while nobody is reading it.
  reader.closed.catch(end);
  return new ReadableStream(
    {
      async pull(controller) {
        const { done, value } = await scope.enter(() => reader.read());
        if (cancelled) return;
        if (!done) return controller.enqueue(value);
        controller.close();
        end();
      },
      cancel(reason) {
        cancelled = true;
        return scope.enter(() => reader.cancel(reason)).finally(end);
      },
    },
    // Reading ahead would end the scope before the server has taken the last chunk.
    { highWaterMark: 0 },
  );
}

/**
 * Wraps a handler so that it runs inside a scope with the value `request`, which is also at `request.di`. The scope
 * is disposed once the body of the response has been sent, was cancelled or has failed.
 */
export function scopePerRequest<
  C extends CompiledContainer,
  R extends Request,
  Rest extends unknown[],
  Result,
>(
  container: C,
  handler: (request: R & { di: ScopeOf<C> }, ...rest: Rest) => Result,
  options: ScopeOptions<R> = {},
): (
  request: Plain<R>,
  ...rest: Rest
) => Promise<Awaited<Result> extends Response ? Response : Awaited<Result>> {
  if (typeof handler !== "function") throw say.noHandler();
  const open = requestScopes<R & Holder>(container, ["request"], options, (error) => console.error(error));

  return async function (this: unknown, request, ...rest) {
    // One wrapped handler has handed its request on to another. The scope is the first one's to dispose.
    const { di } = request as Holder;
    if (di && di === container.currentScope()) return handler.call(this, request as never, ...rest) as never;

    const scope = open(request as R, { request });
    const { signal } = request;
    let end!: () => void;
    const ended = new Promise<void>((resolve) => {
      end = () => {
        signal?.removeEventListener("abort", end);
        resolve(scope.end());
      };
    });

    try {
      rest.findLast(isLifetime)?.waitUntil(ended);
      signal?.addEventListener("abort", end);
      const answer = scope.enter(() => handler.call(this, request as never, ...rest));
      if (signal?.aborted) end();
      const response = (await answer) as Response | undefined;
      if (!response?.body?.getReader) {
        end();
        return response as never;
      }
      const body = readInside(scope, response.body, end);
      // Servers drop the body of an answer to HEAD without reading or cancelling it.
      if (request.method === "HEAD") body.cancel().catch(end);
      return new Response(request.method === "HEAD" ? null : body, response) as never;
    } catch (error) {
      end();
      throw error;
    }
  };
}
