/** Lines between boxes, as the data of SVG paths. */
import type { Box, Point } from "./boxes.js";

function at(...points: Point[]): string {
  return points.flat().map(Math.round).join(" ");
}

/** Leaves one box and reaches the other sideways, through the points between. */
export function sideways(from: Box, between: readonly Point[], to: Box): string {
  const [start, end] = [from.y + from.height / 2, to.y + to.height / 2];
  const [right, otherRight] = [from.x + from.width, to.x + to.width];
  if (from === to) return `M${at([right, start])}c36 0 16 -42 -14 -${from.height / 2}`;
  if (to.x < right && from.x < otherRight && !between.length) {
    // In one column, it swings out to the right.
    const reach = Math.max(right, otherRight) + 36;
    return `M${at([right, start])}C${at([reach, start], [reach, end], [otherRight, end])}`;
  }
  const points: Point[] =
    to.x > from.x
      ? [[right, start], ...between, [to.x, end]]
      : [[from.x, start], ...between, [otherRight, end]];
  const steps = points.slice(1).map(([x, y], position) => {
    const [lastX, lastY] = points[position];
    return `C${at([(lastX + x) / 2, lastY], [(lastX + x) / 2, y], [x, y])}`;
  });
  return `M${at(points[0])}${steps.join("")}`;
}

/** From the first point to the last, with each corner on the way rounded off. */
export function rounded(points: readonly Point[]): string {
  const corners = points.slice(1, -1);
  const steps = corners.map(([x, y], position) => {
    const next = corners[position + 1];
    return `Q${at([x, y], next ? [(x + next[0]) / 2, (y + next[1]) / 2] : points.at(-1)!)}`;
  });
  return `M${at(points[0])}${steps.join("")}`;
}
