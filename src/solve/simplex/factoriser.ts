import { type Factors, NOISE, NONE } from "./factors.ts";
import type { Capacity, ScaledLp } from "./scaled-lp.ts";
import { SparseVector } from "./sparse.ts";

const SMALLEST_PIVOT = 1e-10;
/** A pivot may be this share of the largest entry of its column, if its row is shorter. */
const THRESHOLD = 0.1;

/**
 * Sparse LU factorisation. Singleton columns and rows need no elimination, and make up most of a basis.
 * The kernel that they leave is eliminated column by column, shortest first.
 */
export class Factoriser {
  private readonly lp: ScaledLp;
  private readonly factors: Factors;
  /** The entries that a waiting column has in rows without a pivot; NONE for any other column. */
  private readonly columnLengths: Int32Array;
  /** The entries that a row without a pivot has in waiting columns. */
  private readonly rowLengths: Int32Array;
  /** The elimination that a row of the kernel is the pivot of; for any other row, one that is never reached. */
  private readonly lineOfRow: Int32Array;
  private readonly waiting: Int32Array;
  private waitingCount = 0;
  private readonly singletons: Int32Array;
  private singletonCount = 0;
  private readonly column: SparseVector;

  constructor(lp: ScaledLp, factors: Factors, { rows, variables }: Capacity) {
    this.lp = lp;
    this.factors = factors;
    this.columnLengths = new Int32Array(variables);
    this.rowLengths = new Int32Array(rows);
    this.lineOfRow = new Int32Array(rows);
    this.waiting = new Int32Array(variables);
    this.singletons = new Int32Array(variables);
    this.column = new SparseVector(rows);
  }

  /**
   * Factorises the columns whose status is `basic`. Those that depend on others get no slot, and a row that is left
   * without a pivot gets its own activity, so any set of columns will do. Returns false if the factors have no room.
   */
  factorise(statuses: Uint8Array, basic: number): boolean {
    const { lp, factors } = this;
    factors.rowCount = lp.rowCount;
    factors.lower.clear();
    factors.upper.clear();
    factors.updates.clear();
    factors.slotOfRow.fill(NONE, 0, lp.rowCount);
    factors.slotOfVariable.fill(NONE, 0, lp.variableCount);
    for (let row = 0; row < lp.rowCount; row++)
      if (statuses[lp.columnCount + row] === basic) this.assignSlot(row, lp.columnCount + row, -1);
    this.countEntries(statuses, basic);
    this.takeColumnSingletons();
    this.takeRowSingletons();
    if (!this.eliminateKernel()) return false;
    for (let row = 0; row < lp.rowCount; row++)
      if (factors.slotOfRow[row] === NONE) this.assignSlot(row, lp.columnCount + row, -1);
    this.toSlots(factors.lower.pivots, factors.lower.count);
    this.toSlots(factors.lower.places, factors.lower.end);
    this.toSlots(factors.upper.places, factors.upper.end);
    return !factors.isWorn;
  }

  private countEntries(statuses: Uint8Array, basic: number): void {
    const { lp, columnLengths, rowLengths } = this;
    const { columnStarts, columnRows } = lp;
    const { slotOfRow } = this.factors;
    columnLengths.fill(NONE, 0, lp.variableCount);
    rowLengths.fill(0, 0, lp.rowCount);
    this.waitingCount = this.singletonCount = 0;
    for (let column = 0; column < lp.columnCount; column++) {
      if (statuses[column] !== basic) continue;
      let length = 0;
      for (let at = columnStarts[column]; at < columnStarts[column + 1]; at++) {
        if (slotOfRow[columnRows[at]] !== NONE) continue;
        length++;
        rowLengths[columnRows[at]]++;
      }
      columnLengths[column] = length;
      this.waiting[this.waitingCount++] = column;
      if (length === 1) this.singletons[this.singletonCount++] = column;
    }
  }

  private takeColumnSingletons(): void {
    const { columnStarts, columnRows } = this.lp;
    const { slotOfRow } = this.factors;
    while (this.singletonCount > 0) {
      const column = this.singletons[--this.singletonCount];
      if (this.columnLengths[column] !== 1) continue;
      let at = columnStarts[column];
      while (slotOfRow[columnRows[at]] !== NONE) at++;
      if (this.takeSingleton(columnRows[at], column, this.lp.columnValues[at])) this.retireRow(columnRows[at]);
    }
  }

  private takeRowSingletons(): void {
    const { rowStarts, rowVariables, rowValues, rowCount } = this.lp;
    const { slotOfRow } = this.factors;
    for (let row = 0; row < rowCount; row++)
      if (slotOfRow[row] === NONE && this.rowLengths[row] === 1) this.singletons[this.singletonCount++] = row;
    while (this.singletonCount > 0) {
      const row = this.singletons[--this.singletonCount];
      if (this.rowLengths[row] !== 1) continue;
      let at = rowStarts[row];
      while (this.columnLengths[rowVariables[at]] === NONE) at++;
      this.takeSingleton(row, rowVariables[at], rowValues[at]);
    }
  }

  /** Notes the rows that become singletons. A column singleton makes none, having no other row without a pivot. */
  private takeSingleton(pivotRow: number, column: number, pivot: number): boolean {
    if (Math.abs(pivot) < SMALLEST_PIVOT) return false;
    const { columnStarts, columnRows, columnValues } = this.lp;
    const { slotOfRow, lower, upper } = this.factors;
    for (let at = columnStarts[column]; at < columnStarts[column + 1]; at++) {
      const row = columnRows[at];
      if (slotOfRow[row] !== NONE) upper.add(row, columnValues[at]);
      else if (row !== pivotRow) {
        lower.add(row, columnValues[at] / pivot);
        if (--this.rowLengths[row] === 1) this.singletons[this.singletonCount++] = row;
      }
    }
    this.columnLengths[column] = NONE;
    this.assignSlot(pivotRow, column, pivot);
    return true;
  }

  /** Notes the columns that become singletons. */
  private retireRow(row: number): void {
    const { rowStarts, rowVariables } = this.lp;
    const { columnLengths } = this;
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) {
      const column = rowVariables[at];
      if (columnLengths[column] > 0 && --columnLengths[column] === 1) this.singletons[this.singletonCount++] = column;
    }
  }

  private eliminateKernel(): boolean {
    const { lower, upper, rowCount } = this.factors;
    // No column of the kernel has an entry in the row of a row singleton, so their eliminations do not touch it.
    this.lineOfRow.fill(rowCount, 0, rowCount);
    for (let column = this.takeShortest(); column !== NONE; column = this.takeShortest()) {
      if (!lower.hasRoomFor(rowCount) || !upper.hasRoomFor(rowCount)) return false;
      this.eliminate(column);
      const row = this.choosePivot();
      if (row !== NONE) this.takePivot(row, column);
    }
    return true;
  }

  private takeShortest(): number {
    const { waiting, columnLengths } = this;
    let shortest = NONE;
    let least = 2 ** 30;
    while (this.singletonCount > 0 && least > 1) {
      const column = this.singletons[--this.singletonCount];
      if (columnLengths[column] !== 1) continue;
      least = 1;
      shortest = column;
    }
    for (let at = this.waitingCount - 1; at >= 0 && least > 1; at--) {
      const length = columnLengths[waiting[at]];
      if (length === NONE) waiting[at] = waiting[--this.waitingCount];
      else if (length < least) {
        least = length;
        shortest = waiting[at];
      }
    }
    if (shortest !== NONE) columnLengths[shortest] = NONE;
    return shortest;
  }

  /** Leaves the column, after the eliminations so far, in `this.column`. */
  private eliminate(column: number): void {
    const { columnStarts, columnRows, columnValues } = this.lp;
    const { count, starts, pivots, places, values } = this.factors.lower;
    this.column.clear();
    const { places: rows, values: levels } = this.column;
    let found = 0;
    let firstLine = count;
    for (let at = columnStarts[column]; at < columnStarts[column + 1]; at++) {
      rows[found++] = columnRows[at];
      levels[columnRows[at]] = columnValues[at];
      this.rowLengths[columnRows[at]]--;
      firstLine = Math.min(firstLine, this.lineOfRow[columnRows[at]]);
    }
    for (let line = firstLine; line < count; line++) {
      const level = levels[pivots[line]];
      if (Math.abs(level) <= NOISE) continue;
      for (let at = starts[line]; at < starts[line + 1]; at++) {
        const before = levels[places[at]];
        if (before === 0) rows[found++] = places[at];
        // An exact 0 would be listed a second time.
        levels[places[at]] = before - values[at] * level || 1e-100;
      }
    }
    this.column.count = found;
  }

  private choosePivot(): number {
    const { count, places, values } = this.column;
    const { slotOfRow } = this.factors;
    let largest = 0;
    for (let k = 0; k < count; k++)
      if (slotOfRow[places[k]] === NONE) largest = Math.max(largest, Math.abs(values[places[k]]));
    if (largest < SMALLEST_PIVOT) return NONE;
    let best = NONE;
    let least = Infinity;
    for (let k = 0; k < count; k++) {
      const share = Math.abs(values[places[k]]) / largest;
      const burden = this.rowLengths[places[k]] - share;
      if (slotOfRow[places[k]] !== NONE || share < THRESHOLD || burden >= least) continue;
      best = places[k];
      least = burden;
    }
    return best;
  }

  private takePivot(pivotRow: number, column: number): void {
    const { count, places, values } = this.column;
    const { slotOfRow, lower, upper } = this.factors;
    for (let k = 0; k < count; k++) {
      const row = places[k];
      if (row === pivotRow || Math.abs(values[row]) <= NOISE) continue;
      if (slotOfRow[row] === NONE) lower.add(row, values[row] / values[pivotRow]);
      else upper.add(row, values[row]);
    }
    if (!lower.isOpenLineEmpty) this.lineOfRow[pivotRow] = lower.count;
    this.assignSlot(pivotRow, column, values[pivotRow]);
    this.retireRow(pivotRow);
  }

  private assignSlot(row: number, variable: number, pivot: number): void {
    const { slotOfRow, slotOfVariable, diagonal, lower, upper } = this.factors;
    slotOfRow[row] = slotOfVariable[variable] = upper.count;
    diagonal[upper.count] = pivot;
    upper.close(variable);
    if (!lower.isOpenLineEmpty) lower.close(row);
  }

  private toSlots(rows: Int32Array, count: number): void {
    const { slotOfRow } = this.factors;
    for (let at = 0; at < count; at++) rows[at] = slotOfRow[rows[at]];
  }
}
