import type { Program, SparseRows } from "../../reformulate/program.ts";

/** The most that buffers can hold. They are kept from one LP to the next, since allocating costs as much as solving. */
export interface Capacity {
  rows: number;
  variables: number;
  entries: number;
}

/** In scaled units, rounding leaves less than this. */
const FINEST_TOLERANCE = 1e-11;

/**
 * An LP as  minimise c·x  over  A·x − s = 0  and bounds on x and s, scaled by powers of two so that entries are near 1.
 * The variables are the columns and then the row activities s, whose entries are stored like any other.
 */
export class ScaledLp {
  rowCount = 0;
  columnCount = 0;
  variableCount = 0;
  readonly rowStarts: Int32Array;
  readonly rowVariables: Int32Array;
  readonly rowValues: Float64Array;
  readonly columnStarts: Int32Array;
  readonly columnRows: Int32Array;
  readonly columnValues: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly cost: Float64Array;
  /** How far each variable may lie outside its bounds. */
  readonly tolerance: Float64Array;
  /** What 1 stands for in the program: of each variable, and of the objective. */
  readonly units: Float64Array;
  costUnit = 1;

  constructor({ rows, variables, entries }: Capacity) {
    this.rowStarts = new Int32Array(rows + 1);
    this.rowVariables = new Int32Array(entries);
    this.rowValues = new Float64Array(entries);
    this.columnStarts = new Int32Array(variables + 2);
    this.columnRows = new Int32Array(entries);
    this.columnValues = new Float64Array(entries);
    this.lower = new Float64Array(variables);
    this.upper = new Float64Array(variables);
    this.cost = new Float64Array(variables);
    this.tolerance = new Float64Array(variables);
    this.units = new Float64Array(variables);
  }

  /** `tolerance` is in the program's units. */
  readMatrix(program: Program, tolerance: number): void {
    this.rowCount = program.rowLower.length;
    this.columnCount = program.cost.length;
    this.variableCount = this.columnCount + this.rowCount;
    this.chooseColumnUnits(program);
    this.copyRows(program);
    this.transpose();
    for (let at = 0; at < this.variableCount; at++)
      this.tolerance[at] = Math.max(FINEST_TOLERANCE, tolerance / Math.max(1, this.units[at]));
  }

  /** Returns false if a variable has no level within its bounds. */
  readBounds({ lower, upper, rowLower, rowUpper }: Program): boolean {
    const { units, columnCount } = this;
    for (let at = 0; at < this.variableCount; at++) {
      this.lower[at] = (at < columnCount ? lower[at] : rowLower[at - columnCount]) / units[at];
      this.upper[at] = (at < columnCount ? upper[at] : rowUpper[at - columnCount]) / units[at];
      if (!(this.upper[at] - this.lower[at] >= 0)) return false;
    }
    return true;
  }

  readCosts({ cost }: Program): void {
    const { units, columnCount } = this;
    let least = Infinity;
    let most = 0;
    for (let at = 0; at < columnCount; at++) {
      const size = Math.abs(cost[at]) * units[at];
      if (size > 0 && size < least) least = size;
      if (size > most) most = size;
    }
    this.costUnit = unitBetween(least, most);
    for (let at = 0; at < columnCount; at++) this.cost[at] = (cost[at] * units[at]) / this.costUnit;
    this.cost.fill(0, columnCount, this.variableCount);
  }

  /** One pass of geometric scaling: each column's entries are centred on 1, after each row's have been. */
  private chooseColumnUnits({ starts, columns, coefficients }: SparseRows): void {
    // The bounds are read later, so their buffers are free.
    const least = this.lower.fill(Infinity, 0, this.columnCount);
    const most = this.upper.fill(0, 0, this.columnCount);
    for (let row = 0; row < this.rowCount; row++) {
      let smallest = Infinity;
      let largest = 0;
      for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
        const size = Math.abs(coefficients[entry]);
        if (size > 0 && size < smallest) smallest = size;
        if (size > largest) largest = size;
      }
      const scale = 1 / Math.sqrt(smallest * largest);
      for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
        const size = Math.abs(coefficients[entry]) * scale;
        if (size > 0 && size < least[columns[entry]]) least[columns[entry]] = size;
        if (size > most[columns[entry]]) most[columns[entry]] = size;
      }
    }
    for (let column = 0; column < this.columnCount; column++)
      this.units[column] = 1 / unitBetween(least[column], most[column]);
  }

  /** The largest entry of each row becomes about 1. */
  private copyRows({ starts, columns, coefficients }: SparseRows): void {
    const { rowVariables, rowValues, units, columnCount } = this;
    let end = 0;
    for (let row = 0; row < this.rowCount; row++) {
      let largest = 0;
      for (let entry = starts[row]; entry < starts[row + 1]; entry++)
        largest = Math.max(largest, Math.abs(coefficients[entry]) * units[columns[entry]]);
      const unit = unitBetween(largest, largest);
      units[columnCount + row] = unit;
      for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
        if (coefficients[entry] === 0) continue;
        rowVariables[end] = columns[entry];
        rowValues[end++] = (coefficients[entry] * units[columns[entry]]) / unit;
      }
      rowVariables[end] = columnCount + row;
      rowValues[end++] = -1;
      this.rowStarts[row + 1] = end;
    }
  }

  private transpose(): void {
    const { rowStarts, rowVariables, rowValues, columnStarts, columnRows, columnValues } = this;
    columnStarts.fill(0, 0, this.variableCount + 2);
    // Counted two places on and filled one place on, each start ends up in its own place.
    for (let entry = 0; entry < rowStarts[this.rowCount]; entry++) columnStarts[rowVariables[entry] + 2]++;
    for (let at = 2; at <= this.variableCount; at++) columnStarts[at] += columnStarts[at - 1];
    for (let row = 0; row < this.rowCount; row++) {
      for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
        const place = columnStarts[rowVariables[entry] + 1]++;
        columnRows[place] = row;
        columnValues[place] = rowValues[entry];
      }
    }
  }
}

/** A power of two near the geometric mean, within 2^±30. It is 1 where there is nothing to scale. */
function unitBetween(least: number, most: number): number {
  if (most === 0) return 1;
  const mean = 1.5 * Math.sqrt(least * most);
  const size = Math.min(mean >= 1 ? mean : 2 / mean, 2 ** 30);
  const power = 1 << (31 - Math.clz32(size));
  return mean >= 1 ? power : 1 / power;
}
