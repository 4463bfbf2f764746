import { writeTerms } from "../linear-text.ts";
import { COLUMN_NAMES, columnNames, Names, ROW_NAMES } from "../names.ts";
import { inChunks, TextBuffer } from "../text-buffer.ts";
import {
  commentLines,
  isBinary,
  plainLabel,
  type Relation,
  visitSides,
  type Writable,
  type WritableForm,
  type WritableRow,
  withConstantColumn,
  writableForm,
} from "../writable.ts";

const SPACED = { "<=": " <= ", ">=": " >= ", "=": " = " };

/** A linear program in the CPLEX LP format, keeping to what CBC and GLPK read unless it has indicator rows. */
export function writeLp(program: Writable): Iterable<string> {
  return new LpWriter(withConstantColumn(program)).chunks();
}

class LpWriter {
  private readonly program: Writable;
  private readonly out = new TextBuffer();
  private readonly names: Names;
  private readonly rowNames: Names;
  private readonly isDeclared: Uint8Array;

  constructor(program: Writable) {
    this.program = program;
    this.names = columnNames(COLUMN_NAMES, program.columns);
    this.rowNames = new Names(ROW_NAMES, program.rowCount);
    this.isDeclared = new Uint8Array(program.columns.count);
  }

  *chunks(): Generator<string> {
    const { program, out, names, rowNames } = this;
    out.add(commentLines(program, "\\")).add(program.objective.sense === "min" ? "Minimize\n " : "Maximize\n ");
    rowNames.write(out, rowNames.claim(plainLabel("obj"))).add(":");
    this.writeSum(writableForm(program.objective));
    out.add("\nSubject To\n");
    yield* inChunks(out, program.rowCount, (row) => visitSides(program.rowAt(row), this.writeRow));
    this.declareTheRest();
    const { columns } = program;
    const { lower, upper, integrality } = columns;
    const list = (column: number) => names.write(out, column);
    const hasOwnBounds = (column: number) =>
      !isBinary(columns, column) && (lower[column] !== 0 || upper[column] !== Infinity);
    yield* this.section("Bounds", hasOwnBounds, (column) => this.writeBounds(column));
    yield* this.section("Generals", (column) => integrality[column] === 1 && !isBinary(columns, column), list);
    yield* this.section("Binaries", (column) => isBinary(columns, column), list);
    yield out.add("End\n").take();
  }

  private readonly writeRow = (row: WritableRow, relation: Relation, value: number): void => {
    const { out, rowNames } = this;
    const { indicator } = row;
    rowNames.write(out.add(" "), rowNames.claim(row)).add(":");
    if (indicator) {
      this.names.write(out.add(" "), indicator.column).add(indicator.negated ? " = 0 ->" : " = 1 ->");
      this.isDeclared[indicator.column] = 1;
    }
    this.writeSum(row);
    out.add(SPACED[relation]).addNumber(value).add("\n");
  };

  private writeSum(form: WritableForm): void {
    const { isDeclared } = this;
    const { columns, first, end } = form;
    for (let entry = first; entry < end; entry++) isDeclared[columns[entry]] = 1;
    // A sum cannot be empty.
    if (first === end) this.names.write(this.out.add(" 0 "), 0);
    else writeTerms(this.out, form, this.names, " ");
  }

  /** Only a row or the objective declares a column to every reader, and GLPK reads no file without a row. */
  private declareTheRest(): void {
    const columns: number[] = [];
    for (let at = this.isDeclared.indexOf(0); at >= 0; at = this.isDeclared.indexOf(0, at + 1)) columns.push(at);
    if (columns.length === 0 && this.rowNames.count > 1) return;
    const form = writableForm({ columns, coefficients: columns.map(() => 0) });
    this.writeRow({ ...plainLabel("unused"), ...form, lower: 0, upper: 0 }, "=", 0);
  }

  /** A heading and a line for each column that belongs under it; nothing if none does. */
  private section(title: string, belongs: (column: number) => boolean, write: (column: number) => void) {
    const { out } = this;
    let heading = `${title}\n`;
    return inChunks(out, this.program.columns.count, (column) => {
      if (!belongs(column)) return;
      out.add(heading).add(" ");
      heading = "";
      write(column);
      out.add("\n");
    });
  }

  private writeBounds(column: number): void {
    const { out, names } = this;
    const lower = this.program.columns.lower[column];
    const upper = this.program.columns.upper[column];
    if (lower === upper) names.write(out, column).add(" = ").addNumber(lower);
    else if (upper < Infinity) {
      if (lower === -Infinity) out.add("-inf");
      else out.addNumber(lower);
      names.write(out.add(" <= "), column).add(" <= ").addNumber(upper);
    } else if (lower > -Infinity) names.write(out, column).add(" >= ").addNumber(lower);
    else names.write(out, column).add(" free");
  }
}
