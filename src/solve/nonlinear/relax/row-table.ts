import type { Interval } from "../../../model/interval.ts";
import type { Literal } from "../../../model/logic.ts";
import type { LinearForm } from "../../../model/model.ts";
import type { Program } from "../../../reformulate/program.ts";
import type { Bounds } from "../lift/problem.ts";

/** HiGHS drops smaller entries without a trace, so they are moved into the row's bounds here. */
const SMALLEST_ENTRY = 2e-9;
const LARGEST_ENTRY = 1e6;
const CONTINUOUS = new Int32Array();

/**
 * The rows of one LP at a time, in compressed form. It collects a sum of columns and literals, and turns it into a row
 * that is safe to solve. A tree fills it thousands of times a second, so it keeps its buffers.
 */
export class RowTable {
  count = 0;
  starts = new Int32Array(1);
  columns = new Int32Array();
  coefficients = new Float64Array();
  lower = new Float64Array();
  upper = new Float64Array();
  /** Rows of successive LPs with the same key play the same part, and so share a basis status. */
  keys = new Float64Array();
  /** Of the LP's columns. */
  box: Bounds = { lower: new Float64Array(), upper: new Float64Array() };
  /** Where the sum that is being collected ends. */
  private end = 0;
  private constant = 0;
  /** One more than the column's place in that sum. */
  private places = new Int32Array();

  reset(box: Bounds): void {
    this.box = box;
    if (this.places.length < box.lower.length) this.places = new Int32Array(box.lower.length);
    this.truncate(0);
  }

  truncate(count: number): void {
    this.count = count;
    this.end = this.starts[count];
  }

  add(column: number, coefficient: number): void {
    const place = this.places[column];
    if (place > 0) this.coefficients[place - 1] += coefficient;
    else {
      if (this.end === this.columns.length) this.growEntries();
      this.columns[this.end] = column;
      this.coefficients[this.end++] = coefficient;
      this.places[column] = this.end;
    }
  }

  addLiteral({ column, negated }: Literal, coefficient: number): void {
    if (negated) this.constant += coefficient;
    this.add(column, negated ? -coefficient : coefficient);
  }

  /** Ends the row lower ≤ sum ≤ upper and keeps it, unless it holds something infinite. */
  finish(key: number, lower: number, upper: number): void {
    const { columns, coefficients, constant, box, end, places } = this;
    const start = this.starts[this.count];
    this.end = start;
    this.constant = 0;
    let largest = 0;
    for (let at = start; at < end; at++) {
      places[columns[at]] = 0;
      largest = Math.max(largest, Math.abs(coefficients[at]));
    }
    if (!(largest < Infinity) || Number.isNaN(lower - constant) || Number.isNaN(upper - constant)) return;
    // A power of two rounds nothing. A small row is never scaled up: it may be rounding noise, which must stay harmless.
    const scale = largest > LARGEST_ENTRY ? 2 ** -Math.floor(Math.log2(largest / LARGEST_ENTRY)) : 1;
    let least = scale * (lower - constant);
    let most = scale * (upper - constant);
    let kept = start;
    for (let at = start; at < end; at++) {
      const coefficient = scale * coefficients[at];
      if (Math.abs(coefficient) >= SMALLEST_ENTRY) {
        columns[kept] = columns[at];
        coefficients[kept++] = coefficient;
      } else if (coefficient !== 0) {
        least -= coefficient * (coefficient > 0 ? box.upper : box.lower)[columns[at]];
        most -= coefficient * (coefficient > 0 ? box.lower : box.upper)[columns[at]];
      }
    }
    if (least < -1e18) least = -Infinity;
    if (most > 1e18) most = Infinity;
    if (least < 1e18 && most > -1e18 && (least > -Infinity || most < Infinity)) this.close(kept, key, least, most);
  }

  /** Drops the other rows. Each is asked about once, in order, under the number that it had. */
  keep(isKept: (row: number) => boolean): void {
    const { starts, columns, coefficients, count } = this;
    let kept = 0;
    let end = 0;
    for (let row = 0; row < count; row++) {
      if (!isKept(row)) continue;
      const from = starts[row];
      const to = starts[row + 1];
      starts[kept] = end;
      for (let at = from; at < to; at++) {
        columns[end] = columns[at];
        coefficients[end++] = coefficients[at];
      }
      this.lower[kept] = this.lower[row];
      this.upper[kept] = this.upper[row];
      this.keys[kept++] = this.keys[row];
    }
    starts[kept] = end;
    this.truncate(kept);
  }

  /** The greatest value of sign · row on the box. */
  greatest(row: number, sign: number): number {
    const { starts, columns, coefficients } = this;
    const { lower, upper } = this.box;
    let total = 0;
    for (let at = starts[row]; at < starts[row + 1]; at++) {
      const coefficient = sign * coefficients[at];
      total += coefficient * (coefficient > 0 ? upper[columns[at]] : lower[columns[at]]);
    }
    return total;
  }

  isRedundant(row: number): boolean {
    if (this.upper[row] < Infinity && this.greatest(row, 1) > this.upper[row]) return false;
    return this.lower[row] === -Infinity || this.greatest(row, -1) <= -this.lower[row];
  }

  /** A copy. */
  row(row: number): LinearForm & Interval {
    const copy: LinearForm & Interval = {
      columns: [],
      coefficients: [],
      lower: this.lower[row],
      upper: this.upper[row],
    };
    for (let at = this.starts[row]; at < this.starts[row + 1]; at++) {
      copy.columns.push(this.columns[at]);
      copy.coefficients.push(this.coefficients[at]);
    }
    return copy;
  }

  /** minimise cost·x over the rows and the box. It shares the buffers, so it lasts until a row is changed or dropped. */
  program(cost: Float64Array): Program {
    const { count, end } = this;
    return {
      starts: this.starts.subarray(0, count + 1),
      columns: this.columns.subarray(0, end),
      coefficients: this.coefficients.subarray(0, end),
      rowLower: this.lower.subarray(0, count),
      rowUpper: this.upper.subarray(0, count),
      lower: this.box.lower,
      upper: this.box.upper,
      cost,
      constant: 0,
      integrality: CONTINUOUS,
    };
  }

  private close(end: number, key: number, lower: number, upper: number): void {
    if (this.count === this.keys.length) this.growRows();
    this.keys[this.count] = key;
    this.lower[this.count] = lower;
    this.upper[this.count] = upper;
    this.starts[++this.count] = this.end = end;
  }

  private growEntries(): void {
    const size = 2 * this.end + 1024;
    this.columns = filled(new Int32Array(size), this.columns);
    this.coefficients = filled(new Float64Array(size), this.coefficients);
  }

  private growRows(): void {
    const size = 2 * this.count + 256;
    this.starts = filled(new Int32Array(size + 1), this.starts);
    this.lower = filled(new Float64Array(size), this.lower);
    this.upper = filled(new Float64Array(size), this.upper);
    this.keys = filled(new Float64Array(size), this.keys);
  }
}

function filled<List extends Int32Array | Float64Array>(larger: List, items: List): List {
  larger.set(items);
  return larger;
}
