import { AT_LOWER, AT_UPPER, AT_ZERO, BASIC } from "./basis.ts";
import { Factoriser } from "./factoriser.ts";
import { Factors, NONE } from "./factors.ts";
import { type Capacity, ScaledLp } from "./scaled-lp.ts";
import { SparseVector } from "./sparse.ts";

/** How far a scaled reduced cost may have the wrong sign. */
export const DUAL_TOLERANCE = 1e-10;
/** The direction of a nonbasic variable without bounds. */
export const EITHER = 2;

/** A basis of a scaled LP, with its levels and reduced costs, and the steps that both simplex methods share. */
export class Tableau {
  readonly lp: ScaledLp;
  readonly factors: Factors;
  readonly statuses: Uint8Array;
  /** Where a variable can go from its bound: 1, −1 or EITHER. It is 0 for a basic or a fixed one. */
  readonly directions: Int8Array;
  readonly levels: Float64Array;
  /** Kept up only for the variables that have a direction. */
  readonly reducedCosts: Float64Array;
  readonly duals: SparseVector;
  /** For the leaving variable: its row of B⁻¹, and its row of B⁻¹·A over the variables that have a direction. */
  readonly inverseRow: SparseVector;
  readonly row: SparseVector;
  /** For the entering variable: its column of B⁻¹·A. */
  readonly column: SparseVector;
  /** The exchanges and flips of all solves so far. */
  iterations = 0;
  private readonly factoriser: Factoriser;

  constructor(capacity: Capacity) {
    const { rows, variables } = capacity;
    this.lp = new ScaledLp(capacity);
    this.factors = new Factors(capacity);
    this.factoriser = new Factoriser(this.lp, this.factors, capacity);
    this.statuses = new Uint8Array(variables);
    this.directions = new Int8Array(variables);
    this.levels = new Float64Array(variables);
    this.reducedCosts = new Float64Array(variables);
    this.duals = new SparseVector(rows);
    this.inverseRow = new SparseVector(rows);
    this.row = new SparseVector(variables);
    this.column = new SparseVector(variables);
  }

  /** Repairs the basis where it is singular or has the wrong size. Returns false if it fills in too much. */
  factorise(): boolean {
    const { statuses } = this;
    if (!this.factoriser.factorise(statuses, BASIC)) return false;
    const { slotOfVariable } = this.factors;
    for (let variable = 0; variable < this.lp.variableCount; variable++) {
      if (slotOfVariable[variable] !== NONE) statuses[variable] = BASIC;
      else if (statuses[variable] === BASIC) statuses[variable] = AT_LOWER;
    }
    return true;
  }

  /** Puts the nonbasic variables on their bounds. */
  placeAll(): void {
    const { statuses, directions } = this;
    for (let variable = 0; variable < this.lp.variableCount; variable++) {
      if (statuses[variable] === BASIC) directions[variable] = 0;
      else this.place(variable, statuses[variable] === AT_UPPER);
    }
  }

  /** Makes a variable nonbasic, on the given bound if it has that. */
  place(variable: number, prefersUpper: boolean): void {
    const lower = this.lp.lower[variable];
    const upper = this.lp.upper[variable];
    const isUpper = upper < Infinity && (prefersUpper || lower === -Infinity);
    const isFree = !isUpper && lower === -Infinity;
    this.statuses[variable] = isUpper ? AT_UPPER : isFree ? AT_ZERO : AT_LOWER;
    this.levels[variable] = isUpper ? upper : isFree ? 0 : lower;
    this.directions[variable] = lower === upper ? 0 : isUpper ? -1 : isFree ? EITHER : 1;
  }

  /** The levels of the basic variables, from those of the others. */
  computeLevels(): void {
    const { statuses, levels, column } = this;
    for (let variable = 0; variable < this.lp.variableCount; variable++) {
      if (statuses[variable] === BASIC) levels[variable] = 0;
      else if (levels[variable] !== 0) this.addToSide(variable, -levels[variable]);
    }
    this.factors.solve(column, false);
    for (let k = 0; k < column.count; k++) levels[column.places[k]] = column.values[column.places[k]];
  }

  computeReducedCosts(): void {
    const { factors, duals, reducedCosts } = this;
    const { cost, rowStarts, rowVariables, rowValues, variableCount } = this.lp;
    factors.solveTransposed(cost, 1, duals);
    for (let variable = 0; variable < variableCount; variable++) reducedCosts[variable] = cost[variable];
    for (let k = 0; k < duals.count; k++) {
      const row = duals.places[k];
      const dual = duals.values[row];
      for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++)
        reducedCosts[rowVariables[at]] -= dual * rowValues[at];
    }
  }

  /**
   * After `computeReducedCosts`: a multiple of what the duals lack to leave the basic variables no reduced cost.
   * A dual bound multiplies each such residue by its variable's range.
   */
  dualErrors(multiple: number): SparseVector {
    const { statuses, reducedCosts, inverseRow } = this;
    let isExact = true;
    for (let variable = 0; variable < this.lp.variableCount && isExact; variable++)
      isExact = statuses[variable] !== BASIC || reducedCosts[variable] === 0;
    if (isExact) inverseRow.clear();
    else this.factors.solveTransposed(reducedCosts, multiple, inverseRow);
    return inverseRow;
  }

  /** How fast the objective falls as a variable leaves its bound. */
  attraction(variable: number): number {
    const direction = this.directions[variable];
    const reduced = this.reducedCosts[variable];
    return direction === EITHER ? Math.abs(reduced) : -direction * reduced;
  }

  /** How far a variable lies above its upper bound, or, negated, below its lower one; 0 within the tolerance. */
  excess(variable: number): number {
    const { lower, upper, tolerance } = this.lp;
    const level = this.levels[variable];
    if (level > upper[variable] + tolerance[variable]) return level - upper[variable];
    return level < lower[variable] - tolerance[variable] ? level - lower[variable] : 0;
  }

  isPrimalFeasible(): boolean {
    for (let variable = 0; variable < this.lp.variableCount; variable++) if (this.excess(variable) !== 0) return false;
    return true;
  }

  isDualFeasible(): boolean {
    for (let variable = 0; variable < this.lp.variableCount; variable++)
      if (this.attraction(variable) > DUAL_TOLERANCE) return false;
    return true;
  }

  objective(): number {
    const { cost, variableCount } = this.lp;
    let total = 0;
    for (let variable = 0; variable < variableCount; variable++) total += cost[variable] * this.levels[variable];
    return total;
  }

  /** Adds a multiple of a variable's column to the right-hand side of the next solve. */
  addToSide(variable: number, multiple: number): void {
    const { columnStarts, columnRows, columnValues } = this.lp;
    const { work, slotOfRow } = this.factors;
    for (let at = columnStarts[variable]; at < columnStarts[variable + 1]; at++)
      work[slotOfRow[columnRows[at]]] += multiple * columnValues[at];
  }

  computeColumn(entering: number): void {
    this.addToSide(entering, 1);
    this.factors.solve(this.column, true);
  }

  computeRow(leaving: number): void {
    const { inverseRow, directions } = this;
    const { rowStarts, rowVariables, rowValues } = this.lp;
    this.factors.inverseRow(leaving, inverseRow);
    this.row.clear();
    const { places, values } = this.row;
    let found = 0;
    for (let k = 0; k < inverseRow.count; k++) {
      const row = inverseRow.places[k];
      const weight = inverseRow.values[row];
      for (let at = rowStarts[row], end = rowStarts[row + 1]; at < end; at++) {
        const variable = rowVariables[at];
        if (directions[variable] === 0) continue;
        const before = values[variable];
        if (before === 0) places[found++] = variable;
        // An exact 0 would be listed a second time.
        values[variable] = before + weight * rowValues[at] || 1e-100;
      }
    }
    this.row.count = found;
  }

  /** The pivot is computed twice, in the row and in the column. If the two differ, the factors have lost accuracy. */
  isPivotSound(leaving: number, entering: number): boolean {
    const pivot = this.column.values[leaving];
    return Math.abs(pivot - this.row.values[entering]) < 1e-7 * Math.abs(pivot);
  }

  /** After `computeRow` and `computeColumn`, and once the levels have been moved. */
  exchange(leaving: number, entering: number, leavesAtUpper: boolean): void {
    const { reducedCosts } = this;
    const { count, places, values } = this.row;
    const step = reducedCosts[entering] / values[entering];
    if (step !== 0) for (let k = 0; k < count; k++) reducedCosts[places[k]] -= step * values[places[k]];
    reducedCosts[leaving] = -step;
    this.statuses[entering] = BASIC;
    this.directions[entering] = 0;
    this.place(leaving, leavesAtUpper);
    this.factors.exchange(leaving, entering, this.column.values[leaving]);
    this.iterations++;
  }
}
