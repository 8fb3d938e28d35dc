import type { FastifyPluginCallback, FastifyRequest } from "fastify";
import type { Container } from "../types/container.js";
import { httpScopes } from "./http/requests.js";
import type { CompiledContainer, ScopeIn } from "./library.js";

/** To give `request.di` its keys, merge in `{ library: Library }`, or a compiled `{ container: typeof di }`. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface Types {}

declare module "fastify" {
  interface FastifyRequest {
    /** The scope of this request, from the `onRequest` hook of `scopePerRequest` on. */
    di: ScopeIn<Types>;
  }
}

export interface ScopeOptions {
  /** Hears of a scope whose disposers failed. By default the error goes to `request.log`, or else the console. */
  readonly onError?: (error: AggregateError, request: FastifyRequest) => unknown;
}

function logError(error: AggregateError, { log }: FastifyRequest): void {
  // Unless it is given a logger, Fastify has one with no level that drops everything.
  if (log.level === undefined) console.error(error);
  else log.error({ err: error }, error.message);
}

/**
 * A plugin that opens a scope with the values `request` and `response` (the reply), puts it at `request.di`,
 * runs later hooks and the handler inside it, and disposes it when the response is sent or the client hangs up.
 */
export function scopePerRequest<L>(
  container: Container<L> | CompiledContainer,
  options: ScopeOptions = {},
): FastifyPluginCallback {
  const scopeOf = httpScopes<FastifyRequest>(container, options, logError);
  const plugin: FastifyPluginCallback = (app, _options, done) => {
    if (!app.hasRequestDecorator("di")) app.decorateRequest("di");
    app.addHook("onRequest", (request, reply, next) => {
      scopeOf(request, { request, response: reply, incoming: request.raw, outgoing: reply.raw }).enter(next);
    });
    done();
  };
  return Object.assign(plugin, {
    // The hook must reach the routes of whoever registers the plugin, and not a context of its own.
    [Symbol.for("skip-override")]: true,
    [Symbol.for("fastify.display-name")]: "wirefold",
    [Symbol.for("plugin-meta")]: { name: "wirefold" },
  });
}
