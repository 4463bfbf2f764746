import type { Highs } from "highs";
import type { Program } from "../../../reformulate/program.ts";
import { BASIC, type Basis } from "../../simplex/basis.ts";
import { CertifiedSimplex, type LpOutcome } from "../../simplex/certified.ts";
import type { Meter } from "../lp.ts";
import { HighsBounder } from "./highs-bounder.ts";
import { RowTable } from "./row-table.ts";

const TOLERANCE = 1e-8;

/** The statuses of the columns, and those of the rows that are not basic, by key. */
export interface KeyedBasis {
  columns: Uint8Array;
  keys: number[];
  statuses: number[];
}

/** An LP whose bounds and whose infeasibility are confirmed from multipliers. HiGHS gets those where that fails. */
export class BoundingLp {
  readonly rows = new RowTable();
  private program!: Program;
  private readonly simplex = new CertifiedSimplex(TOLERANCE);
  private readonly fallback: HighsBounder;
  private readonly meter: Meter;

  constructor(highs: Highs, meter: Meter) {
    this.fallback = new HighsBounder(highs, meter);
    this.meter = meter;
  }

  dispose(): void {
    this.fallback.dispose();
  }

  /** Takes up the rows that the table now holds. */
  load(cost: Float64Array, basis?: KeyedBasis): void {
    const { rows } = this;
    const statuses = new Map<number, number>();
    if (basis) for (let k = 0; k < basis.keys.length; k++) statuses.set(basis.keys[k], basis.statuses[k]);
    this.meter.chargeLoad(rows.count + cost.length);
    const kept = new Uint8Array(rows.count);
    let count = 0;
    rows.keep((row) => {
      const status = statuses.get(rows.keys[row]) ?? BASIC;
      if (status === BASIC && rows.isRedundant(row)) return false;
      kept[count++] = status;
      return true;
    });
    this.program = rows.program(cost);
    this.simplex.load(this.program, basis && { columns: basis.columns, rows: kept.subarray(0, count) });
    this.fallback.resetReach();
  }

  /** Takes up the rows that have been added to the table. */
  takeNewRows(): void {
    this.program = this.rows.program(this.program.cost);
    this.simplex.load(this.program, this.simplex.basis());
  }

  /** With another objective, from the last basis. */
  solveFor(cost: Float64Array): LpOutcome {
    this.program.cost = cost;
    return this.solveEitherWay(Infinity, false);
  }

  /** It may stop early, at a point that is not optimal, once the bound passes the cutoff. */
  solve(cutoff: number): LpOutcome {
    return this.solveEitherWay(cutoff, true);
  }

  basis(): KeyedBasis {
    const { columns, rows } = this.simplex.basis();
    const basis: KeyedBasis = { columns: columns.slice(), keys: [], statuses: [] };
    for (let row = 0; row < rows.length; row++) {
      if (rows[row] === BASIC) continue;
      basis.keys.push(this.rows.keys[row]);
      basis.statuses.push(rows[row]);
    }
    return basis;
  }

  private solveEitherWay(cutoff: number, needsPoint: boolean): LpOutcome {
    const { program, simplex, fallback } = this;
    const before = simplex.iterations;
    const first = simplex.bound(cutoff);
    this.meter.chargeSimplex(this.rows.count + program.cost.length, simplex.iterations - before);
    if (first !== "failed") return first;
    if (program.rowLower.some((_, row) => isUnsatisfiable(this.rows, row))) return "infeasible";
    const outcome = fallback.solve(program, simplex.basis(), needsPoint);
    const basis = outcome === "failed" ? undefined : fallback.basis();
    simplex.startFrom(basis && fits(basis, program) ? basis : undefined);
    return outcome;
  }
}

function fits({ columns, rows }: Basis, { cost, rowLower }: Program): boolean {
  return columns.length === cost.length && rows.length === rowLower.length;
}

/** HiGHS gives no ray where a single row is at fault. */
function isUnsatisfiable(rows: RowTable, row: number): boolean {
  const misses = (sign: number, side: number) => rows.greatest(row, sign) < side - 1e-9 * (1 + Math.abs(side));
  return misses(1, rows.lower[row]) || misses(-1, -rows.upper[row]);
}
