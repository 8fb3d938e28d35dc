import { gzipSync } from "node:zlib";
import { buildSync, type Platform } from "esbuild";
import { project } from "../support/packed";

/** How many bytes a program comes to, minified and gzipped, without its framework. */
function sizeOf(contents: string, platform: Platform): number {
  const { outputFiles } = buildSync({
    stdin: { contents, resolveDir: project() },
    bundle: true,
    minify: true,
    format: "esm",
    platform,
    external: ["react"],
    write: false,
  });
  return gzipSync(outputFiles[0].contents, { level: 9 }).length;
}

test.each<[string, Platform, number]>([
  // A ceiling against growth, a little above the size that the README states.
  [`export * from "wirefold"`, "browser", 48_000],
  [`export * from "wirefold/core"`, "node", 48_000],
  [`export { token } from "wirefold"`, "browser", 1_000],
  [`export { token } from "wirefold"`, "node", 1_000],
  [`export { component } from "wirefold"`, "node", 3_000],
  [`export { token } from "wirefold/core"`, "node", 1_000],
  [`export { WiringError } from "wirefold"`, "browser", 1_000],
  [`export { component } from "wirefold"`, "browser", 3_000],
  [`export * from "wirefold/react"`, "browser", 2_500],
  [`export * from "wirefold/fetch"`, "browser", 2_000],
  [`export { scopePerRequest } from "wirefold/express"`, "node", 2_000],
  [`export { scopePerRequest } from "wirefold/fastify"`, "node", 2_000],
  [`export { scopePerRequest } from "wirefold/koa"`, "node", 2_000],
])("%s, bundled for %s, is under %i bytes", (program, platform, limit) => {
  expect(sizeOf(program, platform)).toBeLessThan(limit);
});
