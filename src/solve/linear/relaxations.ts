import type { Model } from "../../model/model.ts";
import { deriveBounds } from "../../reformulate/bounds.ts";
import type { Bounds } from "../../reformulate/domain.ts";
import type { Reformulation } from "../../reformulate/reformulate.ts";
import { disposing } from "../highs/instance.ts";
import type { Lender } from "../loans.ts";
import type { Context } from "./context.ts";
import { addRootCuts } from "./cuts/root-cuts.ts";
import { formulate, hasLooseBounds } from "./formulate.ts";
import { searchNeighbourhoods } from "./neighbourhoods.ts";
import type { Plan } from "./plan.ts";
import { isWorthReformulating, tighten } from "./tighten.ts";
import type { Node } from "./tree/node.ts";
import { Relaxation } from "./tree/relaxation.ts";
import { Tree, type TreeOptions } from "./tree/tree.ts";

/** The best point stays well inside the bounds that its objective implies. */
const CEILING_MARGIN = 1e-5;

/** A reformulation, which may lack the points whose objective lies above the ceiling. */
interface Stage {
  reformulation: Reformulation;
  ceiling: number;
}

export interface Companions {
  onReformulation?(reformulation: Reformulation): void;
  /** Hears that HiGHS's MIP solver is next, which relies on the other lanes for early points. */
  onMipAhead?(): void;
  /** Shares a long tree with the other lanes. */
  lender?(): Lender<Node>;
}

/**
 * Solves a model by its relaxations, starting from valid bounds. It begins again with a tighter reformulation when
 * LPs or a point have narrowed the bounds enough.
 */
export function solveByRelaxations(context: Context, bounds: Bounds, plan: Plan, companions: Companions = {}): void {
  let next: Stage | undefined = firstStage(context, bounds);
  while (next && !context.board.isDone()) {
    const stage: Stage = next;
    companions.onReformulation?.(stage.reformulation);
    next = disposing(new Relaxation(context, stage.reformulation.program), (relaxation) =>
      runStage(context, plan, stage, relaxation, companions),
    );
  }
}

export function firstStage(context: Context, bounds: Bounds): Stage {
  const reformulation = formulate(context.model, bounds);
  const canTighten = lacksBounds(reformulation) || context.board.objective < Infinity;
  return (canTighten && tighterStage(context, reformulation)) || { reformulation, ceiling: Infinity };
}

/** Returns the next stage, or undefined once there is nothing left to do. */
function runStage(
  context: Context,
  plan: Plan,
  stage: Stage,
  relaxation: Relaxation,
  { lender, onMipAhead }: Companions,
): Stage | undefined {
  const { board } = context;
  const reformulation = addRootCuts(context, stage.reformulation, relaxation.lp);
  const effort = plan(reformulation.program);
  const isLoose = lacksBounds(reformulation) || hasLooseBounds(context.model, reformulation.bounds);
  const plant = (options: Pick<TreeOptions, "mip" | "isLong" | "lender">) =>
    new Tree(context, reformulation, relaxation, {
      ceiling: stage.ceiling,
      ...options,
      findPoint: (within) => findPoint(context, plan, within),
    });

  /** Runs a tree up to so much work. Where bounds are loose, a better point may narrow them, so it pauses for one. */
  const grow = (tree: Tree, limit: () => number): Stage | "finished" | undefined => {
    while (tree.work < limit()) {
      const [known, earliest] = [board.objective, 2 * tree.work];
      const hasPoint = () => board.objective < known && tree.work >= earliest;
      if (tree.run(() => tree.work >= limit() || (isLoose && hasPoint()))) return "finished";
      const tighter = board.objective < known && tighterStage(context, stage.reformulation);
      if (tighter) return tighter;
    }
    return undefined;
  };
  const improve = () => {
    if (effort.patience === 0 || reformulation.leftovers.length + reformulation.looseRows.length > 0) return undefined;
    const root = relaxation.solveRoot();
    if (root.kind !== "optimal") return undefined;
    board.raiseBound(Math.min(root.bound, stage.ceiling));
    searchNeighbourhoods(context, reformulation, root.point, effort.patience);
    return undefined;
  };

  const plain = plant(effort.plainWork > 0 ? { isLong: true, lender: lender?.() } : { isLong: effort.isOpeningLong });
  const opening = () => (isLoose && board.objective === Infinity ? effort.divingWork : effort.openingWork);
  const handOver = () => {
    onMipAhead?.();
    return grow(plant({ isLong: false, mip: effort.mipOptions }), () => Infinity);
  };
  const next = grow(plain, opening) ?? improve() ?? grow(plain, () => effort.plainWork) ?? handOver();
  return next === "finished" ? undefined : next;
}

function lacksBounds({ leftovers, looseRows }: Reformulation): boolean {
  return looseRows.length > 0 || leftovers.some(({ reason }) => reason !== "indicator");
}

function tighterStage(context: Context, reformulation: Reformulation): Stage | undefined {
  const { model, board } = context;
  const { looseRows } = reformulation;
  if (model.disjunctions.length + looseRows.length === 0) return undefined;
  const ceiling = board.objective + CEILING_MARGIN * Math.max(1, Math.abs(board.objective));
  const bounds = tighten(context, reformulation, ceiling);
  if (!bounds || !isWorthReformulating(model, reformulation.bounds, bounds, looseRows)) return undefined;
  return { reformulation: formulate(model, bounds), ceiling };
}

/** The same solver on the model without its objective. */
function findPoint(context: Context, plan: Plan, within: Bounds): Float64Array | "infeasible" | undefined {
  const model: Model = { ...context.model, objective: { sense: "min", columns: [], coefficients: [], constant: 0 } };
  const bounds = deriveBounds(model, within);
  if (!bounds) return "infeasible";
  const board = context.board.forSubproblem(model);
  solveByRelaxations({ ...context, model, board }, bounds, plan);
  return board.point() ?? (board.bound === Infinity ? "infeasible" : undefined);
}
