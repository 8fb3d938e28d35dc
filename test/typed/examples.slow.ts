import { cpSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { wirefold } from "../cli/command";
import { checkout, node, project } from "../support/packed";

function copyOf(example: string, packages: string[] = []): string {
  const dir = project({}, ["tsx", ...packages]);
  cpSync(join(checkout, "examples", example), dir, { recursive: true });
  return dir;
}

const service = () =>
  copyOf("service", ["typescript", "express", "@electric-sql/pglite", "@types/express", "@types/node"]);

async function listed(dir: string, env?: Record<string, string>) {
  const { status, stdout, stderr } = await wirefold(dir, "list container.ts --json", env);
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  return JSON.parse(stdout).components;
}

test.concurrent("the compiled wiring of the React example is up to date", async () => {
  expect(await wirefold(copyOf("react"), "compile --out wiring.ts --check")).toMatchObject({ status: 0 });
});

test.concurrent.each([
  ["development", "log/TextLogger"],
  ["production", "log/JsonLogger"],
])("in %s the service logs through %s", async (NODE_ENV, key) => {
  const { stdout } = await wirefold(service(), "graph container.ts --format json", { NODE_ENV });
  const { components, problems } = JSON.parse(stdout);

  expect(problems).toEqual([]);
  expect(components.find((component) => component.key === "Logger").dependencies).toMatchObject([{ key }]);
});

test.concurrent(
  "a class of the service can be renamed and moved as an editor does it, changing no string but imports",
  async () => {
    const dir = service();
    mkdirSync(join(dir, "lib/storage"));
    renameSync(join(dir, "lib/db/transaction.ts"), join(dir, "lib/storage/unit-of-work.ts"));
    for (const path of readdirSync(join(dir, "lib"), { recursive: true }) as string[]) {
      if (!path.endsWith(".ts")) continue;
      const file = join(dir, "lib", path);
      const text = readFileSync(file, "utf8")
        .replace(`from "../db/transaction"`, `from "../storage/unit-of-work"`)
        .replace(/(?<!["/])\bTransaction\b(?!")/g, "UnitOfWork");
      writeFileSync(file, path.includes("unit-of-work") ? text.replaceAll(`from "./`, `from "../db/`) : text);
    }

    expect(await wirefold(dir, "compile container.ts --out wiring.ts")).toMatchObject({ status: 0 });

    const [components, compiled] = await Promise.all([
      listed(dir),
      node(dir, ["node_modules/typescript/bin/tsc"]),
    ]);
    expect(compiled).toMatchObject({ status: 0, stdout: "" });
    expect(components.find(({ key }) => key === "bank/Accounts").parameters).toMatchObject([
      { gets: "@storage/UnitOfWork" },
    ]);
    expect(components.filter(({ passedOver }) => passedOver).map(({ key }) => key)).toEqual([
      "bank/Account",
      "http/Refusal",
    ]);
  },
);
