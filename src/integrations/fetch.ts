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

/** One call of a wrapped handler that has opened a scope. */
interface Call {
  readonly container: CompiledContainer;
  readonly scope: RequestScope;
  /** The scope that was running at the call, if any. */
  readonly outside: unknown;
}

/** The calls for each request whose scopes are still open, oldest first. */
const openCalls = new WeakMap<Request, Set<Call>>();

/** Whether the code that is running now belongs to that call, and not to another that was given the same `Request`. */
function isInside({ container, outside }: Call): boolean {
  const running = container.currentScope();
  return !!running && running !== outside;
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

  /** Calls `handle` in a new scope, and gives the response with a body that ends that scope. */
  async function respond(request: R, rest: Rest, calls: Set<Call>, handle: () => Result): Promise<unknown> {
    const outside = container.currentScope();
    const scope = open(request, { request });
    const call = { container, scope, outside };
    calls.add(call);
    const { signal } = request;
    let end!: () => void;
    const ended = new Promise<void>((resolve) => {
      end = () => {
        calls.delete(call);
        signal?.removeEventListener("abort", end);
        resolve(scope.end());
      };
    });

    try {
      rest.findLast(isLifetime)?.waitUntil(ended);
      signal?.addEventListener("abort", end);
      const answer = scope.enter(handle);
      if (signal?.aborted) end();
      const response = (await answer) as Response | undefined;
      if (!response?.body?.getReader) {
        end();
        return response;
      }
      const body = readInside(scope, response.body, end);
      // Servers drop the body of an answer to HEAD without reading or cancelling it.
      if (request.method === "HEAD") body.cancel().catch(end);
      return new Response(request.method === "HEAD" ? null : body, response);
    } catch (error) {
      end();
      throw error;
    }
  }

  return async function (this: unknown, given, ...rest) {
    const request = given as unknown as R & { di: never };
    const handle = (): Result => handler.call(this, request, ...rest);
    const before = request.di as Scope | undefined;
    const calls = openCalls.get(request) ?? new Set();
    openCalls.set(request, calls);
    const outer = [...calls].filter(isInside);
    const own = outer.findLast((call) => call.container === container);

    // A handler of this container has handed on its request, or a proxy of that. The scope is the first one's to dispose.
    if (before && (own ? (before.container as unknown) === container : before === container.currentScope())) {
      return handle() as never;
    }
    if (!outer.length) return respond(request, rest, calls, handle) as never;

    // It comes from another container's handler, which gets its `di` back afterwards. Whenever `di` is replaced, a
    // nested scope that a handler has put there must not be forgotten.
    const noteNested = (): void => calls.forEach(({ scope }) => scope.current());
    noteNested();
    try {
      if (own) request.di = own.scope.current() as never;
      return (await (own ? handle() : respond(request, rest, calls, handle))) as never;
    } finally {
      noteNested();
      request.di = before as never;
    }
  };
}
