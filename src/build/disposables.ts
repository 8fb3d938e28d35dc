import type { Node } from "../link/nodes.js";
import { type Link, LinkedList } from "./linked-list.js";
import type { Operation } from "./operation.js";
import type { Work } from "./tasks.js";

/** An instance that has a disposer, with the node that it was built for. */
export interface Owned {
  readonly node: Node;
  readonly instance: unknown;
  /** The serial of its `Build`. A failed start disposes only what began after it did. */
  readonly serial: number;
  /** The scope that owns it, if the container does not. */
  readonly scope?: object;
  disposing?: boolean;
}

/** What a container or a scope has to dispose, and the builds that it has to wait for first. */
export class Disposables<Scope = unknown> {
  /** In the order in which they were finished. */
  readonly owned = new Set<Owned>();
  readonly underWay: LinkedList<Work> = new LinkedList();
  /** The scopes directly inside that have something to dispose or to wait for. The others can be collected. */
  scopes?: LinkedList<Scope>;
  /** A scope's place among the `scopes` of its parent or its container, while it has one. */
  place?: Link<Scope>;
  /** A scope's disposal, once that has begun. */
  operation?: Operation;
}
