import type { Program } from "../../reformulate/program.ts";
import { AT_LOWER, BASIC, type Basis } from "./basis.ts";
import { DualSimplex } from "./dual.ts";
import { PrimalSimplex } from "./primal.ts";
import type { Capacity } from "./scaled-lp.ts";
import type { SparseVector } from "./sparse.ts";
import { Tableau } from "./tableau.ts";

/** `failed` stands for all else: an unbounded LP, a stall, or numbers that are too hard. */
export type Verdict = "optimal" | "infeasible" | "cut-off" | "failed";

/** A solve fails after this many fresh starts that its numbers have forced. */
const MOST_SETBACKS = 8;
/** Lifts the errors of the duals clear of what the factors drop as noise. */
const MAGNIFICATION = 2 ** 20;
/** Room for the next LP to be larger. */
const HEADROOM = 1.5;

/**
 * A simplex solver for the many small, similar LPs of a tree, where a call to HiGHS costs more than its iterations.
 * Nothing that it says is to be believed unchecked: its duals and its ray are there to be tested as certificates.
 */
export class Simplex {
  private readonly tolerance: number;
  protected program!: Program;
  private capacity: Capacity = { rows: 0, variables: 0, entries: 0 };
  private tableau = new Tableau(this.capacity);
  private dual = new DualSimplex(this.tableau);
  private primal = new PrimalSimplex(this.tableau);
  private isFactorised = false;

  /** `tolerance` is how far a point may miss a row or a bound. */
  constructor(tolerance: number) {
    this.tolerance = tolerance;
  }

  /** Of all solves so far. */
  get iterations(): number {
    return this.tableau.iterations;
  }

  /** The program's matrix, which names no column twice in a row, must stay as it is. Its bounds and costs are read at each solve. */
  load(program: Program, basis?: Basis): void {
    this.program = program;
    this.reserve(program);
    this.tableau.lp.readMatrix(program, this.tolerance);
    this.startFrom(basis);
  }

  /** Rows that the basis does not know are basic. It need not be regular, or have the right size. */
  startFrom(basis: Basis | undefined): void {
    const { statuses, lp } = this.tableau;
    statuses.fill(AT_LOWER, 0, lp.columnCount).fill(BASIC, lp.columnCount, lp.variableCount);
    if (basis) {
      statuses.set(basis.columns);
      statuses.set(basis.rows, lp.columnCount);
    }
    this.dual.forgetWeights();
    this.isFactorised = false;
  }

  basis(): Basis {
    const { statuses, lp } = this.tableau;
    const all = statuses.slice(0, lp.variableCount);
    return { columns: all.subarray(0, lp.columnCount), rows: all.subarray(lp.columnCount) };
  }

  /** It may stop once the objective is known to lie above the cutoff. */
  solve(cutoff = Infinity): Verdict {
    const { tableau, dual, program } = this;
    const { lp } = tableau;
    if (!lp.readBounds(program)) return "failed";
    this.restoreCosts();
    const limit = tableau.iterations + 500 + 5 * lp.variableCount;
    for (let setbacks = 0; setbacks < MOST_SETBACKS && tableau.iterations < limit && this.refresh(); ) {
      const isDualFeasible = tableau.isDualFeasible();
      if (!isDualFeasible) tableau.computeLevels();
      const isPrimal = !isDualFeasible && tableau.isPrimalFeasible();
      if (!isPrimal) {
        dual.makeFeasible();
        tableau.computeLevels();
      }
      const ending = isPrimal ? this.primal.run() : dual.run((cutoff - program.constant) / lp.costUnit);
      if (ending === "unbounded") return "failed";
      if (ending === "infeasible") return ending;
      if (ending === "cut-off") {
        tableau.computeReducedCosts();
        return ending;
      }
      if (ending === "worn" || ending === "unsound") this.isFactorised = false;
      else if (this.isOptimal()) return "optimal";
      if (isPrimal) dual.forgetWeights();
      if (ending !== "worn") setbacks++;
    }
    return "failed";
  }

  /** This and the next two are for after `optimal` or `cut-off`. */
  objective(): number {
    return this.program.constant + this.tableau.objective() * this.tableau.lp.costUnit;
  }

  point(): Float64Array {
    const { levels, lp } = this.tableau;
    const point = new Float64Array(lp.columnCount);
    for (let column = 0; column < point.length; column++) point[column] = levels[column] * lp.units[column];
    return point;
  }

  /** A dual is positive at a row's lower bound, and negative at its upper one. */
  duals(): Float64Array {
    const { tableau } = this;
    const duals = this.weighRows(tableau.duals, tableau.lp.costUnit);
    return this.weighRows(tableau.dualErrors(MAGNIFICATION), tableau.lp.costUnit / MAGNIFICATION, duals);
  }

  /** After `infeasible`: weights on the rows that add up to a contradiction, signed like duals. */
  ray(): Float64Array {
    return this.weighRows(this.tableau.inverseRow, this.dual.raySign);
  }

  /** Adds a multiple of scaled weights to weights on the program's rows. */
  private weighRows(scaled: SparseVector, multiple: number, weights = new Float64Array(this.tableau.lp.rowCount)) {
    const { units, columnCount } = this.tableau.lp;
    const { count, places, values } = scaled;
    for (let k = 0; k < count; k++)
      weights[places[k]] += (multiple * values[places[k]]) / units[columnCount + places[k]];
    return weights;
  }

  private restoreCosts(): void {
    this.tableau.lp.readCosts(this.program);
    this.dual.hasShifted = false;
  }

  private refresh(): boolean {
    const { tableau } = this;
    this.isFactorised ||= tableau.factorise();
    if (!this.isFactorised) return false;
    tableau.placeAll();
    tableau.computeReducedCosts();
    return true;
  }

  /** With the true costs, and without the errors that the updates have gathered. */
  private isOptimal(): boolean {
    const { tableau } = this;
    this.restoreCosts();
    tableau.computeLevels();
    tableau.computeReducedCosts();
    return tableau.isPrimalFeasible() && tableau.isDualFeasible() && Number.isFinite(tableau.objective());
  }

  private reserve({ cost, rowLower: { length: rows }, columns }: Program): void {
    const { capacity, iterations } = this;
    const [variables, entries] = [cost.length + rows, columns.length + rows];
    if (rows <= capacity.rows && variables <= capacity.variables && entries <= capacity.entries) return;
    const grown = (needed: number, present: number) => Math.max(present, Math.ceil(HEADROOM * needed));
    this.capacity = {
      rows: grown(rows, capacity.rows),
      variables: grown(variables, capacity.variables),
      entries: grown(entries, capacity.entries),
    };
    this.tableau = new Tableau(this.capacity);
    this.tableau.iterations = iterations;
    this.dual = new DualSimplex(this.tableau);
    this.primal = new PrimalSimplex(this.tableau);
  }
}
