import { mkdirSync, writeFileSync } from "node:fs";

/** Writes `total` classes, 25 to a folder. `Part0` needs the next 19 in a chain, each in another folder. */
export function writeLibrary(dir, total) {
  const folderOf = (n) => `area${n % (total / 25)}`;
  for (let n = 0; n < total; n++) {
    const needs = n % 20 < 19;
    const next = needs ? `part${n + 1}` : "";
    mkdirSync(`${dir}/${folderOf(n)}`, { recursive: true });
    writeFileSync(
      `${dir}/${folderOf(n)}/part${n}.js`,
      `exports.dependencies = [${needs ? `"@${folderOf(n + 1)}/Part${n + 1}"` : ""}];
exports.default = class Part${n} {
  constructor(${next}) {
    this.next = ${next || "undefined"};
  }
};
`,
    );
  }
  return dir;
}
