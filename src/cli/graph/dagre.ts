import type * as Dagre from "@dagrejs/dagre" with { "resolution-mode": "import" };

// It has a CommonJS build, but its types say only that it is an ES module.
export const { Graph, layout } = require("@dagrejs/dagre") as typeof Dagre;

/** What dagre has written on a node and on an edge, once it has laid them out. `x` and `y` are the centre. */
export interface Placed {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export interface Routed {
  readonly points: readonly { readonly x: number; readonly y: number }[];
}
