import type { Box, Interval } from "../../../model/interval.ts";
import type { Literal } from "../../../model/logic.ts";
import type { LinearForm, Method, Model } from "../../../model/model.ts";
import { linearValue } from "../../../model/verify.ts";
import type { Curve } from "../curves.ts";

/** The scope of what holds whichever terms are selected. Every other scope is one term. */
export const GLOBAL = -1;
export const NONE = -1;

/** A linear row over the columns of one scope. */
export interface Constraint extends LinearForm, Interval {
  scope: number;
}

/** scale · column + shift */
export interface Operand {
  column: number;
  scale: number;
  shift: number;
}

export type Operation =
  { kind: "curve"; curve: Curve; argument: Operand } | { kind: "product" | "quotient"; left: number; right: number };

/** One nonlinear operation, whose value has a column of its own. */
export type Atom = Operation & { result: number; scope: number };

export interface Sum extends LinearForm {
  kind: "sum";
  constant: number;
  /** The same value over other columns: the products of a quadratic form, where the sum itself is of squares. */
  twin?: LinearForm;
}

/**
 * A term has private columns for all that it names. Their bounds mean "if the term is selected", so a function in it
 * is never looked at elsewhere, and bounds that cross only rule the term out.
 */
export interface Column extends Interval {
  scope: number;
  /** Whole at every feasible point, whether declared so or not. */
  whole: boolean;
  /** The global column that a private one equals when its term is selected, or NONE. */
  source: number;
  /** Its value in terms of earlier columns of its scope. */
  definition?: Atom | Sum;
}

/** above = factor · below · base ^ exponent, over the columns of one scope. The exponent is positive. */
export interface Ratio {
  above: number;
  below: number;
  base: number;
  exponent: number;
  factor: number;
  scope: number;
}

export interface Scope {
  indicator: Literal;
  choice: number;
}

/** A global column and its private copy in each term of one choice (NONE where a term does not name it). */
export interface Link {
  source: number;
  copies: number[];
}

/** A disjunction, over scopes. */
export interface Choice {
  scopes: number[];
  links: Link[];
  /** Whether each term only keeps one thing clear of another, as in "a before b or b before a". */
  isOrdering: boolean;
  method: Method;
}

/** A model as linear rows and atoms. The first columns are the model's variables. */
export interface Problem {
  model: Model;
  columns: Column[];
  /** The columns that branching must make whole. */
  discrete: number[];
  /** What the model demands. */
  constraints: Constraint[];
  /** What follows from the definitions of columns. */
  identities: Constraint[];
  /** Variables that stand in one constraint only, which makes them a function of another. */
  replaced: { variable: number; value: Operand; row: Constraint }[];
  atoms: Atom[];
  ratios: Ratio[];
  scopes: Scope[];
  choices: Choice[];
}

export interface Bounds {
  lower: Float64Array;
  upper: Float64Array;
}

export function copyOf(box: Box): Bounds {
  return { lower: new Float64Array(box.lower), upper: new Float64Array(box.upper) };
}

export function rangeOf(box: Box, column: number): Interval {
  return { lower: box.lower[column], upper: box.upper[column] };
}

/** Whether the box has selected the term, dropped it, or left it open. */
export function stateOf(problem: Problem, scope: number, box: Box): "selected" | "dropped" | "open" {
  if (scope === GLOBAL) return "selected";
  const { column, negated } = problem.scopes[scope].indicator;
  if (box.lower[column] !== box.upper[column]) return "open";
  return box.lower[column] > 0.5 !== negated ? "selected" : "dropped";
}

/** How far a point of a relaxation selects the term, from 0 to 1. */
export function weightOf(problem: Problem, scope: number, point: ArrayLike<number>): number {
  if (scope === GLOBAL) return 1;
  const { column, negated } = problem.scopes[scope].indicator;
  return negated ? 1 - point[column] : point[column];
}

/** What cancels to within rounding is 0, so that a bound at a pole or at the edge of a domain stays on its side. */
export function operandValue({ scale, shift }: Operand, level: number): number {
  const value = scale * level + shift;
  return Math.abs(value) <= 1e-15 * Math.abs(shift) ? 0 : value;
}

export function operandRange(operand: Operand, box: Box): Interval {
  const first = operandValue(operand, box.lower[operand.column]);
  const last = operandValue(operand, box.upper[operand.column]);
  return operand.scale > 0 ? { lower: first, upper: last } : { lower: last, upper: first };
}

export function argumentsOf(definition: Operation | Sum): number[] {
  if (definition.kind === "sum") return definition.columns;
  return definition.kind === "curve" ? [definition.argument.column] : [definition.left, definition.right];
}

export function definedValue(definition: Atom | Sum, point: ArrayLike<number>): number {
  switch (definition.kind) {
    case "sum":
      return definition.constant + linearValue(definition, point);
    case "curve":
      return definition.curve.value(operandValue(definition.argument, point[definition.argument.column]));
    case "product":
      return point[definition.left] * point[definition.right];
    case "quotient":
      return point[definition.left] / point[definition.right];
  }
}

/** Completes the point of an LP, which leaves out the replaced variables. */
export function fillReplaced({ replaced }: Problem, point: Float64Array): void {
  for (const { variable, value } of replaced) point[variable] = operandValue(value, point[value.column]);
}

/** The true value of every column, given those of the variables. It is not finite where a function is undefined. */
export function exactPoint(problem: Problem, levels: ArrayLike<number>): Float64Array {
  const point = new Float64Array(problem.columns.length);
  problem.columns.forEach(({ definition, source }, column) => {
    point[column] = definition ? definedValue(definition, point) : source === NONE ? levels[column] : point[source];
  });
  return point;
}
