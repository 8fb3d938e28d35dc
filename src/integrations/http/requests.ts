/** Gives each request of Node's HTTP server a scope. Express, Fastify and Koa differ only in how they call this. */
import type { IncomingMessage, ServerResponse } from "node:http";
import { type Holder, type Reporter, type RequestScope, requestScopes } from "../scopes.js";
import { whenOver } from "./ending.js";

/** The framework's own objects, which become the scope's values, and Node's beneath them. */
interface Exchange {
  readonly request: unknown;
  readonly response: unknown;
  readonly incoming: IncomingMessage;
  readonly outgoing: ServerResponse;
}

/** Where a request has its scopes, by container. It may pass the middleware again, or that of another container. */
const SCOPES = Symbol("wirefold scopes");

/** Makes every call of one of a stream's methods run inside the scope. */
export function callInside(scope: RequestScope, stream: object, name: "emit" | "read"): void {
  const methods = stream as Record<typeof name, (...args: unknown[]) => unknown>;
  const method = methods[name];
  methods[name] = (...args) => scope.enter(() => method.apply(stream, args));
}

/** Returns the function that puts a request's scope at `holder.di`, and has it disposed when the request is over. */
export function httpScopes<H extends Holder>(
  container: unknown,
  options: unknown,
  log: Reporter<H>,
): (holder: H, exchange: Exchange) => RequestScope {
  const open = requestScopes(container, ["request", "response"], options, log);

  return (holder, { request, response, incoming, outgoing }) => {
    const scopes = ((incoming as { [SCOPES]?: Map<unknown, RequestScope> })[SCOPES] ??= new Map());
    // `di` is about to be replaced. If it is another container's nested scope, that one must not be forgotten.
    for (const other of scopes.values()) other.current();
    const known = scopes.get(container);
    if (known) {
      holder.di = known.current();
      return known;
    }
    const scope = open(holder, { request, response });
    scopes.set(container, scope);
    // Stream events come from the connection, so a parser that goes on from one would otherwise leave the scope.
    callInside(scope, incoming, "emit");
    callInside(scope, outgoing, "emit");
    whenOver(incoming, outgoing, scope.end);
    return scope;
  };
}
