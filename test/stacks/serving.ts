// Starts a server on loopback, and sends it requests.
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, connect, createServer } from "node:net";
import { setTimeout } from "node:timers/promises";
import { QUIET } from "./tools";

export interface Server {
  readonly url: string;
  get(path: string, visitor: string): Promise<string>;
  /** What it has printed, on either stream. */
  printed(): string;
  until(holds: () => unknown): Promise<void>;
  /** Sends SIGTERM, and gives the exit code. */
  stop(): Promise<number | null>;
}

const children: ChildProcess[] = [];

afterEach(() => {
  // The whole group, since Next.js serves from a second process.
  for (const child of children.splice(0)) if (child.exitCode === null) process.kill(-child.pid!, "SIGKILL");
});

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

function isListening(port: number): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect(port, "127.0.0.1", () => resolve(!!socket.destroy()));
    socket.on("error", () => resolve(false));
  });
}

/** Runs until the test ends. The port is in the variable `PORT`, and takes the place of `$PORT` in the arguments. */
export async function serve(dir: string, command: string, args: string[]): Promise<Server> {
  const port = await freePort();
  const env = { ...process.env, ...QUIET, NODE_ENV: undefined, JEST_WORKER_ID: undefined, PORT: `${port}` };
  const filled = args.map((arg) => arg.replace("$PORT", `${port}`));
  const child = spawn(command, filled, { cwd: dir, env, detached: true });
  children.push(child);
  let printed = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (printed += text));

  async function until(holds: () => unknown): Promise<void> {
    for (const end = Date.now() + 120_000; !(await holds()); await setTimeout(50)) {
      if (child.exitCode !== null || Date.now() > end) {
        throw new Error(`It never came to ${holds}\n${printed}`);
      }
    }
  }
  await until(() => isListening(port));
  const url = `http://127.0.0.1:${port}`;
  return {
    url,
    get: async (path, visitor) => (await fetch(url + path, { headers: { visitor } })).text(),
    printed: () => printed,
    until,
    async stop() {
      child.kill("SIGTERM");
      return (await once(child, "exit"))[0];
    },
  };
}

let visitors = 0;

/** Sends overlapping requests, each of which must reach its own scoped instance, disposed once. Gives the pools seen. */
export async function expectOwnScopes(server: Server, paths = ["/"]): Promise<string[]> {
  const names = Array.from({ length: 20 }, () => `visitor${++visitors}`);
  const texts = await Promise.all(names.map((name, index) => server.get(paths[index % paths.length], name)));
  const greetings = texts.map((text) => /Hello (\w+) from pool (\w+)/.exec(text));
  const disposals = () => names.map((name) => server.printed().split(`disposed ${name};`).length - 1);

  expect(greetings.map((match, index) => match?.[1] ?? texts[index] + server.printed())).toEqual(names);
  await server.until(() => !disposals().includes(0));
  // A second disposal would come at about the same time.
  await setTimeout(100);
  expect(disposals()).toEqual(names.map(() => 1));
  expect(server.printed()).not.toMatch(/error|warn/i);
  return [...new Set(greetings.map((match) => match![2]))];
}
