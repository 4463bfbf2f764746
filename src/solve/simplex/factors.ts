import type { Capacity } from "./scaled-lp.ts";
import { Lines, type SparseVector } from "./sparse.ts";

export const NONE = -1;
/** In scaled units, anything smaller is what rounding has left of 0. */
export const NOISE = 1e-14;
const MOST_UPDATES = 80;
/** The entries that each factor has room for, for each one of the LP. */
const FILL = 12;

/**
 * The basis as  B = L · R⁻¹ · U,  updated after Forrest and Tomlin (1972). Each pivot has a slot, in the order that
 * makes U triangular. An update retires the slot of the leaving variable and appends one for the entering variable,
 * so no entry is ever moved or deleted: those in a retired slot are never read.
 */
export class Factors {
  rowCount = 0;
  /** By columns, each with the slot that it eliminates with. */
  readonly lower: Lines;
  /** One column for each slot, without its diagonal. The pivot is its variable, or NONE once it is retired. */
  readonly upper: Lines;
  readonly diagonal: Float64Array;
  /** One row for each update, with the slot that it retired. */
  readonly updates: Lines;
  readonly slotOfRow: Int32Array;
  readonly slotOfVariable: Int32Array;
  /** The right-hand side of a solve, by slot. Each solve leaves it at 0. */
  readonly work: Float64Array;

  constructor({ rows, variables, entries }: Capacity) {
    const slots = rows + MOST_UPDATES;
    this.lower = new Lines(rows, FILL * entries + slots);
    this.upper = new Lines(slots, FILL * entries + 2 * slots);
    this.updates = new Lines(MOST_UPDATES, FILL * entries + 2 * slots);
    this.diagonal = new Float64Array(slots);
    this.slotOfRow = new Int32Array(rows);
    this.slotOfVariable = new Int32Array(variables);
    this.work = new Float64Array(slots);
  }

  /** Whether it has to be factorised afresh before another update. */
  get isWorn(): boolean {
    const { upper, updates } = this;
    return updates.count === MOST_UPDATES || !upper.hasRoomFor(upper.count) || !updates.hasRoomFor(upper.count);
  }

  /** B · result = work, by basic variable. Of an entering column, what an update needs is kept. */
  solve(result: SparseVector, isEntering: boolean): void {
    this.applyLower();
    this.applyUpdates();
    if (isEntering) this.keep(this.upper, 0, 1);
    this.solveUpper(result);
  }

  /** result · B = multiple · side, with the side by variable and the result by row. */
  solveTransposed(side: Float64Array, multiple: number, result: SparseVector): void {
    const { count, pivots } = this.upper;
    for (let slot = 0; slot < count; slot++) if (pivots[slot] !== NONE) this.work[slot] = multiple * side[pivots[slot]];
    this.solveUpperTransposed(0);
    this.finishTransposed(result);
  }

  /** The row of B⁻¹ that belongs to a basic variable. What an update needs is kept. */
  inverseRow(variable: number, result: SparseVector): void {
    const slot = this.slotOfVariable[variable];
    this.work[slot] = 1;
    this.solveUpperTransposed(slot);
    this.keep(this.updates, slot + 1, -this.diagonal[slot]);
    this.finishTransposed(result);
  }

  /** After `inverseRow` for the one and `solve` for the other, which meet in `pivot`. */
  exchange(leaving: number, entering: number, pivot: number): void {
    const { upper } = this;
    const slot = this.slotOfVariable[leaving];
    upper.pivots[slot] = NONE;
    this.updates.close(slot);
    this.diagonal[upper.count] = this.diagonal[slot] * pivot;
    this.slotOfVariable[entering] = upper.count;
    upper.close(entering);
  }

  private keep(lines: Lines, from: number, scale: number): void {
    const { work } = this;
    lines.clearOpenLine();
    for (let slot = from, end = this.upper.count; slot < end; slot++)
      if (Math.abs(work[slot]) > NOISE) lines.add(slot, scale * work[slot]);
  }

  private applyLower(): void {
    const { work } = this;
    const { count, starts, pivots, places, values } = this.lower;
    for (let line = 0; line < count; line++) {
      const level = work[pivots[line]];
      if (level === 0) continue;
      for (let at = starts[line], end = starts[line + 1]; at < end; at++) work[places[at]] -= values[at] * level;
    }
  }

  private applyUpdates(): void {
    const { work, rowCount } = this;
    const { count, starts, pivots, places, values } = this.updates;
    for (let line = 0; line < count; line++) {
      let level = work[pivots[line]];
      for (let at = starts[line], end = starts[line + 1]; at < end; at++) level -= values[at] * work[places[at]];
      work[pivots[line]] = 0;
      work[rowCount + line] = level;
    }
  }

  private solveUpper(result: SparseVector): void {
    const { work, diagonal } = this;
    const { count, starts, pivots, places, values } = this.upper;
    result.clear();
    const { places: variables, values: levels } = result;
    let found = 0;
    for (let slot = count - 1; slot >= 0; slot--) {
      const rest = work[slot];
      if (rest === 0) continue;
      work[slot] = 0;
      if (pivots[slot] === NONE || Math.abs(rest) <= NOISE) continue;
      const level = rest / diagonal[slot];
      variables[found++] = pivots[slot];
      levels[pivots[slot]] = level;
      for (let at = starts[slot], end = starts[slot + 1]; at < end; at++) work[places[at]] -= values[at] * level;
    }
    result.count = found;
  }

  private solveUpperTransposed(from: number): void {
    const { work, diagonal } = this;
    const { count, starts, pivots, places, values } = this.upper;
    for (let slot = from; slot < count; slot++) {
      if (pivots[slot] === NONE) continue;
      let rest = work[slot];
      for (let at = starts[slot], end = starts[slot + 1]; at < end; at++) rest -= values[at] * work[places[at]];
      work[slot] = Math.abs(rest) > NOISE ? rest / diagonal[slot] : 0;
    }
  }

  private finishTransposed(result: SparseVector): void {
    this.applyUpdatesTransposed();
    this.applyLowerTransposed();
    const { work, slotOfRow, rowCount } = this;
    result.clear();
    const { places, values } = result;
    let found = 0;
    for (let row = 0; row < rowCount; row++) {
      const level = work[slotOfRow[row]];
      if (Math.abs(level) <= NOISE) continue;
      places[found++] = row;
      values[row] = level;
    }
    result.count = found;
    work.fill(0, 0, rowCount);
  }

  private applyUpdatesTransposed(): void {
    const { work, rowCount } = this;
    const { count, starts, pivots, places, values } = this.updates;
    for (let line = count - 1; line >= 0; line--) {
      const level = work[rowCount + line];
      if (level === 0) continue;
      work[rowCount + line] = 0;
      work[pivots[line]] = level;
      for (let at = starts[line], end = starts[line + 1]; at < end; at++) work[places[at]] -= values[at] * level;
    }
  }

  private applyLowerTransposed(): void {
    const { work } = this;
    const { count, starts, pivots, places, values } = this.lower;
    for (let line = count - 1; line >= 0; line--) {
      let level = work[pivots[line]];
      for (let at = starts[line], end = starts[line + 1]; at < end; at++) level -= values[at] * work[places[at]];
      work[pivots[line]] = level;
    }
  }
}
