import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { once } from "node:events";
import { request } from "node:http";
import { json } from "node:stream/consumers";
import { checkout, tarball } from "../support/packed";

// The tests share one run of each build, since its database takes seconds to open, and the last one stops it.
let service: ChildProcessWithoutNullStreams;
let origin: string;
let printed: string;

function whenPrinted(pattern: RegExp): Promise<string> {
  return new Promise((resolve, reject) => {
    const look = () => pattern.test(printed) && resolve(pattern.exec(printed)![0]);
    service.stdout.on("data", look);
    service.on("close", () => reject(new Error(`The service ended after printing:\n${printed}`)));
    look();
  });
}

async function call(path: string, body?: object) {
  const headers = { "content-type": "application/json" };
  const response = await fetch(
    origin + path,
    body && { method: "POST", headers, body: JSON.stringify(body) },
  );
  return [response.status, await response.json()];
}

async function balances(...names: string[]) {
  const [, accounts] = (await call("/accounts")) as [number, { name: string; balance: number }[]];
  return names.map((name) => accounts.find((account) => account.name === name)?.balance);
}

/** A request that the service has begun to handle, and whose body is still to come. */
async function underWay(path: string) {
  const headers = { "content-type": "application/json", expect: "100-continue" };
  const outgoing = request(origin + path, { method: "POST", headers });
  await once(outgoing, "continue");
  return outgoing;
}

describe.each(["main.ts", "compiled.ts"])("%s", (entry) => {
  beforeAll(async () => {
    tarball();
    printed = "";
    const env = { ...process.env, PORT: "0", DATA_DIR: undefined };
    service = spawn(process.execPath, ["--import", "tsx", `examples/service/${entry}`], {
      cwd: checkout,
      env,
    });
    for (const stream of [service.stdout, service.stderr]) stream.on("data", (text) => (printed += text));
    origin = await whenPrinted(/http:\S+/);
  }, 120_000);

  afterAll(() => void service.kill("SIGKILL"));

  test("what a request commits, the next one sees", async () => {
    expect(await call("/accounts", { name: "ada", balance: 100 })).toEqual([
      200,
      { name: "ada", balance: 100 },
    ]);
    await call("/accounts", { name: "bo", balance: 0 });

    expect(await call("/transfers", { from: "ada", to: "bo", amount: 30 })).toEqual([
      200,
      { name: "ada", balance: 70 },
    ]);
    expect(await balances("ada", "bo")).toEqual([70, 30]);
  });

  test("of twenty transfers at once, those that fail halfway leave nothing behind", async () => {
    await call("/accounts", { name: "cy", balance: 50 });
    await call("/accounts", { name: "di", balance: 0 });

    const answers = await Promise.all(
      Array.from({ length: 20 }, () => call("/transfers", { from: "cy", to: "di", amount: 10 })),
    );

    expect(answers.map(([status]) => status).sort()).toEqual([...Array(5).fill(200), ...Array(15).fill(409)]);
    expect(await balances("cy", "di")).toEqual([0, 50]);
  });

  test("a bad request is refused with its reason", async () => {
    expect(await call("/accounts", { balance: 1 })).toEqual([400, { error: `"name" must be a string.` }]);
  });

  test("clients that hang up give the connection back, and no money is lost", async () => {
    await call("/accounts", { name: "ed", balance: 100 });
    await call("/accounts", { name: "flo", balance: 0 });

    for (const outgoing of await Promise.all(Array.from({ length: 10 }, () => underWay("/transfers")))) {
      outgoing.on("error", () => {});
      outgoing.end(JSON.stringify({ from: "ed", to: "flo", amount: 1 }), () => outgoing.destroy());
    }

    const [ed, flo] = await balances("ed", "flo");
    expect(ed! + flo!).toBe(100);
  });

  test("on SIGTERM it refuses new connections, finishes the request under way, and closes the database", async () => {
    const outgoing = await underWay("/accounts");
    const closed = once(service, "close");

    service.kill("SIGTERM");
    await whenPrinted(/Finishing/);
    const [refusal] = await once(request(`${origin}/accounts`, { agent: false }).end(), "error");
    const [response] = await once(outgoing.end(JSON.stringify({ name: "gus", balance: 5 })), "response");

    expect(refusal.code).toBe("ECONNREFUSED");
    expect(await json(response)).toEqual({ name: "gus", balance: 5 });
    expect(await closed).toEqual([0, null]);
    expect(printed).toBe(
      `Database open\nListening on ${origin}\nFinishing the requests under way\nDatabase closed\n`,
    );
  });
});
