import type { SourcePosition } from "./diagnostic.ts";
import type { Expression } from "./expression.ts";
import type { Formula, Literal } from "./logic.ts";

/** One instance of a symbol, such as `demand('may')`, and the statement that defines it. */
export interface Named {
  name: string;
  index: readonly string[];
  position: SourcePosition;
}

export interface Variable extends Named {
  /** A binary's bounds lie within [0, 1]. */
  type: "continuous" | "integer" | "binary";
  lower: number;
  upper: number;
  /** The level before the solve: where a local solver starts. */
  start: number;
  /** The statements that set the bounds, where the declaration did not. */
  lowerPosition?: SourcePosition;
  upperPosition?: SourcePosition;
  /** Not the user's own (the indicator of a `*` term, say), and so left out of results. */
  generated?: boolean;
}

/** Σ coefficients[k] · x[columns[k]], each column at most once. */
export interface LinearForm {
  columns: number[];
  coefficients: number[];
}

/** lower ≤ linear form + nonlinear ≤ upper. A row that no term names holds globally. */
export interface Row extends Named, LinearForm {
  nonlinear?: Expression;
  lower: number;
  upper: number;
  /** Derived from the symbol that it is named after: a negated equation, a side of a semicontinuous variable. */
  generated?: boolean;
}

/** Where the indicator holds, so do the rows. */
export interface Term {
  indicator: Literal;
  rows: number[];
}

export type Method = "hull" | "bigm" | "indicator";

/** Exactly one term's indicator holds. A binary or a row may serve several disjunctions. */
export interface Disjunction {
  terms: Term[];
  position: SourcePosition;
  /** Absent: chosen automatically. */
  method?: Method;
  /** The user's M. It is a hint, never a proof. */
  bigM?: number;
  /** The ε of an exported nonlinear hull. */
  epsilon?: number;
  /** What a disjunction that the user did not write stands for. */
  generated?: "semicontinuous" | "sos" | "negation";
}

export interface Proposition extends Named {
  formula: Formula;
}

export type Sense = "min" | "max";

/** Always linear: a nonlinear objective is a variable that a row defines. */
export interface Objective extends LinearForm {
  sense: Sense;
  constant: number;
}

/** A disjunctive model as plain data, so that it can cross to a worker thread. Nothing changes it once it is built. */
export interface Model {
  name: string;
  /** The `solve` statement. */
  position: SourcePosition;
  variables: Variable[];
  rows: Row[];
  disjunctions: Disjunction[];
  propositions: Proposition[];
  objective: Objective;
}

/** 1 for each row that some term names. */
export function rowsInTerms(model: Model): Uint8Array {
  const inTerm = new Uint8Array(model.rows.length);
  const mark = ({ rows }: Term) => {
    for (let k = 0; k < rows.length; k++) inTerm[rows[k]] = 1;
  };
  for (const { terms } of model.disjunctions) terms.forEach(mark);
  return inTerm;
}

/** The indices of the rows that hold whichever terms are selected. */
export function globalRows(model: Model): number[] {
  const inTerm = rowsInTerms(model);
  const rows: number[] = [];
  for (let row = 0; row < inTerm.length; row++) if (!inTerm[row]) rows.push(row);
  return rows;
}

export function isLinear(model: Model): boolean {
  return model.rows.every((row) => row.nonlinear === undefined);
}

/** The same model as a minimisation: max f = −min −f. */
export function asMinimisation(model: Model): Model {
  const { sense, columns, coefficients, constant } = model.objective;
  if (sense === "min") return model;
  return {
    ...model,
    objective: { sense: "min", columns, coefficients: coefficients.map((value) => -value), constant: -constant },
  };
}

/** An instance as GAMS writes it: `demand('may')`. */
export function labelOf({ name, index }: Pick<Named, "name" | "index">): string {
  if (index.length === 0) return name;
  return `${name}(${index.map((label) => (label.includes("'") ? `"${label}"` : `'${label}'`)).join(",")})`;
}

/** A term by its indicator, or by its first row where the user gave it none. */
export function termLabel(model: Model, term: Term): string {
  const indicator = model.variables[term.indicator.column];
  if (!indicator.generated) return `${term.indicator.negated ? "not " : ""}${labelOf(indicator)}`;
  return term.rows.length > 0 ? labelOf(model.rows[term.rows[0]]) : "(no equations)";
}

export function disjunctionLabel(model: Model, { terms, generated }: Disjunction): string {
  const [first, ...others] = terms.map((term) => termLabel(model, term));
  if (generated === "semicontinuous") return `${first} = 0 or within its bounds`;
  if (generated === "sos") return `${first} = 0 or chosen in its ordered set`;
  return [first, ...others].join(" or ");
}
