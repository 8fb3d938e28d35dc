/** Breaks code into lines. */
const WIDTH = 110;

export function indented(text: string): string {
  return text.replace(/^(?=.)/gm, "  ");
}

function fits(line: string, depth: number): boolean {
  return !line.includes("\n") && line.length + 2 * depth <= WIDTH;
}

/** The items between `open` and `close`: on one line if they fit at this depth of indentation, or else one on each. */
export function enclosed(open: string, items: readonly string[], close: string, depth = 2): string {
  const space = open.endsWith("{") && items.length ? " " : "";
  const line = open + space + items.join(", ") + space + close;
  if (fits(line, depth) || !items.length) return line;
  return [open, ...items.map((item) => `${indented(item)},`), close].join("\n");
}

/** A call whose last argument is a function, which goes on a line of its own before the others do. */
export function callWithFunction(open: string, items: readonly string[], head: string, body: string): string {
  const first = `${open}${[...items, head].join(", ")}`;
  if (!fits(`${first} ${body});`, 1) && fits(first, 1)) return `${first}\n${indented(body)},\n);`;
  return enclosed(open, [...items, `${head} ${body}`], ");", 1);
}

/** Many short items, filling each line. */
export function filled(open: string, items: readonly string[], close: string): string {
  const line = enclosed(open, items, close, 1);
  if (!line.includes("\n")) return line;
  const lines = [""];
  for (const item of items) {
    if (!fits(`${lines.at(-1)} ${item},`, 2)) lines.push("");
    lines[lines.length - 1] += `${lines.at(-1) ? " " : ""}${item},`;
  }
  return [open, ...lines.map(indented), close].join("\n");
}

/** From a line that is broken off, up to the line that ends its statement or opens a block. */
const BROKEN = /^ *[^\s/*].*[^;{},\n]\n(?:.*[^;{\n]\n)*.*[;{]$/gm;

/** Puts on one line each statement that fits there now that parts of it are gone. */
export function rejoined(code: string): string {
  return code.replace(BROKEN, (lines) => {
    const line = lines
      .replace(/^( *return )\(\n\s*([^]*)\n *\);$/, "$1$2;")
      .replace(/(?<=[([])\n *|,?\n *(?=[)\].])(?!\.\.)/g, "")
      .replace(/\n */g, " ");
    return fits(line, 0) && !/\/[/*]/.test(line) ? line : lines;
  });
}
