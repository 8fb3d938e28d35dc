import path from "node:path";
import { type Command, Option } from "commander";
import { writeGenerated } from "./output/file.js";
import { toDot } from "./graph/dot.js";
import { limitPassed, toMermaid } from "./graph/mermaid.js";
import { reachedFrom } from "./graph/shape.js";
import { toTree } from "./graph/tree.js";
import { examples, tooBigForMermaid } from "./messages.js";
import { mentionProblems, type Report, reportOn } from "./report.js";
import { openTarget, rootsOf, type Target, type TargetOptions, withTarget } from "./target.js";
import { noPaint, paint, warn } from "./terminal.js";

const FORMATS = ["tree", "mermaid", "dot", "json", "html"] as const;

interface GraphOptions extends TargetOptions {
  readonly format: (typeof FORMATS)[number];
  readonly from?: string;
  readonly out?: string;
}

function draw(report: Report, roots: string[] | undefined, target: Target, options: GraphOptions): string {
  switch (options.format) {
    case "tree":
      return toTree(report, roots, options.out === undefined ? paint : noPaint);
    case "mermaid":
      return toMermaid(report);
    case "dot":
      return toDot(report);
    case "json":
      return JSON.stringify(report, null, 2);
    case "html": {
      const { toHtml } = require("./graph/html.js") as typeof import("./graph/html.js");
      return toHtml(report, options.from ?? path.basename(target.path));
    }
  }
}

async function graph(given: string | undefined, options: GraphOptions): Promise<void> {
  const target = await openTarget(given, options);
  const whole = await reportOn(target);
  const roots =
    options.from === undefined ? undefined : rootsOf(target, options.from).map(({ key }) => String(key));
  const report = roots ? reachedFrom(whole, roots) : whole;
  const drawing = `${draw(report, roots, target, options)}\n`;
  writeGenerated(drawing, options);
  const limit = options.format === "mermaid" && limitPassed(report, drawing);
  if (limit) warn(tooBigForMermaid(limit));
  mentionProblems(target, whole);
}

export function addGraph(program: Command): void {
  withTarget(program.command("graph"))
    .description("draw what needs what")
    .addOption(new Option("--format <format>", "how to draw it").choices(FORMATS).default("tree"))
    .option("--from <key>", "only this component or folder, and what it needs")
    .option("--out <file>", "the file to write (default: standard output)")
    .addHelpText(
      "after",
      examples(
        "graph lib --from orders/Checkout",
        "graph lib --format html --out graph.html",
        "graph --format dot | dot -Tsvg > graph.svg",
      ),
    )
    .action(graph);
}
