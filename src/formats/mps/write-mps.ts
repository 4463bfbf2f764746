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
import { NEGATED_OBJECTIVE } from "./dialects.ts";

const ROW_TYPES = { "<=": " L ", ">=": " G ", "=": " E " };
const OBJECTIVE_ROW = 0;
const NO_ENTRY = -1;

/** A linear program in the free MPS format, always as a minimisation: CBC ignores OBJSENSE, and GLPK refuses it. */
export function writeMps(program: Writable): Iterable<string> {
  return new MpsWriter(withConstantColumn(program)).chunks();
}

class MpsWriter {
  private readonly program: Writable;
  private readonly out = new TextBuffer();
  private readonly rightSides = new TextBuffer();
  private readonly indicators = new TextBuffer();
  private readonly names: Names;
  private readonly rowNames: Names;
  /** The matrix comes by rows and goes by columns, so each column's entries form a linked list. */
  private readonly entries = { next: [] as number[], rows: [] as number[], values: [] as number[] };
  private readonly firstEntry: Int32Array;
  private readonly lastEntry: Int32Array;

  constructor(program: Writable) {
    this.program = program;
    this.names = columnNames(COLUMN_NAMES, program.columns);
    this.rowNames = new Names(ROW_NAMES, program.rowCount);
    this.firstEntry = new Int32Array(program.columns.count).fill(NO_ENTRY);
    this.lastEntry = new Int32Array(program.columns.count);
  }

  *chunks(): Generator<string> {
    const { program, out } = this;
    this.writeHeading();
    yield* inChunks(out, program.rowCount, (row) => visitSides(program.rowAt(row), this.writeRow));
    yield* inChunks(out.add("COLUMNS\n"), program.columns.count, (column) => this.writeColumn(column));
    yield out.add("RHS\n").take() + this.rightSides.take();
    yield* inChunks(out.add("BOUNDS\n"), program.columns.count, (column) => this.writeBounds(column));
    if (this.indicators.length > 0) out.add("INDICATORS\n");
    yield `${out.take()}${this.indicators.take()}ENDATA\n`;
  }

  private writeHeading(): void {
    const { program, out } = this;
    const { sense, columns, coefficients } = program.objective;
    if (sense === "max") out.add(`${NEGATED_OBJECTIVE}\n`);
    const title = columnNames(COLUMN_NAMES, { count: 1, labelAt: () => plainLabel(program.name) }).text(0);
    // Without the word FREE, CBC guesses the layout of each line anew.
    out.add(commentLines(program, "*")).add(`NAME ${title} FREE\nROWS\n N `);
    this.rowNames.write(out, this.rowNames.claim(plainLabel("obj"))).add("\n");
    const costs = coefficients.map((value) => (sense === "max" ? -value : value));
    this.addEntries(OBJECTIVE_ROW, writableForm({ columns, coefficients: costs }));
  }

  private readonly writeRow = (row: WritableRow, relation: Relation, value: number): void => {
    const { rowNames } = this;
    const number = rowNames.claim(row);
    this.addEntries(number, row);
    if (value !== 0) rowNames.write(this.rightSides.add("    RHS "), number).add(" ").addNumber(value).add("\n");
    if (row.indicator) {
      rowNames.write(this.indicators.add(" IF "), number).add(" ");
      this.names.write(this.indicators, row.indicator.column).add(row.indicator.negated ? " 0\n" : " 1\n");
    }
    rowNames.write(this.out.add(ROW_TYPES[relation]), number).add("\n");
  };

  private addEntries(row: number, { columns, coefficients, first, end }: WritableForm): void {
    const { next, rows, values } = this.entries;
    for (let k = first; k < end; k++) {
      const entry = next.push(NO_ENTRY) - 1;
      rows.push(row);
      values.push(coefficients[k]);
      if (this.firstEntry[columns[k]] === NO_ENTRY) this.firstEntry[columns[k]] = entry;
      else next[this.lastEntry[columns[k]]] = entry;
      this.lastEntry[columns[k]] = entry;
    }
  }

  private writeColumn(column: number): void {
    const { out } = this;
    const { integrality } = this.program.columns;
    const { next, rows, values } = this.entries;
    if (integrality[column] && !integrality[column - 1]) out.add("    MARKER 'MARKER' 'INTORG'\n");
    // Only an entry declares a column.
    if (this.firstEntry[column] === NO_ENTRY)
      this.addEntries(OBJECTIVE_ROW, writableForm({ columns: [column], coefficients: [0] }));
    for (let entry = this.firstEntry[column]; entry !== NO_ENTRY; entry = next[entry]) {
      this.names.write(out.add("    "), column).add(" ");
      this.rowNames.write(out, rows[entry]).add(" ").addNumber(values[entry]).add("\n");
    }
    if (integrality[column] && !integrality[column + 1]) out.add("    MARKER 'MARKER' 'INTEND'\n");
  }

  /** Readers differ on the bounds that an integer, or a negative upper bound, implies; here none is left implied. */
  private writeBounds(at: number): void {
    const { columns } = this.program;
    const [lower, upper] = [columns.lower[at], columns.upper[at]];
    const write = (type: string, value = Number.NaN) => {
      this.names.write(this.out.add(" ").add(type).add(" BOUND "), at);
      if (Number.isFinite(value)) this.out.add(" ").addNumber(value);
      this.out.add("\n");
    };
    if (isBinary(columns, at)) write("BV");
    else if (lower === upper) write("FX", lower);
    else if (lower === -Infinity && upper === Infinity) write("FR");
    else {
      if (lower !== 0 || upper < 0) write(lower === -Infinity ? "MI" : "LO", lower);
      if (upper < Infinity || columns.integrality[at]) write(upper === Infinity ? "PL" : "UP", upper);
    }
  }
}
