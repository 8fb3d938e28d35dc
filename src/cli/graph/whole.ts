/** Lays out a small graph at one go, with its folders as clusters, so that lines find their way around boxes. */
import { lastPart } from "../../registry/keys.js";
import type { Item } from "../report.js";
import { type Box, labelled, type Layout, type Point, type Size } from "./boxes.js";
import { Graph, layout, type Placed, type Routed } from "./dagre.js";
import { sideways, upright } from "./lines.js";
import { type Folder, foldersOf, isComponent } from "./shape.js";

/** The gaps leave room for a folder's name above its first box. */
const GAPS = { TB: { ranksep: 54, nodesep: 22, edgesep: 14 }, LR: { ranksep: 56, nodesep: 24, edgesep: 26 } };

export function layOutWhole(components: readonly Item[], rankdir: keyof typeof GAPS): Layout {
  const graph = new Graph({ compound: true }).setGraph({ rankdir, ...GAPS[rankdir] });
  const ids = new Map(components.map(({ key }, position) => [key, `c${position}`]));
  const folders: Folder[] = [];
  const add = (folder: Folder, parent?: string): void => {
    const id = folder.path ? `f${folders.push(folder) - 1}` : undefined;
    if (id) graph.setNode(id, {});
    if (id && parent) graph.setParent(id, parent);
    for (const { key } of folder.components) {
      const { width, height } = labelled(lastPart(key));
      // A folder is as wide as what it holds, and has to fit its name.
      graph.setNode(ids.get(key)!, { width: Math.max(width, labelled(folder.name).width - 22), height });
      if (id) graph.setParent(ids.get(key)!, id);
    }
    for (const inner of folder.folders) add(inner, id);
  };
  add(foldersOf(components));
  for (const { key, dependencies } of components) {
    for (const edge of dependencies) {
      if (isComponent(edge) && edge.key !== key) graph.setEdge(ids.get(key)!, ids.get(edge.key)!, {});
    }
  }
  layout(graph);

  const boxOf = (id: string, name: string): Box => {
    const { x, y, width, height } = graph.node(id) as Placed;
    return { x: x - width / 2, y: y - height / 2, width, height, label: labelled(name).label };
  };
  const boxes = new Map(components.map((item) => [item, boxOf(ids.get(item.key)!, lastPart(item.key))]));
  const { width, height } = graph.graph() as Size;
  return {
    width,
    height,
    boxes,
    folders: folders.map(({ name }, position) => boxOf(`f${position}`, name)),
    lineOf(from, to) {
      if (from === to) return sideways(boxes.get(from)!, [], boxes.get(to)!);
      const { points } = graph.edge(ids.get(from.key)!, ids.get(to.key)!) as Routed;
      // The ends lie on the boxes, and the points next to them in the gaps beside those.
      const between = points.slice(2, -2).map(({ x, y }): Point => [x, y]);
      return (rankdir === "LR" ? sideways : upright)(boxes.get(from)!, between, boxes.get(to)!);
    },
  };
}
