// Users commit their generated types, so those in fixtures/released must compile with every later version.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { checkout, project } from "../support/packed";
import { compile, tsconfig } from "./tools";

test("the types and the manifest that version 0.1.0 wrote take what they took, and refuse what they refused", async () => {
  const options = { module: "preserve", allowJs: true, noEmit: true };
  const dir = project({ "tsconfig.json": tsconfig(options, ["typed.mts"]) });
  cpSync(join(checkout, "fixtures/released"), dir, { recursive: true });

  expect(await compile(dir, "tsconfig.json")).toEqual([]);
});
