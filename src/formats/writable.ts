import type { Expression } from "../model/expression.ts";
import type { Literal } from "../model/logic.ts";
import type { LinearForm, Objective } from "../model/model.ts";

/** What a row or a column is named after. A writer makes a legal and unique name of it. */
export interface Label {
  name: string;
  /** Stands between the name and the index. */
  suffix: string;
  index: readonly string[];
}

/** A large model has too many columns for an object each, so their labels are made on demand. */
export interface WritableColumns {
  lower: Float64Array;
  upper: Float64Array;
  /** 1 for a column that must be whole. */
  integrality: Int32Array;
  count: number;
  labelAt(at: number): Label;
  startAt(at: number): number;
}

/** A sum, as the entries from `first` up to `end` of arrays that it may share with other rows. */
export interface WritableForm {
  columns: Int32Array;
  coefficients: Float64Array;
  first: number;
  end: number;
}

export interface WritableRow extends Label, WritableForm {
  lower: number;
  upper: number;
  /** Only the GAMS writer takes rows with one. */
  nonlinear?: Expression;
  /** The row holds only where this does. Only the LP and MPS writers take rows with one. */
  indicator?: Literal;
}

/** A model without disjunctions or logic, as the writers take it. */
export interface Writable {
  name: string;
  /** Lines for a comment at the top. */
  remarks: string[];
  objective: Objective;
  columns: WritableColumns;
  rowCount: number;
  /** Made on demand, so that a large model is never held twice. */
  rowAt(at: number): WritableRow;
}

export type Relation = "<=" | ">=" | "=";

export function plainLabel(name: string): Label {
  return { name, suffix: "", index: [] };
}

export function writableForm({ columns, coefficients }: LinearForm): WritableForm {
  return {
    columns: Int32Array.from(columns),
    coefficients: Float64Array.from(coefficients),
    first: 0,
    end: columns.length,
  };
}

/** Visits a row as rows with one relation, which is all that every reader understands: two for a range, none if free. */
export function visitSides(
  row: WritableRow,
  visit: (row: WritableRow, relation: Relation, value: number) => void,
): void {
  const { lower, upper } = row;
  if (lower === upper) visit(row, "=", lower);
  else if (lower > -Infinity && upper < Infinity) {
    visit({ ...row, suffix: `${row.suffix}_lo` }, ">=", lower);
    visit({ ...row, suffix: `${row.suffix}_up` }, "<=", upper);
  } else if (lower > -Infinity) visit(row, ">=", lower);
  else if (upper < Infinity) visit(row, "<=", upper);
}

/** Readers disagree on a constant in the objective, so it becomes the cost of a column that is fixed at 1. */
export function withConstantColumn(program: Writable): Writable {
  const { sense, columns, coefficients, constant } = program.objective;
  if (constant === 0 && program.columns.count > 0) return program;
  return {
    ...program,
    columns: withColumn(program.columns, "objective_constant", 1, 1),
    objective: {
      sense,
      columns: [...columns, program.columns.count],
      coefficients: [...coefficients, constant],
      constant: 0,
    },
  };
}

/** With one more continuous column, which starts as near to 0 as it can. */
export function withColumn(columns: WritableColumns, name: string, lower: number, upper: number): WritableColumns {
  const { count } = columns;
  const longer = <List extends Int32Array | Float64Array>(list: List, items: List, last: number) => {
    list.set(items);
    list[count] = last;
    return list;
  };
  return {
    lower: longer<Float64Array>(new Float64Array(count + 1), columns.lower, lower),
    upper: longer<Float64Array>(new Float64Array(count + 1), columns.upper, upper),
    integrality: longer<Int32Array>(new Int32Array(count + 1), columns.integrality, 0),
    count: count + 1,
    labelAt: (at) => (at < count ? columns.labelAt(at) : plainLabel(name)),
    startAt: (at) => (at < count ? columns.startAt(at) : Math.max(lower, Math.min(upper, 0))),
  };
}

export function isBinary({ integrality, lower, upper }: WritableColumns, at: number): boolean {
  return integrality[at] === 1 && lower[at] === 0 && upper[at] === 1;
}

/** The remarks as comment lines that nothing in them can break out of. */
export function commentLines(program: Writable, mark: string): string {
  return program.remarks.map((remark) => `${mark} ${remark.replace(/[^ -~]/g, "?").slice(0, 200)}\n`).join("");
}
