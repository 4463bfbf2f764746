import { type Expression, operandsOf } from "../../model/expression.ts";
import { writeTerms } from "../linear-text.ts";
import { columnNames } from "../names.ts";
import { inChunks, TextBuffer } from "../text-buffer.ts";
import {
  commentLines,
  isBinary,
  plainLabel,
  type Relation,
  visitSides,
  type Writable,
  type WritableColumns,
  type WritableRow,
  withColumn,
  writableForm,
} from "../writable.ts";
import { expressionText } from "./expression-text.ts";
import { GAMS_NAMES } from "./identifiers.ts";

const RELATIONS = { "<=": "=l=", ">=": "=g=", "=": "=e=" };

const DECLARATIONS = ["Variables", "Positive Variables", "Binary Variables", "Integer Variables"] as const;

interface Side {
  row: WritableRow;
  relation: Relation;
  value: number;
}

/** A program as scalar GAMS, which needs no EMP and so no JAMS or LogMIP. */
export function* writeGms(given: Writable): Generator<string> {
  const program = withObjectiveVariable(given);
  const { columns, objective } = program;
  const identifiers = columnNames(GAMS_NAMES, columns);
  const names = Array.from({ length: columns.count }, (_, column) => identifiers.text(column));
  const sides = sidesOf(program);
  const equations = sides.map(({ row }) => identifiers.text(identifiers.claim(row)));
  const model = identifiers.text(identifiers.claim(plainLabel(program.name)));

  const out = new TextBuffer().add(commentLines(program, "*")).add("\n");
  for (const keyword of DECLARATIONS) {
    const declared = names.filter((_, column) => declarationOf(columns, column) === keyword);
    out.add(declaration(keyword, declared));
  }
  out.add(declaration("Equations", equations)).add("\n");
  yield* inChunks(out, sides.length, (at) => {
    writeTerms(out.add(`${equations[at]}..`), sides[at].row, identifiers, "*");
    out.add(restOfDefinition(sides[at], names));
  });
  yield* inChunks(out.add("\n"), columns.count, (at) => out.add(attributes(columns, at, names[at])));
  const goal = `${objective.sense === "min" ? "minimizing" : "maximizing"} ${names[objective.columns[0]]}`;
  yield out.add(`\nModel ${model} / all /;\nSolve ${model} using ${modelType(columns, sides)} ${goal};\n`).take();
}

function sidesOf(program: Writable): Side[] {
  const sides: Side[] = [];
  for (let at = 0; at < program.rowCount; at++) {
    visitSides(program.rowAt(at), (row, relation, value) => sides.push({ row, relation, value }));
  }
  return sides;
}

/** GAMS optimises one free variable that some equation names. */
function withObjectiveVariable(program: Writable): Writable {
  const { sense, columns, coefficients, constant } = program.objective;
  const isAlone = columns.length === 1 && coefficients[0] === 1 && constant === 0;
  if (isAlone && declarationOf(program.columns, columns[0]) === "Variables" && isInRow(program, columns[0]))
    return program;
  const column = program.columns.count;
  const form = writableForm({
    columns: [column, ...columns],
    coefficients: [1, ...coefficients.map((value) => -value)],
  });
  const definition = { ...plainLabel("objective_definition"), ...form, lower: constant, upper: constant };
  return {
    ...program,
    columns: withColumn(program.columns, "objective", -Infinity, Infinity),
    objective: { sense, columns: [column], coefficients: [1], constant: 0 },
    rowCount: program.rowCount + 1,
    rowAt: (at) => (at === 0 ? definition : program.rowAt(at - 1)),
  };
}

function isInRow(program: Writable, column: number): boolean {
  for (let at = 0; at < program.rowCount; at++) {
    const { columns, first, end, lower, upper } = program.rowAt(at);
    if ((lower > -Infinity || upper < Infinity) && columns.subarray(first, end).includes(column)) return true;
  }
  return false;
}

function declarationOf(columns: WritableColumns, at: number): (typeof DECLARATIONS)[number] {
  if (columns.integrality[at]) return isBinary(columns, at) ? "Binary Variables" : "Integer Variables";
  return columns.lower[at] === 0 ? "Positive Variables" : "Variables";
}

function declaration(keyword: string, names: string[]): string {
  return names.length === 0 ? "" : `${keyword}\n   ${wrapped(names.join(", "))};\n`;
}

/** What follows an equation's linear terms. */
function restOfDefinition({ row, relation, value }: Side, names: readonly string[]): string {
  const hasTerms = row.end > row.first;
  const ending = ` ${RELATIONS[relation]} ${value};\n`;
  if (!row.nonlinear) return hasTerms ? ending : ` 0${ending}`;
  const curved = wrapped(expressionText(row.nonlinear, names));
  return (curved.startsWith("-") ? ` - ${curved.slice(1)}` : `${hasTerms ? " +" : ""} ${curved}`) + ending;
}

/** Old releases bound an integer by 100, so its upper bound is always stated. */
function attributes(columns: WritableColumns, at: number, name: string): string {
  const [lower, upper, start] = [columns.lower[at], columns.upper[at], columns.startAt(at)];
  const set = (attribute: string, value: number) =>
    `${name}.${attribute} = ${String(value).replace("Infinity", "inf")};`;
  if (lower === upper) return `${set("fx", lower)}\n`;
  const declared = declarationOf(columns, at);
  const statements = [
    lower !== (declared === "Variables" ? -Infinity : 0) && set("lo", lower),
    !isBinary(columns, at) && (upper < Infinity || columns.integrality[at] === 1) && set("up", upper),
    start !== 0 && set("l", start),
  ].filter(Boolean);
  return statements.length === 0 ? "" : `${statements.join(" ")}\n`;
}

function modelType(columns: WritableColumns, sides: Side[]): string {
  const expressions = sides.flatMap(({ row }) => row.nonlinear ?? []);
  if (columns.integrality.includes(1)) return expressions.length > 0 ? "minlp" : "mip";
  if (expressions.length === 0) return "lp";
  return expressions.some(hasKink) ? "dnlp" : "nlp";
}

function hasKink(node: Expression): boolean {
  const isKink = node.op === "min" || node.op === "max" || (node.op === "call" && node.name === "abs");
  return isKink || operandsOf(node).some(hasKink);
}

/** Breaks a text at spaces. The indent keeps a `*` or a `$` out of the first column. */
function wrapped(text: string): string {
  return text.replace(/(.{90}\S*) /g, "$1\n   ");
}
