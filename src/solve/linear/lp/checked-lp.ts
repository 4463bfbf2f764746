import { allowedGap } from "../../../model/tolerances.ts";
import { appendRows, compressRows, type LinearRow, type Program } from "../../../reformulate/program.ts";
import { disposing } from "../../highs/instance.ts";
import { Lp } from "../../highs/lp.ts";
import type { Basis } from "../../simplex/basis.ts";
import { CertifiedSimplex } from "../../simplex/certified.ts";
import type { Context } from "../context.ts";
import type { Answer } from "./answer.ts";
import { checkedRay, dualBound, provesInfeasible } from "./certificates.ts";
import { solveExactly, suitsExactSimplex } from "./exact-simplex.ts";

const USUAL_TOLERANCE = 1e-7;
const TIGHT_TOLERANCES = { primal_feasibility_tolerance: 1e-9, dual_feasibility_tolerance: 1e-10 };
/** Below this many entries, presolve costs more than it saves. */
const LEAST_PRESOLVED_ENTRIES = 20_000;
/** The share of a row's largest number that rounding in the data and in the reformulation may have cost. */
const DATA_ROUNDING = 1e-13;
/** With more rows and columns, HiGHS's solves, which skip zeros, make up for the cost of calling it. */
const LARGEST_SIMPLEX_SIZE = 6000;

/**
 * An LP whose answers are checked, be they HiGHS's or our own simplex solver's. Where no certificate holds, a small LP
 * is solved in exact arithmetic. A large one gets tighter tolerances and no presolve, and is taken at HiGHS's word.
 */
export class CheckedLp {
  /** The LP as it now stands. */
  program: Program;
  private readonly lp: Lp;
  private readonly context: Context;
  /** Once there is one, it gets each LP first. */
  private simplex: CertifiedSimplex | undefined;
  /** Once a large LP has needed the tight dual tolerance, it keeps it, and is not solved twice again. */
  private isTrusted = false;

  constructor(context: Context, program: Program) {
    const { cost, lower, upper, rowLower, rowUpper } = program;
    this.program = {
      ...program,
      cost: cost.slice(),
      lower: lower.slice(),
      upper: upper.slice(),
      rowLower: rowLower.slice(),
      rowUpper: rowUpper.slice(),
    };
    this.context = context;
    const presolve = program.columns.length < LEAST_PRESOLVED_ENTRIES ? "off" : "choose";
    this.lp = new Lp(context.highs, program, { presolve, ...context.settings.highs });
  }

  get iterations(): number {
    return this.lp.iterations + (this.simplex?.iterations ?? 0);
  }

  /** Whether a solve from a nearby basis costs little more than its iterations. */
  get isNimble(): boolean {
    return this.simplex !== undefined;
  }

  /** Takes over the bounds of the first columns. */
  setBounds(lower: Float64Array, upper: Float64Array): void {
    const changed = copyChanges(lower, upper, this.program.lower, this.program.upper);
    if (!this.simplex)
      this.lp.setColumnBounds(
        changed,
        changed.map((at) => lower[at]),
        changed.map((at) => upper[at]),
      );
  }

  setRowBounds(lower: Float64Array, upper: Float64Array): void {
    const changed = copyChanges(lower, upper, this.program.rowLower, this.program.rowUpper);
    if (!this.simplex)
      this.lp.setRowBounds(
        changed,
        changed.map((at) => lower[at]),
        changed.map((at) => upper[at]),
      );
  }

  /** Devex pricing takes a few more iterations than steepest edge, but much less time over many short solves. */
  expectShortSolves(): void {
    if (this.simplex) return;
    this.lp.instance.options.set({ simplex_dual_edge_weight_strategy: 1, ...this.context.settings.highs });
    // HiGHS reads this option only when its solver starts afresh.
    const basis = this.basis();
    this.lp.instance.clearSolver();
    if (basis) this.startFrom(basis);
  }

  /** Our own simplex solver takes a fraction of HiGHS's time for a node, once V8 has optimised it. */
  expectManySolves(): void {
    const { program } = this;
    if (this.simplex || !suitsOwnSimplex(program)) return;
    this.simplex = new CertifiedSimplex(TIGHT_TOLERANCES.primal_feasibility_tolerance);
    this.simplex.load(program, this.lp.basis());
  }

  basis(): Basis | undefined {
    return (this.simplex ?? this.lp).basis();
  }

  /** Another lane's basis may belong to another LP, and is then passed over. */
  startFrom(basis: Basis): void {
    if (basis.columns.length !== this.program.cost.length || basis.rows.length > this.program.rowLower.length) return;
    if (this.simplex) this.simplex.startFrom(basis);
    else this.lp.startFrom(basis, this.program.rowLower.length);
  }

  setCost(column: number, cost: number): void {
    this.program.cost[column] = cost;
    this.lp.setCosts([column], [cost]);
  }

  addRows(rows: LinearRow[]): void {
    this.program = appendRows(this.program, compressRows(rows));
    this.lp.addRows(rows);
    this.simplex?.load(this.program, this.simplex.basis());
  }

  /** Once its bound reaches the cutoff, it may stop at a point that is neither optimal nor feasible. */
  solve(cutoff = Infinity): Answer {
    const { simplex, lp } = this;
    const outcome = simplex?.bound(cutoff) ?? "failed";
    if (outcome !== "failed") return outcome === "infeasible" ? { kind: outcome } : { kind: "optimal", ...outcome };
    this.updateHighs();
    const answer = this.attempt(this.isTrusted);
    simplex?.startFrom(lp.basis() ?? simplex.basis());
    return answer.kind === "unknown" ? this.solveWithCare() : answer;
  }

  solveWithCare(): Answer {
    const { lp, program, context } = this;
    if (context.board.isDone()) return { kind: "unknown" };
    if (suitsExactSimplex(program)) {
      const answer = solveExactly(program, 0);
      return answer.kind === "infeasible" ? solveExactly(program, DATA_ROUNDING) : answer;
    }
    this.updateHighs();
    lp.instance.options.set({ ...TIGHT_TOLERANCES, presolve: "off" });
    let answer = this.attempt(true);
    lp.instance.options.set("primal_feasibility_tolerance", USUAL_TOLERANCE);
    // Data that disagree in the ninth digit are within the tolerance.
    if (answer.kind === "infeasible") answer = this.attempt(true);
    this.isTrusted = answer.kind !== "unknown";
    if (answer.kind === "unknown" && !context.board.isDone()) {
      lp.instance.options.set("dual_feasibility_tolerance", USUAL_TOLERANCE);
      lp.instance.clearSolver();
      answer = this.attempt(true);
    }
    return answer;
  }

  dispose(): void {
    this.lp.dispose();
  }

  /** While our own solver does the work, HiGHS hears of no bounds. */
  private updateHighs(): void {
    const { simplex, lp } = this;
    if (!simplex) return;
    const { lower, upper, rowLower, rowUpper } = this.program;
    lp.setColumnBounds([...lower.keys()], lower, upper);
    lp.setRowBounds([...rowLower.keys()], rowLower, rowUpper);
    lp.startFrom(simplex.basis(), rowLower.length);
  }

  private attempt(isTrusted: boolean): Answer {
    const { lp, program } = this;
    if (program.cost.length === 0) return { kind: "optimal", bound: program.constant, point: program.cost };
    const outcome = lp.solve(this.context.board.secondsLeft());
    if (outcome === "optimal") return this.optimum(isTrusted);
    if (outcome === "infeasible") {
      const multipliers = isTrusted ? undefined : lp.dualRay();
      if (isTrusted || (multipliers && provesInfeasible(program, multipliers))) return { kind: "infeasible" };
    } else if (outcome === "unbounded" || outcome === "infeasible-or-unbounded") {
      const direction = lp.primalRay();
      const ray = (direction && checkedRay(program, direction)) ?? (isTrusted ? this.searchRay() : undefined);
      if (ray) return { kind: "ray", ray };
    }
    return { kind: "unknown" };
  }

  private optimum(isTrusted: boolean): Answer {
    const { colValue: point, rowDual } = this.lp.solution();
    const objective = this.lp.objective();
    const { bound, reducedCosts } = dualBound(this.program, rowDual);
    const isConfirmed = objective - bound <= allowedGap(objective, { gap: 0, absoluteGap: 0 }) / 2;
    if (isConfirmed || bound >= this.context.board.cutoff) return { kind: "optimal", bound, point, reducedCosts };
    return isTrusted ? { kind: "optimal", bound: objective, point } : { kind: "unknown" };
  }

  /** Minimises over the directions that no row or bound stops, within the unit box. */
  private searchRay(): Float64Array | undefined {
    const { program, context } = this;
    const toCone = (open: number) => (bound: number) => (Number.isFinite(bound) ? 0 : open);
    const cone = {
      ...program,
      lower: program.lower.map(toCone(-1)),
      upper: program.upper.map(toCone(1)),
      rowLower: program.rowLower.map(toCone(-Infinity)),
      rowUpper: program.rowUpper.map(toCone(Infinity)),
    };
    return disposing(new Lp(context.highs, cone, TIGHT_TOLERANCES), (lp) =>
      lp.solve(context.board.secondsLeft()) === "optimal" ? checkedRay(program, lp.solution().colValue) : undefined,
    );
  }
}

export function suitsOwnSimplex({ cost, rowLower }: Program): boolean {
  return cost.length + rowLower.length <= LARGEST_SIMPLEX_SIZE;
}

/** Copies two lists onto two others, and returns the places that changed. */
function copyChanges(lower: Float64Array, upper: Float64Array, toLower: Float64Array, toUpper: Float64Array): number[] {
  const changed: number[] = [];
  for (let at = 0; at < lower.length; at++) {
    if (lower[at] === toLower[at] && upper[at] === toUpper[at]) continue;
    changed.push(at);
    toLower[at] = lower[at];
    toUpper[at] = upper[at];
  }
  return changed;
}
