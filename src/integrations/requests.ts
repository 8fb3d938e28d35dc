/** Gives each HTTP request a scope. Express and Fastify differ only in how they call this. */
import type { EventEmitter } from "node:events";
import type { IncomingMessage, ServerResponse } from "node:http";
import { engineOf } from "../container.js";
import { callable, readFields } from "../registry/input/fields.js";
import { declareScopeValues } from "../resolve/changes.js";
import { runIn } from "../resolve/running.js";
import { openScope, type Scope } from "../resolve/scope.js";
import { whenOver } from "./ending.js";

type Reporter<Request> = (error: AggregateError, request: Request) => unknown;

/** The framework's own objects, which become the scope's values, and Node's beneath them. */
interface Exchange<Request> {
  readonly request: Request;
  readonly response: unknown;
  readonly incoming: IncomingMessage;
  readonly outgoing: ServerResponse;
}

/** Where a request has its scopes. It may pass the middleware again, or that of another container. */
const SCOPES = Symbol("wirefold scopes");

/** Stream events come from the connection, so a parser that goes on from one would otherwise leave the scope. */
function emitInside(scope: Scope, emitter: EventEmitter): void {
  const { emit } = emitter;
  emitter.emit = (...args) => runIn(scope, () => emit.apply(emitter, args));
}

/** Returns the function that puts a request's scope at `request.di`, and calls `next` inside it. */
export function requestScopes<Request extends { di: unknown }>(
  container: unknown,
  options: unknown,
  log: Reporter<Request>,
): (exchange: Exchange<Request>, next: () => void) => void {
  const engine = engineOf(container);
  const { onError = log } = readFields("option", options, { onError: callable }) as {
    onError?: Reporter<Request>;
  };
  engine.ensureOpen();
  declareScopeValues(engine, ["request", "response"]);

  async function report(error: AggregateError, request: Request): Promise<void> {
    try {
      await onError(error, request);
    } catch (failure) {
      console.error(error, failure);
    }
  }

  function open({ request, response, incoming, outgoing }: Exchange<Request>): Scope {
    const opened = ((incoming as { [SCOPES]?: Scope[] })[SCOPES] ??= []);
    const known = opened.find((scope) => scope.engine === engine);
    if (known) return known;
    const scope = openScope(engine, { request, response });
    opened.push(scope);
    emitInside(scope, incoming);
    emitInside(scope, outgoing);
    whenOver(incoming, outgoing, () => scope.dispose().catch((error) => report(error, request)));
    return scope;
  }

  return (exchange, next) => {
    const scope = open(exchange);
    exchange.request.di = scope;
    runIn(scope, next);
  };
}
