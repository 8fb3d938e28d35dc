import { once } from "node:events";
import { createServer, type Server as HttpServer } from "node:http";
import type { AddressInfo } from "node:net";
import express, { type ErrorRequestHandler, type RequestHandler } from "express";
import Schema from "../db/schema";
import Transaction from "../db/transaction";
import type { Logger } from "../log/logger";
import type { Route } from "./protocol";
import type Refusal from "./refusal";

export const wiring = { lifetime: "singleton", init: "listen", dispose: "drain", requires: [Schema] };

function inTransaction(route: Route): RequestHandler {
  return async (request, response) => {
    const transaction = await request.di.createAsync(Transaction);
    const result = await route.handle(request);
    // Before the answer, so that no client hears of a success that was not stored.
    await transaction.commit();
    response.json(result);
  };
}

const answerError: ErrorRequestHandler = (error: Partial<Refusal>, request, response, _next) => {
  if (request.socket.destroyed) return;
  if (!error.status) console.error(error);
  response
    .status(error.status ?? 500)
    .json({ error: error.status ? error.message : "Something went wrong." });
};

export default class Server {
  readonly #http: HttpServer;

  constructor(
    routes: Route[],
    requestScope: RequestHandler,
    private readonly port: number,
    private readonly logger: Logger,
  ) {
    const app = express().use(requestScope, express.json());
    for (const route of routes) app[route.method](route.path, inTransaction(route));
    this.#http = createServer(app.use(answerError));
  }

  get url(): string {
    return `http://127.0.0.1:${(this.#http.address() as AddressInfo).port}`;
  }

  async listen(): Promise<void> {
    await once(this.#http.listen(this.port, "127.0.0.1"), "listening");
  }

  /** Takes no new connections, and waits for the requests under way. */
  async drain(): Promise<void> {
    if (!this.#http.listening) return;
    const closed = once(this.#http.close(), "close");
    this.logger.info("Finishing the requests under way");
    // close() ends only the connections that are idle now; the others would be kept alive after their answer.
    const sweep = setInterval(() => this.#http.closeIdleConnections(), 50);
    await closed.finally(() => clearInterval(sweep));
  }
}
