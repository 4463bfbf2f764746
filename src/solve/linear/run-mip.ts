import { allowedGap, FEASIBILITY_TOLERANCE, SMALLEST_ABSOLUTE_GAP } from "../../model/tolerances.ts";
import { liftPoint } from "../../reformulate/lift-point.ts";
import type { Program } from "../../reformulate/program.ts";
import type { Reformulation } from "../../reformulate/reformulate.ts";
import type { HighsOptions } from "../highs/instance.ts";
import { type MipResult, solveMip } from "../highs/mip.ts";
import type { Context } from "./context.ts";
import { polish } from "./polish.ts";
import { inLargerUnits } from "./scaling.ts";

/** HiGHS aims a little inside the gap, since polishing may raise its objective. */
const GAP_SHARE = 0.98;
const NO_GAP = { gap: 0, absoluteGap: 0 };
const LARGEST_SMALL_SIZE = 500;
/** HiGHS reports its bound about once for each node. */
const MOST_RECHECKED_REPORTS = 1000;

/** Without the heuristics that solve MIPs of their own, which take most of HiGHS's time on an easy model. */
export const LEAN_OPTIONS = {
  mip_heuristic_run_feasibility_jump: false,
  mip_heuristic_run_rins: false,
  mip_heuristic_run_rens: false,
  mip_heuristic_run_root_reduced_cost: false,
};

/** At so fine a tolerance, presolve has been seen to rule out the optimum of a row that also holds large numbers. */
export const STRICT_OPTIONS = { mip_feasibility_tolerance: 1e-9, presolve: "off" };

/** Offers the points that HiGHS finds, and proves nothing. Returns whether HiGHS got to the end. */
export function findPoints(context: Context, reformulation: Reformulation, options: HighsOptions): boolean {
  const { outcome, bound } = attempt(context, reformulation, options, () => {});
  return outcome !== "stopped" || bound >= context.board.cutoff;
}

/**
 * Lets HiGHS minimise a reformulation, sharing points with the board both ways, until its bound reaches the cutoff.
 * The bound that it returns is Infinity for an infeasible program, and -Infinity if HiGHS failed.
 * HiGHS has been seen to miss the optimum of a harmless model, and to call one infeasible. So it must find a program
 * infeasible twice, and after a quick proof it looks once more for a point that refutes it.
 */
export function runMip(
  context: Context,
  reformulation: Reformulation,
  options: HighsOptions,
  onBound: (bound: number) => void,
): Pick<MipResult, "bound" | "point"> {
  const { board } = context;
  const { program } = reformulation;
  let reports = 0;
  const isQuick = () => isSmall(program) && reports <= MOST_RECHECKED_REPORTS;
  // A bound that is yet to be checked must not end the race.
  const first = attempt(context, reformulation, options, (bound) => {
    reports++;
    if (!isQuick()) onBound(bound);
  });
  const otherWay = otherWayThan(optionsFor(context, program, options));
  if (first.outcome !== "optimal" && first.outcome !== "stopped") {
    const second = attempt(context, reformulation, options, onBound, otherWay);
    if (second.outcome === "optimal" || second.outcome === "stopped") return second;
    return { bound: second.outcome === "infeasible" ? Infinity : -Infinity };
  }
  if (!isQuick() || board.isDone()) return first;
  const { objective } = board;
  const second = attempt(context, reformulation, options, () => {}, { ...otherWay, mip_max_nodes: 100 + 2 * reports });
  const isRefuted = board.objective < Math.min(objective, first.bound) - allowedGap(board.objective, NO_GAP);
  if (!isRefuted) return first;
  return second.outcome === "optimal" || second.outcome === "stopped" ? second : { bound: -Infinity };
}

/** Whether it costs little to be sure of a proof. */
export function isSmall({ cost, rowLower }: Program): boolean {
  return cost.length + rowLower.length <= LARGEST_SMALL_SIZE;
}

/** HiGHS's errors are rare, and most come and go with its presolve and its seed. */
function otherWayThan({ presolve, random_seed: seed = 0 }: HighsOptions): HighsOptions {
  return { presolve: presolve === "off" ? "on" : "off", random_seed: Number(seed) ^ 8 };
}

function optionsFor({ settings }: Context, program: Program, options: HighsOptions): HighsOptions {
  return { ...options, ...(hasFineSteps(program) && STRICT_OPTIONS), ...settings.highs };
}

function attempt(
  context: Context,
  reformulation: Reformulation,
  options: HighsOptions,
  onBound: (bound: number) => void,
  overrides: HighsOptions = {},
): MipResult {
  const { board, settings, model } = context;
  const gaps = {
    mip_rel_gap: GAP_SHARE * settings.gap,
    mip_abs_gap: GAP_SHARE * Math.max(settings.absoluteGap, SMALLEST_ABSOLUTE_GAP),
  };
  // The best objective that HiGHS has found or been given.
  let known = Infinity;
  const { program, units } = inLargerUnits(reformulation.program);
  const inOwnUnits = (point: Float64Array) => point.map((level, column) => level * units[column]);
  const result = solveMip(context.highs, program, {
    options: { ...optionsFor(context, program, options), ...gaps, ...overrides },
    seconds: board.secondsLeft(),
    onPoint(scaled) {
      const point = inOwnUnits(scaled);
      const objective = objectiveOf(reformulation, point);
      known = Math.min(known, objective);
      if (objective < board.objective) polish(context, point);
    },
    onBound(bound) {
      // Before its root LP, HiGHS reports an infinite bound for what presolve has called infeasible.
      if (bound < Infinity) onBound(bound);
      return board.isDone() || (bound < Infinity && bound >= board.cutoff);
    },
    nextPoint() {
      const best = board.objective + allowedGap(board.objective, NO_GAP) < known && board.best();
      if (!best) return undefined;
      known = best.objective;
      const lifted = liftPoint(model, reformulation, best.point);
      const { lower, upper } = reformulation.program;
      const isInside = (level: number, column: number) =>
        Math.max(lower[column] - level, level - upper[column]) <= FEASIBILITY_TOLERANCE;
      return lifted.every(isInside) ? lifted.map((level, column) => level / units[column]) : undefined;
    },
  });
  result.point &&= inOwnUnits(result.point);
  if (result.outcome !== "optimal" || !result.point) return result;

  // HiGHS's optimum may undercut the polished one by what its feasibility tolerance allows, and so may its bound.
  if (result.bound >= board.cutoff) return result;
  const polished = polish(context, result.point);
  const undercut = polished - objectiveOf(reformulation, result.point);
  const isNoise =
    undercut > 0 && undercut <= 10 * FEASIBILITY_TOLERANCE + FEASIBILITY_TOLERANCE * Math.abs(result.bound);
  return isNoise ? { ...result, bound: result.bound + undercut } : result;
}

/** Whether a whole column moves a row by so little that HiGHS's usual tolerance would blur its values. */
function hasFineSteps({ columns, coefficients, integrality }: Program): boolean {
  return coefficients.some(
    (value, entry) => integrality[columns[entry]] && Math.abs(value) < 100 * FEASIBILITY_TOLERANCE,
  );
}

function objectiveOf({ program }: Reformulation, point: Float64Array): number {
  return program.cost.reduce((total, cost, column) => total + cost * point[column], program.constant);
}
