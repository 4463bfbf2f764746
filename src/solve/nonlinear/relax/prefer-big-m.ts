import type { Workspace } from "../workspace.ts";

/** The hull stays if its LP is at most this much larger, or if it closes this share of the gap that big-M leaves. */
const TOLERABLE_GROWTH = 1.1;
const WORTHWHILE_SHARE = 0.2;

/**
 * Compares the two relaxations of the root with the same cuts. Where the method is free and the hull's copies buy
 * little, the disjunctions get big-M, whose smaller LP is solved at every node.
 */
export function preferBigM(workspace: Workspace): void {
  const { problem, nodeLp, lane, root, rootStart } = workspace;
  const free = problem.choices.filter(({ method }, k) => method === "hull" && !problem.model.disjunctions[k].method);
  if (free.length === 0) return;
  const [hull, bigM] = (["hull", "bigm"] as const).map((method) => {
    for (const choice of free) choice.method = method;
    nodeLp.load(root, rootStart);
    const outcome = nodeLp.solve(Infinity);
    return { size: nodeLp.lp.rows.count, bound: typeof outcome === "string" ? -Infinity : outcome.bound };
  });
  const gap = Math.min(lane.cutoff() - bigM.bound, Math.abs(hull.bound) + Math.abs(bigM.bound));
  const isAsStrong = hull.bound - bigM.bound <= WORTHWHILE_SHARE * gap + 1e-9 && bigM.bound > -Infinity;
  if (!isAsStrong || hull.size <= TOLERABLE_GROWTH * bigM.size) for (const choice of free) choice.method = "hull";
}
