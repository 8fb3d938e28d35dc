/** Places the boxes of one folder, so that what needs something stands to the left of it. */
import { stronglyConnected } from "../../link/walk.js";
import type { Point, Size } from "./boxes.js";
import { Graph, layout, type Placed, type Routed } from "./dagre.js";

/** From one box to another, by their positions in the list. */
export type Link = readonly [from: number, to: number];

export interface Arrangement extends Size {
  /** The top left corner of each box. */
  readonly corners: readonly Point[];
  /** The way around the boxes in between, for the links that have one, by `${from} ${to}`. */
  readonly routes: ReadonlyMap<string, readonly Point[]>;
}

const [COLUMN_GAP, ROW_GAP] = [44, 14];

/** Dagre's time grows with the length of each link. Past these, it gets one short link a box, and routes none. */
const [MOST_BOXES, MOST_LINKS] = [40, 90];

/** Dagre recurses along each chain. */
const MOST_RANKED = 1000;

function layered(
  boxes: readonly Size[],
  members: readonly number[],
  links: readonly Link[],
  ranker: "network-simplex" | "longest-path",
): { centreOf(member: number): Placed; pointsOf(link: Link): Routed["points"] } {
  const graph = new Graph().setGraph({
    rankdir: "LR",
    ranksep: COLUMN_GAP,
    nodesep: ROW_GAP,
    edgesep: 8,
    acyclicer: "greedy",
    ranker,
  });
  for (const member of members) {
    graph.setNode(`n${member}`, { width: boxes[member].width, height: boxes[member].height });
  }
  for (const [from, to] of links) graph.setEdge(`n${from}`, `n${to}`, {});
  layout(graph);
  return {
    centreOf: (member: number) => graph.node(`n${member}`) as Placed,
    pointsOf: ([from, to]: Link) => (graph.edge(`n${from}`, `n${to}`) as Routed).points,
  };
}

/** Fills columns of about this height, from `top` down. */
function stack(
  boxes: readonly Size[],
  order: readonly number[],
  height: number,
  top: number,
  gap: number,
  corners: Point[],
): void {
  let [x, y, widest] = [0, 0, 0];
  for (const member of order) {
    const box = boxes[member];
    if (y && y + box.height > height) [x, y, widest] = [x + widest + gap, 0, 0];
    corners[member] = [x, top + y];
    y += box.height + ROW_GAP;
    widest = Math.max(widest, box.width);
  }
}

function areaOf(boxes: readonly Size[], members: readonly number[]): number {
  return members.reduce(
    (sum, member) => sum + (boxes[member].width + COLUMN_GAP) * (boxes[member].height + ROW_GAP),
    0,
  );
}

function extent(boxes: readonly Size[], corners: readonly Point[], routes: Arrangement["routes"]): Size {
  const far = corners.flatMap(([x, y], member): Point[] => [
    [x + boxes[member].width, y + boxes[member].height],
  ]);
  const points = [...far, ...[...routes.values()].flat()];
  const most = (axis: 0 | 1): number => points.reduce((found, point) => Math.max(found, point[axis]), 0);
  return { width: most(0), height: most(1) };
}

/** How many links lead to each box at most. The boxes of a cycle count as one. */
function depthsOf(members: readonly number[], links: readonly Link[]): number[] {
  const askers = members.map((): number[] => []);
  for (const [from, to] of links) askers[to].push(from);
  const depths: number[] = [];
  for (const group of stronglyConnected([...members], (member) => askers[member])) {
    const above = group.flatMap((member) => askers[member].flatMap((asker) => depths[asker] ?? []));
    const depth = above.reduce((most, other) => Math.max(most, other + 1), 0);
    for (const member of group) depths[member] = depth;
  }
  return depths;
}

/** Keeps the order of the layers, and wraps it into the shape of a screen. Dagre's own would be a long strip. */
function crowded(boxes: readonly Size[], links: readonly Link[]): Arrangement {
  const order = [...boxes.keys()];
  const depths = depthsOf(order, links);
  // One short link into each box is enough to keep relatives together within a layer.
  const short = links.filter(([from, to]) => depths[to] === depths[from] + 1);
  const forest = [...new Map(short.map((link) => [link[1], link])).values()];
  const placed = boxes.length <= MOST_RANKED ? layered(boxes, order, forest, "longest-path") : undefined;
  order.sort((a, b) => depths[a] - depths[b] || (placed ? placed.centreOf(a).y - placed.centreOf(b).y : 0));
  const corners: Point[] = [];
  const tallest = boxes.reduce((most, { height }) => Math.max(most, height), 0);
  stack(boxes, order, Math.max(tallest, Math.sqrt(areaOf(boxes, order) * 0.75)), 0, COLUMN_GAP, corners);
  return { ...extent(boxes, corners, new Map()), corners, routes: new Map() };
}

/** `links` has each pair once, and no box that needs itself. */
export function arrange(boxes: readonly Size[], links: readonly Link[]): Arrangement {
  if (boxes.length > MOST_BOXES || links.length > MOST_LINKS) return crowded(boxes, links);
  const linked = new Set(links.flat());
  const corners: Point[] = [];
  const routes = new Map<string, Point[]>();
  const members = [...boxes.keys()].filter((member) => linked.has(member));
  const { centreOf, pointsOf } = layered(boxes, members, links, "network-simplex");
  for (const member of members) {
    const { x, y } = centreOf(member);
    corners[member] = [x - boxes[member].width / 2, y - boxes[member].height / 2];
  }
  for (const link of links) {
    // The ends lie on the boxes, and the points next to them in the gaps beside those.
    const between = pointsOf(link)
      .slice(2, -2)
      .filter((_, position) => position % 2 === 0);
    routes.set(
      link.join(" "),
      between.map(({ x, y }) => [x, y]),
    );
  }

  // Dagre would put all that is not linked into its first column.
  const loose = [...boxes.keys()].filter((member) => !linked.has(member));
  const above = extent(boxes, corners, routes);
  const area = areaOf(boxes, loose);
  const height = above.width ? Math.min(area / above.width, Math.sqrt(area)) : Math.max(Math.sqrt(area), 300);
  stack(boxes, loose, height, above.height && above.height + ROW_GAP, ROW_GAP, corners);

  const size = extent(boxes, corners, routes);
  const isSprawling = size.width > 2400 && size.width * size.height > 2 * areaOf(boxes, [...boxes.keys()]);
  return isSprawling ? crowded(boxes, links) : { ...size, corners, routes };
}
