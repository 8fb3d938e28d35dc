import type { Item } from "../report.js";
import type { Layout } from "./boxes.js";
import { layOutNested } from "./nested.js";
import { needsOf } from "./shape.js";
import { layOutWhole } from "./whole.js";

const [MOST_COMPONENTS, MOST_DEPENDENCIES] = [60, 120];

/** How large it appears in a window of the usual size. Under a half, labels cannot be read. */
function scaleOf({ width, height }: Layout): number {
  return Math.min(1050 / width, 720 / height);
}

/** A whole layout has the clearest lines, and a nested one takes the least room. */
export function layOut(components: readonly Item[]): Layout {
  const nested = layOutNested(components);
  const isSmall =
    components.length <= MOST_COMPONENTS && components.flatMap(needsOf).length <= MOST_DEPENDENCIES;
  if (!isSmall || !components.length) return nested;
  const [across, down] = [layOutWhole(components, "LR"), layOutWhole(components, "TB")];
  const whole = scaleOf(across) >= Math.min(scaleOf(down), 0.75) ? across : down;
  return scaleOf(whole) >= Math.min(scaleOf(nested), 0.5) ? whole : nested;
}
