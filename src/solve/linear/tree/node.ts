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
  /** Absent at the root, and in a node that has crossed to another lane. */
  branch?: { parent: Node; split: Split; isUp: boolean };
  /** They hold for all better points in it: what its LP has shown, or the branches that led to it in another lane. */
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
  const limit = (column: number, least: number, most: number) => {
    lower[column] = Math.max(lower[column], least);
    upper[column] = Math.min(upper[column], most);
    return lower[column] <= upper[column];
  };
  for (let above: Node | undefined = node; above; above = above.branch?.parent) {
    if (above.limits?.some((each) => !limit(each.column, each.lower, each.upper))) return false;
    if (!above.branch) break;
    const { column, at } = above.branch.split;
    if (!(above.branch.isUp ? limit(column, at + 1, Infinity) : limit(column, -Infinity, at))) return false;
  }
  return true;
}

/** The same node without its ancestors. */
export function detached(node: Node): Node {
  const limits: Limit[] = [];
  for (let above: Node | undefined = node; above; above = above.branch?.parent) {
    for (const limit of above.limits ?? []) limits.push(limit);
    if (!above.branch) break;
    const { column, at } = above.branch.split;
    limits.push(
      above.branch.isUp ? { column, lower: at + 1, upper: Infinity } : { column, lower: -Infinity, upper: at },
    );
  }
  return { bound: node.bound, depth: node.depth, limits, start: node.start };
}
