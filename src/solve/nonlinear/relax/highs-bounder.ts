import type { Highs, Model as HighsModel } from "highs";
import type { Program } from "../../../reformulate/program.ts";
import { dualBound, provesInfeasible } from "../../linear/lp/certificates.ts";
import type { Basis } from "../../simplex/basis.ts";
import type { LpOutcome, LpSolution } from "../../simplex/certified.ts";
import { createSimplex, type Meter, modelDataOf, runSimplex } from "../lp.ts";

/** Lets HiGHS bound an LP. Its bounds and its infeasibility are confirmed from its multipliers. */
export class HighsBounder {
  /** How far from the origin a point of an unbounded LP is taken. It grows while cuts fail to bound the LP. */
  private reach = 0;
  private readonly simplex: HighsModel;
  private readonly codes: Highs["constants"]["modelStatus"];
  private readonly meter: Meter;

  constructor(highs: Highs, meter: Meter) {
    this.simplex = createSimplex(highs, 1e-8);
    this.codes = highs.constants.modelStatus;
    this.meter = meter;
  }

  dispose(): void {
    this.simplex.dispose();
  }

  /** Before the LPs of another box. */
  resetReach(): void {
    this.reach = 1e3;
  }

  /** Where a point is needed, an unbounded LP gives one that is far out. */
  solve(program: Program, { columns, rows }: Basis, needsPoint: boolean): LpOutcome {
    const { raw } = this.simplex;
    if (raw.passLp(modelDataOf(program)).status < 0) return "failed";
    raw.setBasis({ colStatus: new Int32Array(columns), rowStatus: new Int32Array(rows) });
    const outcome = this.attempt(program, needsPoint);
    if (outcome !== "failed" || !needsPoint) return outcome;
    raw.clearSolver();
    return this.attempt(program, needsPoint);
  }

  /** Of the last solve, if it got that far. */
  basis(): Basis | undefined {
    if (this.simplex.raw.getModelStatus() === this.codes.notSet) return undefined;
    const { value } = this.simplex.raw.getBasis();
    return value && { columns: new Uint8Array(value.colStatus), rows: new Uint8Array(value.rowStatus) };
  }

  private run({ rowLower, cost }: Program): number {
    return runSimplex(this.simplex, rowLower.length + cost.length, this.meter);
  }

  private attempt(program: Program, needsPoint: boolean): LpOutcome {
    const status = this.run(program);
    const isUnbounded = status === this.codes.unbounded || status === this.codes.unboundedOrInfeasible;
    if (isUnbounded && needsPoint) return this.solveWithinReach(program);
    if (status === this.codes.optimal || status === this.codes.unknown) return this.solution(program);
    if (status !== this.codes.infeasible) return "failed";
    const ray = this.simplex.raw.getDualRay().value;
    return ray && refutes(program, ray.values) ? "infeasible" : "failed";
  }

  private solution(program: Program): LpSolution | "failed" {
    const { value } = this.simplex.raw.getSolution();
    if (value?.rowDual.length !== program.rowLower.length || !value.colValue.every(Number.isFinite)) return "failed";
    const { bound, reducedCosts } = dualBound(program, value.rowDual);
    return Number.isNaN(bound) ? "failed" : { bound, reducedCosts, point: value.colValue };
  }

  /** A point to cut or branch at. The made-up bounds decide nothing: the dual bound is taken on the true ones. */
  private solveWithinReach(program: Program): LpSolution | "failed" {
    const { lower, upper } = program;
    const all = { kind: "range", from: 0, to: lower.length - 1 } as const;
    let outcome: LpSolution | "failed" = "failed";
    do {
      this.reach = Math.min(this.reach * 10, 1e12);
      const near = lower.map((bound, k) => (bound > -Infinity ? bound : Math.min(upper[k], 0) - this.reach));
      const far = upper.map((bound, k) => (bound < Infinity ? bound : Math.max(lower[k], 0) + this.reach));
      this.simplex.raw.changeColsBounds(all, near, far);
      if (this.run(program) === this.codes.optimal) outcome = this.solution(program);
    } while (outcome === "failed" && this.reach < 1e12);
    return outcome;
  }
}

function refutes(program: Program, ray: Float64Array): boolean {
  return (
    provesInfeasible(program, ray) ||
    provesInfeasible(
      program,
      ray.map((value) => -value),
    )
  );
}
