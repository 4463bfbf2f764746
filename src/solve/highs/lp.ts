import type { Highs, Model as Instance, Solution } from "highs";
import { compressRows, type LinearRow, type Program } from "../../reformulate/program.ts";
import { BASIC, type Basis } from "../simplex/basis.ts";
import {
  createInstance,
  type HighsOptions,
  limitTime,
  matrixOf,
  type Outcome,
  outcomeOf,
  release,
} from "./instance.ts";

type Indices = readonly number[] | Int32Array;
type Numbers = readonly number[] | Float64Array;

/** A minimising LP that is changed and solved again from its last basis. Dispose of it, best through `disposing`. */
export class Lp {
  /** For what this class does not wrap. */
  readonly instance: Instance;
  /** The simplex iterations of all solves so far. */
  iterations = 0;
  private readonly highs: Highs;
  private readonly columnCount: number;

  constructor(highs: Highs, program: Omit<Program, "integrality">, options: HighsOptions = {}) {
    this.highs = highs;
    this.columnCount = program.cost.length;
    this.instance = createInstance(highs, program, options);
  }

  /** Here and below, the indices ascend. */
  setColumnBounds(indices: Indices, lower: Numbers, upper: Numbers): void {
    if (indices.length > 0) this.instance.changeColsBounds({ kind: "set", indices }, lower, upper);
  }

  setRowBounds(indices: Indices, lower: Numbers, upper: Numbers): void {
    if (indices.length > 0) this.instance.changeRowsBounds({ kind: "set", indices }, lower, upper);
  }

  setCosts(indices: Indices, costs: Numbers): void {
    if (indices.length > 0) this.instance.changeColsCost({ kind: "set", indices }, costs);
  }

  addRows(rows: readonly LinearRow[]): void {
    if (rows.length === 0) return;
    const sparse = compressRows(rows);
    this.instance.addRows({
      lower: sparse.rowLower,
      upper: sparse.rowUpper,
      matrix: matrixOf(sparse, this.columnCount),
    });
  }

  solve(seconds: number): Outcome {
    limitTime(this.instance, seconds);
    this.instance.raw.run();
    this.iterations += Math.max(0, Number(this.instance.raw.getInfoValue("simplex_iteration_count").value ?? 0));
    return outcomeOf(this.highs, this.instance);
  }

  /** Of the last solve, if that was optimal and nothing has changed since. */
  basis(): Basis | undefined {
    if (this.instance.getModelStatus() !== this.highs.constants.modelStatus.optimal) return undefined;
    const { value } = this.instance.raw.getBasis();
    return value && { columns: new Uint8Array(value.colStatus), rows: new Uint8Array(value.rowStatus) };
  }

  /** Rows that have been added since the basis was taken are basic. */
  startFrom({ columns, rows }: Basis, rowCount: number): void {
    const rowStatus = new Int32Array(rowCount).fill(BASIC);
    rowStatus.set(rows);
    this.instance.raw.setBasis({ colStatus: new Int32Array(columns), rowStatus });
  }

  objective(): number {
    return this.instance.getObjectiveValue();
  }

  /** A dual is positive at a lower bound, and negative at an upper one. */
  solution(): Solution {
    return this.instance.getSolution();
  }

  /** After `infeasible`: weights on the rows that add up to a contradiction, signed like duals. */
  dualRay(): Float64Array | undefined {
    return this.instance.raw.getDualRay().value?.values;
  }

  /** After `unbounded`: a direction in which the objective falls. */
  primalRay(): Float64Array | undefined {
    return this.instance.raw.getPrimalRay().value?.values;
  }

  dispose(): void {
    release(this.instance);
  }
}
