// One real Chromium for each test file, closed after it.
//
//   const { page, problems, requests } = await visit(`${await serve(dir)}/index.html`);   // or a file: URL
//   await page.click("button");
//   expect(problems).toEqual([]);
import { accessSync, constants, statSync } from "node:fs";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { delimiter, join } from "node:path";
import express from "express";
import { type Browser, type BrowserContextOptions, chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome"];

function isProgram(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

export function findChromium({ CHROMIUM_PATH, PATH = "" }: NodeJS.ProcessEnv = process.env): string {
  if (CHROMIUM_PATH) {
    if (isProgram(CHROMIUM_PATH)) return CHROMIUM_PATH;
    throw new Error(`CHROMIUM_PATH is ${CHROMIUM_PATH}, which is not a program.`);
  }
  const suffix = process.platform === "win32" ? ".exe" : "";
  const found = NAMES.flatMap((name) => PATH.split(delimiter).map((dir) => join(dir, name + suffix))).find(
    isProgram,
  );
  if (found) return found;
  throw new Error(
    `The browser tests need Chromium, and none of ${NAMES.join(", ")} is on PATH. ` +
      "Install it (on Debian: apt-get install chromium), or set CHROMIUM_PATH to the program.",
  );
}

let launched: Promise<Browser> | undefined;
const servers: Server[] = [];

afterAll(async () => {
  // A launch that failed has failed its tests already.
  await launched?.then(
    (browser) => browser.close(),
    () => {},
  );
  for (const server of servers) server.close().closeAllConnections();
});

/** Serves a folder on loopback, with `headers` on every response, and returns the origin. */
export async function serve(dir: string, headers: Record<string, string> = {}): Promise<string> {
  const app = express()
    .use(express.static(dir, { setHeaders: (response) => response.set(headers) }))
    .get("/favicon.ico", (_request, response) => void response.sendStatus(204));
  const server = createServer(app);
  servers.push(server);
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

/**
 * Opens the URL in a new page. `requests` collects each URL that it asks for, and `problems` its uncaught errors,
 * the errors and warnings on its console, and the violations of its Content Security Policy.
 */
export async function visit(url: string, options?: BrowserContextOptions) {
  launched ??= chromium.launch({ executablePath: findChromium(), args: ["--disable-gpu", "--disable-quic"] });
  const page = await (await launched).newPage(options);
  const problems: string[] = [];
  const requests: string[] = [];
  page.on("request", (request) => requests.push(request.url()));
  page.on("pageerror", (error) => problems.push(String(error)));
  page.on("console", (message) => {
    if (["error", "warning"].includes(message.type())) problems.push(message.text());
  });
  // A violation whose error is caught leaves nothing on the console.
  await page.addInitScript(
    `addEventListener("securitypolicyviolation", (event) => console.error("Violation: " + event.blockedURI))`,
  );
  await page.goto(url);
  return { page, problems, requests };
}
