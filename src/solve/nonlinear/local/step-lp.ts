import type { Highs, Model as HighsModel } from "highs";
import type { Interval } from "../../../model/interval.ts";
import type { LinearForm } from "../../../model/model.ts";
import type { Program } from "../../../reformulate/program.ts";
import type { Basis } from "../../simplex/basis.ts";
import { Simplex } from "../../simplex/simplex.ts";
import { createSimplex, type Meter, modelDataOf, programOf, runSimplex } from "../lp.ts";

const TOLERANCE = 1e-9;

/** minimise cost·d + Σ friction·|d| + Σ penalty·(how far a row is missed), with d within its room. */
export interface StepRequest {
  rows: (LinearForm & Interval)[];
  room: Interval[];
  cost: number[];
  friction: number[];
  /** By row. A row without one must hold. */
  penalties?: (number | undefined)[];
}

export interface Step {
  step: Float64Array;
  multipliers: Float64Array;
}

/** The LP that gives one step of the local solver. A step proves nothing, so it needs no certificate. */
export class StepLp {
  private readonly simplex = new Simplex(TOLERANCE);
  private readonly fallback: HighsModel;
  private readonly codes: Highs["constants"]["modelStatus"];
  private readonly meter: Meter;
  /** Successive steps start from each other's. */
  private basis: Basis | undefined;

  constructor(highs: Highs, meter: Meter) {
    this.fallback = createSimplex(highs, TOLERANCE);
    this.codes = highs.constants.modelStatus;
    this.meter = meter;
  }

  dispose(): void {
    this.fallback.dispose();
  }

  solve({ rows, room, cost, friction, penalties }: StepRequest): Step | { ray: Float64Array } | undefined {
    // Each step is a part forwards minus a part backwards. The slacks of the rows with a penalty follow.
    const count = room.length;
    const upper = [...room.map((range) => range.upper), ...room.map((range) => -range.lower)];
    const costs = [...cost.map((value, k) => friction[k] + value), ...cost.map((value, k) => friction[k] - value)];
    const split = rows.map((row, at) => {
      const columns = [...row.columns, ...row.columns.map((column) => column + count)];
      const coefficients = [...row.coefficients, ...row.coefficients.map((value) => -value)];
      const penalty = penalties?.[at];
      if (penalty !== undefined) {
        columns.push(costs.length, costs.length + 1);
        coefficients.push(1, -1);
        costs.push(penalty, penalty);
        upper.push(Infinity, Infinity);
      }
      return { columns, coefficients, lower: row.lower, upper: row.upper };
    });
    if (split.some((row) => row.lower > 1e18 || row.upper < -1e18) || !costs.every((value) => value < 1e18))
      return undefined;

    const bounds = { lower: new Float64Array(upper.length), upper: Float64Array.from(upper) };
    const found = this.minimise(programOf(split, bounds, Float64Array.from(costs)));
    const joined = (parts: Float64Array) => parts.slice(0, count).map((forwards, k) => forwards - parts[count + k]);
    return found && ("ray" in found ? { ray: joined(found.ray) } : { ...found, step: joined(found.step) });
  }

  private minimise(program: Program): Step | { ray: Float64Array } | undefined {
    const { simplex, basis, meter } = this;
    const [columns, rows] = [program.cost.length, program.rowLower.length];
    const before = simplex.iterations;
    simplex.load(program, basis?.columns.length === columns && basis.rows.length === rows ? basis : undefined);
    const verdict = simplex.solve();
    meter.chargeLoad(2 * (columns + rows));
    meter.chargeSimplex(columns + rows, simplex.iterations - before);
    this.basis = verdict === "optimal" ? simplex.basis() : undefined;
    if (verdict === "optimal") return { step: simplex.point(), multipliers: simplex.duals() };
    return verdict === "failed" ? this.askHighs(program) : undefined;
  }

  private askHighs(program: Program): Step | { ray: Float64Array } | undefined {
    const { raw } = this.fallback;
    if (raw.passLp(modelDataOf(program)).status < 0) return undefined;
    const status = runSimplex(this.fallback, program.cost.length + program.rowLower.length, this.meter);
    if (status === this.codes.unbounded) {
      const ray = raw.getPrimalRay().value;
      return ray && { ray: ray.values };
    }
    const solution =
      status === this.codes.optimal || status === this.codes.unknown ? raw.getSolution().value : undefined;
    return solution && { step: solution.colValue, multipliers: solution.rowDual };
  }
}
