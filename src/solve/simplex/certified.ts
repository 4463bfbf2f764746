import { FEASIBILITY_TOLERANCE } from "../../model/tolerances.ts";
import { dualBound, provesInfeasible } from "../linear/lp/certificates.ts";
import { Simplex } from "./simplex.ts";

export interface LpSolution {
  /** Proved by multipliers, which leave these reduced costs. */
  bound: number;
  reducedCosts: Float64Array;
  point: Float64Array;
}

/** `failed`: no answer could be confirmed, so nothing is known. */
export type LpOutcome = LpSolution | "infeasible" | "failed";

/** How far, relative to its size, the proved bound may lie below the objective. */
const LARGEST_SHORTFALL = 1e-7;
/** It may fail this often, and once more for so many successes, before it stops trying. */
const FREE_FAILURES = 5;
const SUCCESSES_PER_FAILURE = 3;
/** Even then it tries one LP in so many, since they change as a tree grows. */
const RETRY_INTERVAL = 32;

/** The simplex solver, with each answer checked against the unscaled program. */
export class CertifiedSimplex extends Simplex {
  private credit = FREE_FAILURES;

  /** Once the bound reaches the cutoff, it may stop at a point that is neither optimal nor feasible. */
  bound(cutoff: number): LpOutcome {
    if (this.credit <= 0) this.credit += 1 / RETRY_INTERVAL;
    if (this.credit <= 0) return "failed";
    const outcome = this.attempt(cutoff);
    this.credit += outcome === "failed" ? -1 : 1 / SUCCESSES_PER_FAILURE;
    return outcome;
  }

  private attempt(cutoff: number): LpOutcome {
    const verdict = this.solve(cutoff + shortfallAt(cutoff));
    if (verdict === "failed") return verdict;
    // Its own tolerance is finer than the one that the model is granted.
    if (verdict === "infeasible")
      return provesInfeasible(this.program, this.ray(), FEASIBILITY_TOLERANCE) ? verdict : "failed";
    const { bound, reducedCosts } = dualBound(this.program, this.duals());
    if (verdict === "cut-off" && !(bound >= cutoff)) return this.attempt(Infinity);
    const objective = this.objective();
    const isConfirmed = bound >= Math.min(cutoff, objective - shortfallAt(objective));
    return isConfirmed ? { bound, reducedCosts, point: this.point() } : "failed";
  }
}

function shortfallAt(objective: number): number {
  return LARGEST_SHORTFALL * (1 + Math.abs(objective));
}
