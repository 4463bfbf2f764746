import { argumentsOf, GLOBAL, NONE, stateOf } from "../lift/problem.ts";
import { isConvexSide, SIDES } from "../relax/estimators.ts";
import type { Workspace } from "../workspace.ts";

/** A bound that some point of the LP comes this close to is not worth an LP of its own. */
const NEAR = 0.01;

/**
 * Minimises and maximises the arguments of the nonconvex atoms over the loaded LP, below the cutoff, and tightens the
 * domain. Returns false if that leaves no point. The LP must be loaded again afterwards.
 */
export function optimiseBounds(workspace: Workspace, point: Float64Array, work: number): boolean {
  const { problem, domain, nodeLp } = workspace;
  const { meter, board } = workspace.lane;
  const until = meter.spent + work;
  const { columns, coefficients, constant } = problem.model.objective;
  const cutoff = workspace.lane.cutoff();
  if (cutoff < Infinity) {
    nodeLp.embedding.place({ columns, coefficients, lower: -Infinity, upper: cutoff - constant, scope: GLOBAL }, -1);
    nodeLp.lp.takeNewRows();
  }

  const isSlack = ({ column, sign }: Target, levels: Float64Array) => {
    const width = domain.upper[column] - domain.lower[column];
    const distance = sign > 0 ? levels[column] - domain.lower[column] : domain.upper[column] - levels[column];
    return distance === Infinity || distance > Math.max(1e-7, width < Infinity ? NEAR * width : NEAR);
  };
  let pending = targetsOf(workspace).filter((target) => isSlack(target, point));
  for (let target = pending.shift(); target && meter.spent < until && !board.isDone(); target = pending.shift()) {
    const cost = new Float64Array(problem.columns.length);
    cost[target.column] = target.sign;
    const outcome = nodeLp.lp.solveFor(cost);
    if (outcome === "infeasible") return false;
    if (outcome === "failed") continue;
    if (target.sign > 0) domain.tighten(target.column, outcome.bound, Infinity);
    else domain.tighten(target.column, -Infinity, -outcome.bound);
    if (!domain.propagate()) return false;
    pending = pending.filter((other) => isSlack(other, outcome.point));
  }
  return true;
}

interface Target {
  column: number;
  sign: number;
}

function targetsOf({ problem, domain, demands, nodeLp }: Workspace): Target[] {
  const columns = new Set<number>();
  for (const { atom, side } of demands.atoms) {
    if (stateOf(problem, atom.scope, domain) === "dropped" || isConvexSide(atom, side, domain)) continue;
    const factors = atom.kind === "quotient" ? [atom.result, atom.right] : argumentsOf(atom);
    if (factors.some((column) => domain.lower[column] === domain.upper[column])) continue;
    for (const column of factors)
      columns.add(nodeLp.embedding.isItself(column) ? column : problem.columns[column].source);
  }
  columns.delete(NONE);
  const wide = [...columns].filter(
    (column) => !problem.columns[column].whole || domain.upper[column] - domain.lower[column] > 1,
  );
  return SIDES.flatMap((sign) => wide.map((column) => ({ column, sign: -sign })));
}
