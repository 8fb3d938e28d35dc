import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { library } from "../support/library";
import { checkout, node, output, tarball } from "../support/packed";
import { consumers } from "./consumers";

function call(cwd: string, command: string, ...args: string[]): string {
  return execFileSync(command, args, { cwd, encoding: "utf8", stdio: "pipe" });
}

/** The files that a clone would have if the work so far were committed. */
function freshCopy(): string {
  const dir = library({});
  const listed = call(checkout, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard");
  for (const file of listed.split("\0").filter((file) => file && existsSync(join(checkout, file)))) {
    cpSync(join(checkout, file), join(dir, file));
  }
  return dir;
}

function gitUrl(): string {
  const dir = freshCopy();
  call(dir, "git", "init");
  call(dir, "git", "add", ".");
  call(
    dir,
    "git",
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@localhost",
    "commit",
    "--no-gpg-sign",
    "-m",
    "Copy",
  );
  return `git+${pathToFileURL(dir)}`;
}

test.each([
  ["its tarball", tarball],
  ["a git URL", gitUrl],
])("installed from %s, it runs from CommonJS, ES modules and TypeScript", async (_name, source) => {
  const dir = library({ "package.json": "{}", ...consumers });
  const args = ["install", "--no-audit", "--no-fund", "--prefer-offline", source(), "@types/node@20"];
  const { status, stderr } = spawnSync("npm", args, { cwd: dir, encoding: "utf8" });

  expect({ status, stderr }).toEqual({ status: 0, stderr: expect.not.stringMatching(/install.scripts?/) });
  expect(await output(dir, [require.resolve("typescript/bin/tsc")])).toBe("");
  for (const main of ["main.cjs", "main.mjs", "out/typed.cjs", "out/typed.mjs"]) {
    expect(await output(dir, [main])).toBe("Hello, Ada");
  }
  expect(call(dir, join(dir, "node_modules/.bin/wirefold"), "list", "lib")).toContain("Greeter");
});

test("on a fresh clone `npm start` installs only what it needs, builds and runs, and the second time it installs nothing", () => {
  const dir = freshCopy();

  expect(call(dir, "npm", "start")).toContain("Receipt for Ada");
  expect(existsSync(join(dir, "node_modules/jest"))).toBe(false);
  const made = () => statSync(join(dir, "node_modules/.package-lock.json")).mtimeMs;
  const first = made();

  expect(call(dir, "npm", "start")).toContain("Receipt for Ada");
  expect(made()).toEqual(first);
});

test.each([
  ["publint", "run", "--strict"],
  ["attw", "--no-definitely-typed"],
])("%s finds nothing wrong with the tarball", async (tool, ...args) => {
  const outcome = await node(checkout, [join("node_modules/.bin", tool), ...args, tarball()]);

  expect(outcome).toMatchObject({ status: 0, stdout: expect.stringMatching(/All good|No problems found/) });
});
