import type { Highs, Model as HighsModel, ModelData } from "highs";
import { compressRows, type LinearRow, type Program } from "../../reformulate/program.ts";
import { limitTime, matrixOf } from "../highs/instance.ts";
import type { Bounds } from "./lift/problem.ts";

const CONTINUOUS = new Int32Array();

/** Effort in microseconds of a typical machine. It is estimated from counts, so that every run takes the same course. */
export class Meter {
  spent = 0;

  chargeLp(size: number, iterations: number): void {
    this.spent += 250 + size * (2 + 0.12 * iterations);
  }

  chargeLoad(size: number): void {
    this.spent += 100 + 0.6 * size;
  }

  chargeSimplex(size: number, iterations: number): void {
    this.spent += 30 + size * (0.2 + 0.01 * iterations);
  }
}

/** A HiGHS instance for many small LPs in a row, where presolve and exact edge weights cost more than they save. */
export function createSimplex(highs: Highs, tolerance: number): HighsModel {
  const simplex = highs.createModel();
  simplex.options.set({
    output_flag: false,
    presolve: "off",
    simplex_dual_edge_weight_strategy: 1,
    primal_feasibility_tolerance: tolerance,
    dual_feasibility_tolerance: tolerance,
  });
  return simplex;
}

/** Runs the simplex method with limits that only cycling or stalling reaches. An error in HiGHS shows in the status. */
export function runSimplex(simplex: HighsModel, size: number, meter: Meter): number {
  simplex.raw.setOptionValue("simplex_iteration_limit", 1000 + 20 * size);
  limitTime(simplex, 1 + 1e-3 * size);
  simplex.raw.run();
  meter.chargeLp(size, Math.max(0, Number(simplex.raw.getInfoValue("simplex_iteration_count").value ?? 0)));
  return simplex.raw.getModelStatus();
}

/** minimise cost·x over the rows and bounds, with no whole column. */
export function programOf(rows: readonly LinearRow[], { lower, upper }: Bounds, cost: Float64Array): Program {
  return { ...compressRows(rows), lower, upper, cost, constant: 0, integrality: CONTINUOUS };
}

export function modelDataOf(program: Program): ModelData {
  const { cost: colCost, lower: colLower, upper: colUpper, rowLower, rowUpper } = program;
  const matrix = matrixOf(program, colCost.length);
  return { numCols: matrix.numCols, numRows: matrix.numRows, colCost, colLower, colUpper, rowLower, rowUpper, matrix };
}
