/** One page that needs no network. The user's text reaches it only as JSON, which its script sets as text. */
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import path from "node:path";
import type { Report } from "../report.js";
import { layOut } from "./layout.js";
import { isComponent, needsOf, problemsByKey, spell } from "./shape.js";

function asset(name: string): string {
  return readFileSync(path.join(__dirname, name), "utf8").replaceAll("\r\n", "\n");
}

function hashOf(text: string): string {
  return `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
}

/** Components and problems refer to each other by position. */
function pageData(report: Report, title: string): object {
  const { components, problems } = report;
  const { boxes, lineOf, ...layout } = layOut(components);
  const positions = new Map(components.map(({ key }, position) => [key, position]));
  const marks = problemsByKey(report);
  const numbers = new Map(problems.map((problem, position) => [problem, position]));
  return {
    ...layout,
    title,
    problems: problems.map(({ code, message }) => ({ code, message })),
    components: components.map((component) => {
      const { dependencies, ...facts } = component;
      const needs = needsOf(component);
      return {
        ...facts,
        box: boxes.get(component),
        problems: (marks.get(component.key) ?? []).map((problem) => numbers.get(problem)),
        inputs: needs.filter((edge) => !isComponent(edge)).map((edge) => ({ ...edge, text: spell(edge) })),
        needs: needs.filter(isComponent).map(({ key, to, lazy }) => {
          const target = positions.get(key)!;
          return { target, to, lazy, line: lineOf(component, components[target]) };
        }),
      };
    }),
  };
}

export function toHtml(report: Report, title: string): string {
  const [style, script] = [asset("page.css"), asset("page.js")];
  const parts: Record<string, string> = {
    head: `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src ${hashOf(style)}; script-src ${hashOf(script)}" />
<style>${style}</style>`,
    scripts: `<script type="application/json" id="data">${JSON.stringify(pageData(report, title)).replaceAll("<", "\\u003c")}</script>
<script type="module">${script}</script>`,
  };
  return asset("page.html")
    .replace(/<!-- (head|scripts) -->/g, (_, name: string) => parts[name])
    .trimEnd();
}
