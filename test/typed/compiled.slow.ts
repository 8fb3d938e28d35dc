import { rmSync } from "node:fs";
import { join } from "node:path";
import { node, output } from "../support/packed";
import { expected, shop, tsc } from "./shop";

describe("the compiler's output", () => {
  test.concurrent.each([
    ["source maps", { sourceMap: true }, true],
    ["source maps that hold their sources", { inlineSourceMap: true, inlineSources: true }, false],
    ["declarations and source maps", { declaration: true, sourceMap: true }, true],
  ])("is wired through its %s", async (_what, compilerOptions, keepsSources) => {
    const dir = shop(compilerOptions);
    await output(dir, [tsc, "--noCheck"]);
    if (!keepsSources) rmSync(join(dir, "src"), { recursive: true });

    expect(await output(dir, ["compiled.mjs"])).toBe(expected);
  });

  test.concurrent(
    "is wired through its declarations alone, once a value that `satisfies` is annotated",
    async () => {
      const quiet = `import type { Mailer } from "./mailer"; const quiet: Mailer = { send: () => "quiet" }; export default quiet;`;
      const dir = shop({ declaration: true }, { "src/lib/mail/quiet.ts": quiet });
      await output(dir, [tsc, "--noCheck"]);
      rmSync(join(dir, "src"), { recursive: true });

      expect(await output(dir, ["compiled.mjs"])).toBe(expected);
    },
  );

  test.concurrent("says to annotate where a list may have lost a value that `satisfies`", async () => {
    const dir = shop({ declaration: true });
    await output(dir, [tsc, "--noCheck"]);

    expect((await node(dir, ["compiled.mjs"])).stderr).toMatch(
      /"mail\/Quiet" has the members of `all: Mailer.*Annotate/,
    );
  });

  test.concurrent("with neither says what to turn on", async () => {
    const dir = shop();
    await output(dir, [tsc, "--noCheck"]);

    expect((await node(dir, ["compiled.mjs"])).stderr).toContain("Turn `declaration` on");
  });
});
