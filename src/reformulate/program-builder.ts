import { GrowingList } from "../model/growing-list.ts";
import type { Literal } from "../model/logic.ts";
import type { LinearForm, Model, Objective } from "../model/model.ts";
import { Origins, type Role } from "./origins.ts";
import type { Program } from "./program.ts";

/** A sum this small beside its summands is what rounding left of zero. */
const CANCELLED = 1e-14;
const USUAL_GROWTH = 2;
const USUAL_ROW_LENGTH = 4;

/** Collects a program. A row is built by adding to it, and closed by `endRow`. */
export class ProgramBuilder {
  readonly rowOrigins: Origins;
  readonly columnOrigins: Origins;
  /** The disjunction that new rows and columns belong to. */
  disjunction = -1;

  private readonly lower: GrowingList<Float64Array>;
  private readonly upper: GrowingList<Float64Array>;
  private readonly integrality: GrowingList<Int32Array>;
  private readonly rowLower: GrowingList<Float64Array>;
  private readonly rowUpper: GrowingList<Float64Array>;
  private readonly starts: GrowingList<Int32Array>;
  private readonly columns: GrowingList<Int32Array>;
  private readonly coefficients: GrowingList<Float64Array>;
  /** Each column's entry in the open row, or -1. */
  private readonly entryOf: GrowingList<Int32Array>;
  private rowStart = 0;
  private constant = 0;

  /** The model only tells how large the program is likely to become. */
  constructor(model: Model) {
    const growth = model.disjunctions.length > 0 ? USUAL_GROWTH : 1;
    const [columns, rows] = [growth * model.variables.length, growth * model.rows.length];
    this.columnOrigins = new Origins(columns);
    this.lower = new GrowingList(Float64Array, columns);
    this.upper = new GrowingList(Float64Array, columns);
    this.integrality = new GrowingList(Int32Array, columns);
    this.entryOf = new GrowingList(Int32Array, columns);
    this.rowOrigins = new Origins(rows);
    this.rowLower = new GrowingList(Float64Array, rows);
    this.rowUpper = new GrowingList(Float64Array, rows);
    this.starts = new GrowingList(Int32Array, rows);
    this.columns = new GrowingList(Int32Array, USUAL_ROW_LENGTH * rows);
    this.coefficients = new GrowingList(Float64Array, USUAL_ROW_LENGTH * rows);
    this.starts.push(0);
  }

  get columnCount(): number {
    return this.lower.length;
  }

  get rowCount(): number {
    return this.rowLower.length;
  }

  addColumn(lower: number, upper: number, isWhole: boolean, role: Role, source: number, term = -1): number {
    this.lower.push(lower);
    this.upper.push(upper);
    this.integrality.push(isWhole ? 1 : 0);
    this.entryOf.push(-1);
    this.columnOrigins.add(role, source, this.disjunction, term);
    return this.columnCount - 1;
  }

  add(column: number, coefficient: number): void {
    if (coefficient === 0) return;
    const entry = this.entryOf.items[column];
    if (entry >= 0) {
      this.coefficients.items[entry] = cleanSum(this.coefficients.items[entry], coefficient);
      return;
    }
    this.entryOf.items[column] = this.columns.length;
    this.columns.push(column);
    this.coefficients.push(coefficient);
  }

  addForm({ columns, coefficients }: LinearForm): void {
    for (let k = 0; k < columns.length; k++) this.add(columns[k], coefficients[k]);
  }

  /** Adds weight · y, or weight · (1 − y) for a negated y. */
  addLiteral({ column, negated }: Literal, weight: number): void {
    if (negated) this.constant = cleanSum(this.constant, weight);
    this.add(column, negated ? -weight : weight);
  }

  /** Closes the open row as lower ≤ row ≤ upper. A generated row that has cancelled to a truism is left out. */
  endRow(lower: number, upper: number, role: Role, source: number, term = -1): void {
    this.dropZeros();
    const least = cleanSum(lower, -this.constant);
    const most = cleanSum(upper, -this.constant);
    this.constant = 0;
    if (role !== "row" && this.columns.length === this.rowStart && least <= 0 && most >= 0) return;
    this.rowLower.push(least);
    this.rowUpper.push(most);
    this.rowStart = this.columns.length;
    this.starts.push(this.rowStart);
    this.rowOrigins.add(role, source, this.disjunction, term);
  }

  finish(objective: Objective): Program {
    const cost = new Float64Array(this.columnCount);
    objective.columns.forEach((column, k) => {
      cost[column] = objective.coefficients[k];
    });
    return {
      constant: objective.constant,
      cost,
      lower: this.lower.view(),
      upper: this.upper.view(),
      integrality: this.integrality.view(),
      rowLower: this.rowLower.view(),
      rowUpper: this.rowUpper.view(),
      starts: this.starts.view(),
      columns: this.columns.view(),
      coefficients: this.coefficients.view(),
    };
  }

  private dropZeros(): void {
    const columns = this.columns.items;
    const coefficients = this.coefficients.items;
    let kept = this.rowStart;
    for (let entry = this.rowStart; entry < this.columns.length; entry++) {
      this.entryOf.items[columns[entry]] = -1;
      if (coefficients[entry] === 0) continue;
      columns[kept] = columns[entry];
      coefficients[kept++] = coefficients[entry];
    }
    this.columns.length = kept;
    this.coefficients.length = kept;
  }
}

/** a + b, and exactly 0 where the two cancel but for rounding. */
export function cleanSum(a: number, b: number): number {
  const sum = a + b;
  return Math.abs(sum) < CANCELLED * Math.abs(a) ? 0 : sum;
}
