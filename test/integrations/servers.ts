import { once } from "node:events";
import type { Server } from "node:http";
import { type AddressInfo, connect } from "node:net";
import { setTimeout } from "node:timers/promises";
import Container from "../../src";

const servers: Server[] = [];

afterEach(() => {
  for (const server of servers.splice(0)) server.close().closeAllConnections();
  jest.restoreAllMocks();
});

/** Listens on loopback until the test ends. */
export async function listen(server: Server) {
  servers.push(server);
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address() as AddressInfo;
  return {
    fetch: (path: string, init?: RequestInit) => fetch(`http://127.0.0.1:${port}${path}`, init),
    /** Opens a connection, and sends these bytes. */
    send(text: string) {
      const socket = connect(port, "127.0.0.1").resume();
      socket.write(text);
      return socket;
    },
  };
}

export const get = (path: string) => `GET ${path} HTTP/1.1\r\nHost: test\r\n\r\n`;

export async function until(condition: () => unknown): Promise<void> {
  for (let tries = 0; !condition(); tries++) {
    if (tries > 4000) throw new Error(`It never came about that ${condition}`);
    await setTimeout(5);
  }
}

/** A container whose scoped `Work` notes the URL of its request when it is built and when it is disposed. */
export function working(onClose = () => {}) {
  const opened: string[] = [];
  const closed: string[] = [];
  class Work {
    constructor(
      readonly request,
      readonly response,
    ) {
      opened.push(request.url);
    }

    async close() {
      closed.push(this.request.url);
      onClose();
    }
  }
  const di: Container = new Container();
  di.register({
    Work: { class: Work, lifetime: "scoped", dependencies: ["@request", "@response"], dispose: "close" },
    Clock: { class: class Clock {}, lifetime: "singleton" },
  });
  return { di, opened, closed };
}
