/** Lays out each folder on its own, from the inside out. Many small layouts are quicker and tighter than one with clusters. */
import { lastPart } from "../../registry/keys.js";
import type { Item } from "../report.js";
import { arrange, type Link } from "./arrange.js";
import { type Box, labelled, type Layout, type Point, type Size } from "./boxes.js";
import { sideways } from "./lines.js";
import { type Folder, foldersOf, isComponent, needsOf } from "./shape.js";

/** A component or a folder whose size is known. `place` fixes its top left corner. */
interface Block extends Size {
  readonly members: readonly Item[];
  place(x: number, y: number): void;
}

const [PADDING, HEADING] = [14, 30];

export function layOutNested(components: readonly Item[]): Layout {
  const byKey = new Map(components.map((component) => [component.key, component]));
  const folders: Box[] = [];
  const boxes = new Map<Item, Box>();
  const routes = new Map<Item, Map<Item, readonly Point[]>>(
    components.map((component) => [component, new Map()]),
  );

  const ofComponent = (component: Item): Block => {
    const size = labelled(lastPart(component.key));
    return {
      ...size,
      members: [component],
      place: (x, y) => void boxes.set(component, { x, y, ...size }),
    };
  };

  const ofFolder = (folder: Folder): Block => {
    const blocks = [...folder.components.map(ofComponent), ...folder.folders.map(ofFolder)];
    const homes = new Map(
      blocks.flatMap(({ members }, position) => members.map((member) => [member, position])),
    );
    const crossings = [...homes].flatMap(([from, home]) =>
      needsOf(from).flatMap((edge) => {
        const to = isComponent(edge) ? byKey.get(edge.key) : undefined;
        const other = to && homes.get(to);
        return other === undefined || other === home ? [] : { from, to: to!, link: [home, other] as Link };
      }),
    );
    const inside = arrange(blocks, [
      ...new Map(crossings.map(({ link }) => [link.join(" "), link])).values(),
    ]);
    const { label, width } = labelled(folder.name);
    const [left, top] = folder.path ? [PADDING, HEADING] : [0, 0];
    const size = {
      width: Math.max(inside.width + 2 * left, width),
      height: inside.height + top + left,
    };
    return {
      ...size,
      members: [...homes.keys()],
      place(x, y) {
        const moved = ([across, down]: Point): Point => [
          Math.round(x + left + across),
          Math.round(y + top + down),
        ];
        if (folder.path) folders.push({ x, y, ...size, label });
        blocks.forEach((block, position) => block.place(...moved(inside.corners[position])));
        for (const { from, to, link } of crossings) {
          routes.get(from)!.set(to, (inside.routes.get(link.join(" ")) ?? []).map(moved));
        }
      },
    };
  };

  const { width, height, place } = ofFolder(foldersOf(components));
  place(0, 0);
  return {
    width,
    height,
    folders,
    boxes,
    lineOf: (from, to) => sideways(boxes.get(from)!, routes.get(from)!.get(to) ?? [], boxes.get(to)!),
  };
}
