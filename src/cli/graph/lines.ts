/** Lines between boxes, as the data of SVG paths. */
import type { Box, Point } from "./boxes.js";

/** The start, and then two control points and an end for each curve. */
function curves(from: Box, between: readonly Point[], to: Box): Point[] {
  const [start, end] = [from.y + from.height / 2, to.y + to.height / 2];
  const [right, otherRight] = [from.x + from.width, to.x + to.width];
  if (from === to) {
    return [
      [right, start],
      [right + 36, start],
      [right + 16, from.y - 28],
      [right - 14, from.y],
    ];
  }
  if (to.x < right && from.x < otherRight && !between.length) {
    // In one column, it swings out to the right.
    const reach = Math.max(right, otherRight) + 36;
    return [
      [right, start],
      [reach, start],
      [reach, end],
      [otherRight, end],
    ];
  }
  const points: Point[] =
    to.x > from.x
      ? [[right, start], ...between, [to.x, end]]
      : [[from.x, start], ...between, [otherRight, end]];
  return points.flatMap(([x, y], position): Point[] => {
    if (!position) return [[x, y]];
    const [lastX, lastY] = points[position - 1];
    return [
      [(lastX + x) / 2, lastY],
      [(lastX + x) / 2, y],
      [x, y],
    ];
  });
}

function pathOf(points: readonly Point[]): string {
  const [start, ...rest] = points.map((point) => point.map(Math.round).join(" "));
  return `M${start}C${rest.join(" ")}`;
}

/** Leaves one box and reaches the other at their sides, through the points between. */
export function sideways(from: Box, between: readonly Point[], to: Box): string {
  return pathOf(curves(from, between, to));
}

/** The same, at their tops and bottoms. */
export function upright(from: Box, between: readonly Point[], to: Box): string {
  const turn = ([x, y]: Point): Point => [y, x];
  const turned = (box: Box): Box => ({ ...box, x: box.y, y: box.x, width: box.height, height: box.width });
  return pathOf(curves(turned(from), between.map(turn), turned(to)).map(turn));
}
