import { type Disjunction, globalRows, type Method, type Model, rowsInTerms } from "../model/model.ts";
import { type MissingBound, missingBounds, type Side, sidesOf, writeBigM } from "./big-m.ts";
import { deriveBounds } from "./bounds.ts";
import { chooseMethod } from "./choose-method.ts";
import { toClauses } from "./clauses.ts";
import { type Bounds, Domain, forcedValue, statedBounds } from "./domain.ts";
import { largestCoefficient, writeHull } from "./hull.ts";
import type { Origins } from "./origins.ts";
import type { Program } from "./program.ts";
import { ProgramBuilder } from "./program-builder.ts";
import { type LooseRow, SwitchedRowWriter } from "./switched-rows.ts";
import { TermBoxes } from "./term-boxes.ts";

export interface ReformulateOptions {
  /** Bounds that hold at every point of interest. By default, those of `deriveBounds`. */
  bounds?: Bounds;
  /** A row is left out if its M would let a variable move further than this. The user's own Ms are then checked too. */
  largestRange?: number;
  /** Whether a disjunction that is left over still gets the rows that are valid for it, to tighten the relaxation. */
  relaxLeftovers?: boolean;
  /** Whether the user's M stands in where none can be derived. The program may then lack some of the model's points. */
  trustStatedM?: boolean;
  /** Hears of each big-M row: sign · (row − its side) ≤ M while another term is selected. */
  onBigM?(use: { disjunction: number; term: number; row: number; sign: 1 | -1; bigM: number; isStated: boolean }): void;
}

/** A disjunction whose terms' rows the program does not enforce. It does hold the row "exactly one term". */
export interface Leftover {
  disjunction: number;
  reason: "indicator" | "missing-bound" | "huge-bound";
  missing: MissingBound[];
}

/** The model's variables keep their columns. Rows with a nonlinear part are not in it. */
export interface Reformulation {
  program: Program;
  rowOrigins: Origins;
  columnOrigins: Origins;
  /** The bounds that the rows were made from. */
  bounds: Bounds;
  /** The method that was stated or chosen for each disjunction, even if it is left over. */
  methods: Method[];
  leftovers: Leftover[];
  /** The model's own rows whose huge M the program does not enforce. */
  looseRows: LooseRow[];
}

/** The mixed-integer program of a model. Without leftovers and loose rows, it has just the model's points within the bounds. */
export function reformulate(model: Model, options: ReformulateOptions = {}): Reformulation {
  const domain = new Domain(model, options.bounds ?? deriveBounds(model) ?? statedBounds(model));
  const builder = new ProgramBuilder(model);
  writeVariables(builder, model, domain);
  const switched = options.largestRange === undefined ? undefined : new SwitchedRowWriter(model, domain);
  for (const row of globalRows(model)) writeRow(builder, model, switched, row);
  writePropositions(builder, model);

  const boxes = new TermBoxes(model, domain);
  const methods = model.disjunctions.map((disjunction) => disjunction.method ?? chooseMethod(model, disjunction));
  const leftovers: Leftover[] = [];
  model.disjunctions.forEach((disjunction, at) => {
    builder.disjunction = at;
    boxes.inspect(disjunction);
    writeChoice(builder, disjunction, boxes);
    const leftover = writeTerms(builder, disjunction, boxes, switched, options, methods[at]);
    if (leftover) leftovers.push(leftover);
  });
  const { rowOrigins, columnOrigins } = builder;
  const bounds = { lower: domain.lower, upper: domain.upper };
  const looseRows = switched?.looseRows ?? [];
  return { program: builder.finish(model.objective), rowOrigins, columnOrigins, bounds, methods, leftovers, looseRows };
}

/** Only the terms' rows rely on derived bounds. Elsewhere they would merely make the LP degenerate. */
function writeVariables(builder: ProgramBuilder, model: Model, domain: Domain): void {
  const isDerived = domain.isWhole.slice();
  const inTerm = rowsInTerms(model);
  model.rows.forEach(({ columns }, row) => {
    for (let k = 0; k < columns.length && inTerm[row]; k++) isDerived[columns[k]] = 1;
  });
  const stated = statedBounds(model);
  for (let column = 0; column < isDerived.length; column++) {
    const { lower, upper } = isDerived[column] ? domain : stated;
    builder.addColumn(lower[column], upper[column], domain.isWhole[column] === 1, "variable", column);
  }
}

function writeRow(
  builder: ProgramBuilder,
  model: Model,
  switched: SwitchedRowWriter | undefined,
  at: number,
  term = -1,
): void {
  const row = model.rows[at];
  if (row.nonlinear || switched?.write(builder, at, term)) return;
  builder.addForm(row);
  builder.endRow(row.lower, row.upper, "row", at, term);
}

function writePropositions(builder: ProgramBuilder, model: Model): void {
  const { clauses, auxiliaries } = toClauses(model);
  for (const proposition of auxiliaries) builder.addColumn(0, 1, true, "auxiliary", proposition);
  for (const { literals, proposition } of clauses) {
    for (const literal of literals) builder.addLiteral(literal, 1);
    builder.endRow(1, Infinity, "clause", proposition);
  }
}

/** Exactly one term is selected, and it is one of those that may hold. */
function writeChoice(builder: ProgramBuilder, { terms }: Disjunction, { live, domain }: TermBoxes): void {
  for (const { indicator } of terms) builder.addLiteral(indicator, 1);
  builder.endRow(1, 1, "choice", -1);
  if (live.length === terms.filter(({ indicator }) => forcedValue(indicator, domain) !== false).length) return;
  for (const { term } of live) builder.addLiteral(term.indicator, 1);
  builder.endRow(1, 1, "choice", -1);
}

function writeTerms(
  builder: ProgramBuilder,
  disjunction: Disjunction,
  boxes: TermBoxes,
  switched: SwitchedRowWriter | undefined,
  options: ReformulateOptions,
  method: Method,
): Leftover | undefined {
  const { model, live } = boxes;
  if (live.length <= 1) {
    for (const { at, term } of live) for (const row of term.rows) writeRow(builder, model, switched, row, at);
    return undefined;
  }
  const { largestRange = Infinity } = options;
  const isUnsafe = (row: number) => switched?.isUnsafe(model.rows[row]) === true;
  const wanted = method === "indicator" ? chooseMethod(model, disjunction) : method;
  const isHull = wanted === "hull" && !live.some(({ term }) => term.rows.some(isUnsafe));
  // The hull needs no M, and within moderate bounds none can be missing.
  const sides = isHull && boxes.areWithin(largestRange / 10) ? [] : sidesOf(boxes);
  const statedM = options.trustStatedM && method === "bigm" ? disjunction.bigM : undefined;
  const isUsable = ({ row, bigM }: Side) =>
    bigM === Infinity
      ? statedM !== undefined
      : bigM <= largestRange * Math.max(1, largestCoefficient(model.rows[row])) && !isUnsafe(row);
  let leftover: Leftover | undefined;
  if (method === "indicator" || !sides.every(isUsable)) {
    const missing = sides.flatMap((side) => (isUsable(side) ? [] : missingBounds(boxes, side)));
    const reason = method === "indicator" ? method : missing.length > 0 ? "missing-bound" : "huge-bound";
    leftover = { disjunction: builder.disjunction, reason, missing };
    if (!options.relaxLeftovers) return leftover;
  }

  if (isHull) writeHull(builder, boxes, largestRange);
  for (const side of isHull ? [] : sides.filter(isUsable)) {
    const { term, row, sign } = side;
    const isStated = side.bigM === Infinity;
    if (isStated && statedM !== undefined) side.bigM = statedM;
    const bigM = writeBigM(builder, boxes, side, largestRange);
    options.onBigM?.({ disjunction: builder.disjunction, term, row, sign, bigM, isStated });
  }
  return leftover;
}
