import type { Highs } from "highs";
import type { Box, Interval } from "../../../model/interval.ts";
import type { LinearForm } from "../../../model/model.ts";
import { appendRows, compressRows, type Program } from "../../../reformulate/program.ts";
import { BASIC, type Basis } from "../../simplex/basis.ts";
import { CertifiedSimplex, type LpOutcome } from "../../simplex/certified.ts";
import type { Bounds } from "../lift/problem.ts";
import { type Meter, programOf } from "../lp.ts";
import { HighsBounder } from "./highs-bounder.ts";
import { greatest, type LpRow } from "./row-builder.ts";

const TOLERANCE = 1e-8;

/** The statuses of the columns, and those of the rows that are not basic, by key. */
export interface KeyedBasis {
  columns: Uint8Array;
  keys: number[];
  statuses: number[];
}

/** An LP whose bounds and whose infeasibility are confirmed from multipliers. HiGHS gets those where that fails. */
export class BoundingLp {
  rows: LpRow[] = [];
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

  load(rows: LpRow[], bounds: Bounds, cost: Float64Array, basis?: KeyedBasis): void {
    const statuses = new Map<number, number>();
    basis?.keys.forEach((key, k) => {
      statuses.set(key, basis.statuses[k]);
    });
    this.rows = rows.filter((row) => statuses.has(row.key) || !isRedundant(row, bounds));
    this.program = programOf(this.rows, bounds, cost);
    this.fallback.resetReach();
    const rowStatuses = new Uint8Array(this.rows.length);
    for (let row = 0; row < rowStatuses.length; row++) rowStatuses[row] = statuses.get(this.rows[row].key) ?? BASIC;
    this.simplex.load(this.program, basis && { columns: basis.columns, rows: rowStatuses });
    this.meter.chargeLoad(rows.length + cost.length);
  }

  addRows(rows: LpRow[]): void {
    this.rows = this.rows.concat(rows);
    this.program = appendRows(this.program, compressRows(rows));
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
      basis.keys.push(this.rows[row].key);
      basis.statuses.push(rows[row]);
    }
    return basis;
  }

  private solveEitherWay(cutoff: number, needsPoint: boolean): LpOutcome {
    const { program, simplex, fallback } = this;
    const before = simplex.iterations;
    const first = simplex.bound(cutoff);
    this.meter.chargeSimplex(this.rows.length + program.cost.length, simplex.iterations - before);
    if (first !== "failed") return first;
    if (this.rows.some((row) => isUnsatisfiable(row, program))) return "infeasible";
    const outcome = fallback.solve(program, simplex.basis(), needsPoint);
    const basis = outcome === "failed" ? undefined : fallback.basis();
    simplex.startFrom(basis && fits(basis, program) ? basis : undefined);
    return outcome;
  }
}

function fits({ columns, rows }: Basis, { cost, rowLower }: Program): boolean {
  return columns.length === cost.length && rows.length === rowLower.length;
}

export function isRedundant(row: LinearForm & Interval, bounds: Box): boolean {
  if (row.upper < Infinity && greatest(row, 1, bounds) > row.upper) return false;
  return row.lower === -Infinity || greatest(row, -1, bounds) <= -row.lower;
}

/** HiGHS gives no ray where a single row is at fault. */
function isUnsatisfiable(row: LpRow, box: Box): boolean {
  const misses = (sign: number, side: number) => greatest(row, sign, box) < side - 1e-9 * (1 + Math.abs(side));
  return misses(1, row.lower) || misses(-1, -row.upper);
}
