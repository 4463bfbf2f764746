import type { Bounds } from "../../../reformulate/domain.ts";
import type { Basis } from "../../simplex/basis.ts";

/** Divides a node into  x ≤ at  and  x ≥ at + 1. */
export interface Split {
  column: number;
  at: number;
  /** How far the relaxed point is from each part: in the column's own level, or in the rows of the nearest term. */
  kind: "level" | "term";
  down: number;
  up: number;
  isUpFirst: boolean;
}

/** A bound on one column. */
export interface Limit {
  column: number;
  lower: number;
  upper: number;
}

export interface Node {
  /** No point of the node has a lower objective. */
  bound: number;
  depth: number;
  /** Absent at the root. */
  branch?: { parent: Node; split: Split; isUp: boolean };
  /** What its LP has shown of all better points in it. They hold for the nodes below. */
  limits?: Limit[];
  /** The parent's optimal basis, while the node waits. */
  start?: Basis;
}

export function rootNode(): Node {
  return { bound: -Infinity, depth: 0 };
}

export function precedes(a: Node, b: Node): boolean {
  return a.bound < b.bound || (a.bound === b.bound && a.depth > b.depth);
}

/** The part to explore first comes first. */
export function childrenOf(parent: Node, split: Split, start?: Basis): Node[] {
  const { bound, depth } = parent;
  return [split.isUpFirst, !split.isUpFirst].map((isUp) => ({
    bound,
    depth: depth + 1,
    branch: { parent, split, isUp },
    start,
  }));
}

/** Narrows the root's bounds to the node's. Returns false if nothing is left. */
export function narrowTo(node: Node, { lower, upper }: Bounds): boolean {
  for (let { branch } = node; branch; branch = branch.parent.branch) {
    const { column, at } = branch.split;
    if (branch.isUp) lower[column] = Math.max(lower[column], at + 1);
    else upper[column] = Math.min(upper[column], at);
    if (lower[column] > upper[column]) return false;
    for (const limit of branch.parent.limits ?? []) {
      lower[limit.column] = Math.max(lower[limit.column], limit.lower);
      upper[limit.column] = Math.min(upper[limit.column], limit.upper);
      if (lower[limit.column] > upper[limit.column]) return false;
    }
  }
  return true;
}
