import {
  type Label,
  type Writable,
  type WritableColumns,
  type WritableRow,
  writableForm,
} from "../../formats/writable.ts";
import { collectColumns } from "../../model/expression.ts";
import type { Model, Named, Row } from "../../model/model.ts";
import type { Origin } from "../../reformulate/origins.ts";
import type { Handover } from "./handover.ts";

const CHOICE = { name: "choose", index: [] };

/** Names every row and column after what it comes from: `x_d3t2(a)` is the share of x(a) in term 2 of disjunction 3. */
export function writableOf(handover: Handover, remarks: string[] = []): Writable {
  const { name, objective } = handover.model;
  const linearCount = handover.linear.program.rowLower.length;
  const others = [...curvedRows(handover), ...indicatorRows(handover)];
  return {
    name,
    remarks,
    objective,
    columns: columnsOf(handover),
    rowCount: linearCount + others.length,
    rowAt: (at) => (at < linearCount ? linearRow(handover, at) : others[at - linearCount]),
  };
}

function columnsOf({ model, linear, nonlinear }: Handover): WritableColumns {
  const { program, columnOrigins, bounds } = linear;
  const [lower, upper] = [program.lower, program.upper].map((ends) =>
    nonlinear.rows.length > 0 ? ends.slice() : ends,
  );
  // A local solver keeps to bounds, and so stays where the functions have values.
  for (const { row } of nonlinear.rows) {
    for (const column of collectColumns(row.nonlinear)) {
      if (column < model.variables.length)
        [lower[column], upper[column]] = [bounds.lower[column], bounds.upper[column]];
    }
  }
  const namesakes = switchNamesakes(model);
  const isSwitch = (at: number) => at < namesakes.length && namesakes[at] >= 0;
  return {
    lower,
    upper,
    integrality: program.integrality,
    count: lower.length,
    labelAt: (at) =>
      isSwitch(at) ? suffixed(model.rows[namesakes[at]], "_on") : columnLabel(model, columnOrigins.at(at)),
    startAt: (at) => model.variables[at]?.start ?? 0,
  };
}

/** The binary of a `*` term has no name of its own, so it takes that of the term's first row. Others have -1. */
function switchNamesakes({ disjunctions, variables }: Model): Int32Array {
  const namesakes = new Int32Array(variables.length).fill(-1);
  disjunctions.forEach(({ terms, generated }) => {
    for (let k = 0; k < terms.length && !generated; k++) {
      const { indicator, rows } = terms[k];
      if (!indicator.negated && rows.length > 0 && variables[indicator.column].generated)
        namesakes[indicator.column] = rows[0];
    }
  });
  return namesakes;
}

function columnLabel(model: Model, origin: Origin): Label {
  if (origin.role === "variable") return suffixed(model.variables[origin.source], "");
  if (origin.role === "auxiliary") return suffixed(model.propositions[origin.source], "_part");
  return suffixed(model.variables[origin.source], shareSuffix(origin));
}

function linearRow({ model, linear: { program, rowOrigins } }: Handover, at: number): WritableRow {
  const { columns, coefficients, starts } = program;
  const lower = program.rowLower[at];
  const upper = program.rowUpper[at];
  const { name, suffix, index } = rowLabel(model, rowOrigins.at(at), lower, upper);
  return { name, suffix, index, columns, coefficients, first: starts[at], end: starts[at + 1], lower, upper };
}

function rowLabel(model: Model, origin: Origin, lower: number, upper: number): Label {
  const { role, source, disjunction } = origin;
  const side = lower === upper ? "" : upper === Infinity ? "_lo" : "_up";
  switch (role) {
    case "choice":
      return suffixed(CHOICE, `_d${disjunction + 1}`);
    case "clause":
      return suffixed(model.propositions[source], "");
    case "copy-lower":
    case "copy-upper":
      return suffixed(model.variables[source], shareSuffix(origin) + side);
    case "link":
    case "link-lower":
    case "link-upper":
      return suffixed(model.variables[source], `_d${disjunction + 1}${side}`);
    default:
      return suffixed(model.rows[source], sideSuffix(model.rows[source], lower, upper));
  }
}

function shareSuffix({ disjunction, term }: Origin): string {
  return `_d${disjunction + 1}t${term + 1}`;
}

/** A row keeps its name, unless it became two rows with one side each. */
function sideSuffix(original: Row, lower: number, upper: number): string {
  if (upper === Infinity && original.upper < Infinity) return "_lo";
  return lower === -Infinity && original.lower > -Infinity ? "_up" : "";
}

function curvedRows({ model, nonlinear }: Handover): WritableRow[] {
  return nonlinear.rows.map(({ row, source }) => ({
    ...row,
    ...writableForm(row),
    suffix: sideSuffix(model.rows[source], row.lower, row.upper),
  }));
}

function* indicatorRows({ model, linear }: Handover): Generator<WritableRow> {
  for (const { disjunction, reason } of linear.leftovers) {
    if (reason !== "indicator") continue;
    for (const { indicator, rows } of model.disjunctions[disjunction].terms) {
      for (const at of rows) yield { ...model.rows[at], ...writableForm(model.rows[at]), suffix: "", indicator };
    }
  }
}

function suffixed({ name, index }: Pick<Named, "name" | "index">, suffix: string): Label {
  return { name, suffix, index };
}
