import type { LpOutcome, LpSolution } from "../../simplex/certified.ts";
import { optimiseBounds } from "../bounds/optimise-bounds.ts";
import { argumentsOf, type Bounds, copyOf, rangeOf } from "../lift/problem.ts";
import type { Workspace } from "../workspace.ts";
import { Brancher, enter, type Node } from "./brancher.ts";
import { Divider, type Division, type Faults } from "./divider.ts";
import { isDivisible } from "./splits.ts";

const MOST_ROUNDS = 60;
const MOST_ROOT_PASSES = 10;
/** Where branching follows anyway, a relative violation below this gets no cut. */
const CUT_TOLERANCE = 1e-3;
/** Below the root, bounds are optimised at every so many levels, within this share of all work. */
const TIGHTENING_LEVELS = 4;
const TIGHTENING_SHARE = 0.2;
/** A box is bounded again once its atoms' ranges have shrunk by this share on average. */
const SHRINKAGE = 0.25;
const ROOT_SHRINKAGE = 0.05;

/** Bounds one box of the tree, looks for points in it, and has it divided. */
export class Explorer {
  private readonly workspace: Workspace;
  private readonly brancher: Brancher;
  private readonly divider: Divider;
  private tighteningWork = 0;
  private rootPasses = 0;

  constructor(workspace: Workspace) {
    this.workspace = workspace;
    this.brancher = new Brancher(workspace);
    this.divider = new Divider(workspace, this.brancher);
  }

  explore(node: Node): Division {
    const { workspace, divider } = this;
    const { domain, nodeLp, lane } = workspace;
    const depth = node.parent.depth + (node.part ? 1 : 0);
    const solution = this.bound(node, depth);
    if (solution === "infeasible") return [];
    if (solution === "failed")
      return divider.divideBlindly({ ...node.parent, box: copyOf(domain), bound: node.bound, depth });

    const bound = Math.max(node.bound, solution.bound);
    if (bound < lane.cutoff()) this.lookForPoint(divider.faultsOf(solution.point), depth, bound);
    if (bound >= lane.cutoff()) return [];
    const start = nodeLp.warmStart();
    const before = copyOf(domain);
    if (!this.tightenByReducedCosts(solution) || !this.tightenByLp(solution, depth)) return [];
    const parent = { box: copyOf(domain), start, bound, depth };
    if (depth === 0) [workspace.root, workspace.rootStart] = [parent.box, start];
    return this.isWorthRepeating(before, solution.point, depth)
      ? [{ parent, bound }]
      : divider.divide(parent, solution.point);
  }

  private bound({ parent, part }: Node, depth: number): LpOutcome {
    const { domain, nodeLp, lane } = this.workspace;
    let outcome: LpOutcome = "infeasible";
    if (enter(domain, parent.box, part, lane.cutoff())) {
      nodeLp.load(domain, parent.start);
      outcome = nodeLp.solve(lane.cutoff());
    }
    if (part && outcome !== "failed")
      this.brancher.learn(parent, part, outcome === "infeasible" ? Infinity : outcome.bound);
    return typeof outcome === "string" ? outcome : this.cutRounds(outcome, depth);
  }

  /** Cuts while that pays: to the end where nothing else can close the box, and briefly where branching follows. */
  private cutRounds(first: LpSolution, depth: number): LpOutcome {
    const { nodeLp, lane } = this.workspace;
    let solution = first;
    let gain = Infinity;
    let slowRounds = 0;
    for (let round = 0; round < MOST_ROUNDS && solution.bound < lane.cutoff() && !lane.board.isDone(); round++) {
      const faults = this.divider.faultsOf(solution.point);
      const mustCut = faults.splits.length === 0 && faults.nonconvex.length === 0;
      const size = Math.abs(solution.bound) + 1e-3;
      if (mustCut && gain < 1e-4 * size && round % 2 === 1) this.lookForPoint(faults, depth, solution.bound);
      const hasHadEnough = depth === 0 ? slowRounds >= 3 : !faults.needsCuts || slowRounds >= 1;
      if (solution.bound >= lane.cutoff()) break;
      const tolerance = mustCut ? 1e-9 : Math.min(CUT_TOLERANCE, (0.01 * (lane.cutoff() - solution.bound)) / size);
      if (!mustCut && hasHadEnough) {
        nodeLp.collectCuts(solution.point, tolerance);
        break;
      }
      if (!nodeLp.separate(solution.point, tolerance, mustCut)) break;
      const next = nodeLp.solve(lane.cutoff());
      if (typeof next === "string") return next;
      gain = next.bound - solution.bound;
      slowRounds =
        gain > (depth === 0 ? 0.003 : 0.05) * Math.min(lane.cutoff() - solution.bound, size) ? 0 : slowRounds + 1;
      solution = next;
    }
    return solution;
  }

  private lookForPoint({ point, splits, nonconvex }: Faults, depth: number, bound: number): void {
    const { lane, demands } = this.workspace;
    const { board, points } = lane;
    const isWhole = splits.length === 0;
    const attempts = points.attemptsAt(point);
    // Only a local solve can find the ray that proves the model unbounded.
    if (bound === -Infinity && attempts === 0) points.searchFrom(point, 0.2);
    if (isWhole && points.offer(point)) return;
    if (isWhole && nonconvex.length === 0 && attempts < 3) {
      // The point is nearly optimal for its box, and only has to be made feasible.
      points.searchFrom(point, attempts === 0 ? 0 : 0.02);
      return;
    }
    if (isWhole && nonconvex.length === 0 && board.offer(point)) return;
    if (demands.isConvex && attempts > 0) return;
    const share = (board.objective === Infinity ? 0.3 : 0.03) + points.successRate;
    const allowance =
      share * (isWhole ? 1 : 0.3) * (attempts === 0 ? 2 : 1) * (lane.meter.spent + (depth === 0 ? 5e4 : 0));
    if (points.workForTree < allowance) points.searchForTree(point);
  }

  /** Moving a column off its bound raises the dual bound by its reduced cost for each unit. */
  private tightenByReducedCosts({ bound, reducedCosts }: LpSolution): boolean {
    const { domain, nodeLp, lane } = this.workspace;
    const { lower, upper } = nodeLp.embedding.bounds;
    const room = lane.cutoff() - bound;
    for (let column = 0; column < reducedCosts.length && room < Infinity; column++) {
      const reduced = reducedCosts[column];
      if (Math.abs(reduced) < 1e-9 || !nodeLp.embedding.isItself(column)) continue;
      if (reduced > 0) domain.tighten(column, -Infinity, lower[column] + room / reduced);
      else domain.tighten(column, upper[column] + room / reduced, Infinity);
    }
    domain.limitObjective(lane.cutoff());
    return domain.propagate();
  }

  private tightenByLp({ point }: LpSolution, depth: number): boolean {
    const { workspace } = this;
    const { lane } = workspace;
    const isDue =
      depth === 0
        ? this.tighteningWork < 1e6
        : depth % TIGHTENING_LEVELS === 0 && lane.tighteningWork < TIGHTENING_SHARE * lane.work;
    if (workspace.demands.isConvex || !isDue) return true;
    const before = lane.work;
    const isFeasible = optimiseBounds(workspace, point, 1e6);
    this.tighteningWork += lane.work - before;
    lane.tighteningWork += lane.work - before;
    return isFeasible;
  }

  /** Whether the box has shrunk so much since its LP was solved that the LP's point says little about it. */
  private isWorthRepeating(before: Bounds, point: Float64Array, depth: number): boolean {
    const { domain, problem, demands } = this.workspace;
    const isOutside = (column: number) =>
      point[column] < domain.lower[column] - 1e-6 || point[column] > domain.upper[column] + 1e-6;
    const hasMoved = (column: number) =>
      before.lower[column] < domain.lower[column] || before.upper[column] > domain.upper[column];
    if (problem.discrete.some((column) => isOutside(column) && hasMoved(column))) return true;
    if (demands.isConvex || (depth === 0 && this.rootPasses++ >= MOST_ROOT_PASSES)) return false;
    const shrinkages = demands.atoms.flatMap(({ atom }) =>
      argumentsOf(atom).flatMap((column) => {
        const [old, now] = [before.upper[column] - before.lower[column], domain.upper[column] - domain.lower[column]];
        return isDivisible(rangeOf(before, column)) && now < Infinity ? [1 - now / old] : [];
      }),
    );
    return shrinkages.reduce((a, b) => a + b, 0) > (depth === 0 ? ROOT_SHRINKAGE : SHRINKAGE) * shrinkages.length;
  }
}
