import { objectiveValue } from "../../../model/verify.ts";
import type { Program } from "../../../reformulate/program.ts";
import { now } from "../../board.ts";
import type { HighsOptions, Outcome } from "../../highs/instance.ts";
import { solveMip } from "../../highs/mip.ts";
import { type Constraint, exactPoint, fillReplaced } from "../lift/problem.ts";
import type { Embedding } from "../relax/embedding.ts";
import { isConvexSide } from "../relax/estimators.ts";
import { Relaxation } from "../relax/relaxation.ts";
import { RowTable } from "../relax/row-table.ts";
import { blame } from "../tree/blame.ts";
import type { Workspace } from "../workspace.ts";
import { Partition } from "./pieces.ts";

/** HiGHS's MIP bounds cannot be checked, so a row whose entries differ by more than this is left out. */
const WIDEST_SPREAD = 1e8;
/** Tangents to each convex function in the first round. */
const SEED_CUTS = 8;
const FIRST_REPORTS = 600;
/** How long a round goes on once it holds a point that the model rejects. */
const GRACE_REPORTS = 300;
/** In a race, a round that still trails the tree's bound after this long, times its number, gives way. */
const TRIAL_MS = 500;

interface Run {
  /** The points that HiGHS found, the best last. */
  points: Float64Array[];
  outcome: Outcome;
  /** How often HiGHS reported a finite bound, which it does about once for each node. */
  reports: number;
}

/**
 * Outer approximation. HiGHS solves the relaxation as a MIP. Each point that it finds fixes the choices for a local
 * solve, and both points give cuts. Where cuts cannot remove a point, the ranges of its atoms are divided into pieces.
 */
export class Master {
  /** Whether a further round would only repeat the last. */
  isExhausted = false;
  /** Whether no other method had a better bound when the last round ended. */
  isAhead = true;
  private readonly workspace: Workspace;
  private readonly partition: Partition;
  private readonly pool = new Map<string, Constraint>();
  private rounds = 0;
  private bound = -Infinity;
  private reports = 0;

  constructor(workspace: Workspace) {
    this.workspace = workspace;
    this.partition = new Partition(workspace.problem, workspace.demands.atoms);
  }

  /** One MIP. Each may take more nodes than all before it. */
  runRound(): void {
    const { workspace } = this;
    const { lane, root } = workspace;
    if (this.rounds++ === 0)
      this.collect(workspace.relaxation.seedCuts(root, SEED_CUTS).map(({ constraint }) => constraint));
    this.collect(workspace.rootStart.cuts.map(({ constraint }) => constraint));
    const best = lane.board.point();
    if (best) this.cutAt(best);
    const { program, embedding } = this.build();
    const before = lane.cutoff();
    let run = this.solve(program, {});
    // HiGHS's presolve has been seen to call feasible models infeasible.
    if (run.outcome === "infeasible" && run.reports === 0) run = this.solve(program, { presolve: "off" });
    if (run.outcome === "infeasible") this.claim(before);
    const hasLearnt = this.learn(run.points, embedding);
    this.isAhead = this.bound >= lane.board.bound;
    this.isExhausted = run.outcome !== "stopped" && !hasLearnt && lane.cutoff() === before;
  }

  private claim(bound: number): void {
    this.bound = Math.max(this.bound, bound);
    this.workspace.lane.claim(bound);
  }

  private build(): { program: Program; embedding: Embedding } {
    const { problem, box } = this.partition.extend(this.workspace.root);
    const relaxation = new Relaxation(problem, this.workspace.demands);
    const rows = new RowTable();
    const embedding = relaxation.build(
      rows,
      box,
      [...this.pool.values()].map((cut) => relaxation.keyed(cut)),
    );
    const integrality = new Int32Array(problem.columns.length);
    for (const column of problem.discrete) integrality[column] = 1;
    rows.keep((row) => spreadOf(rows.row(row).coefficients) <= WIDEST_SPREAD && !rows.isRedundant(row));
    const { constant } = problem.model.objective;
    return { program: { ...rows.program(relaxation.cost), constant, integrality }, embedding };
  }

  private solve(program: Program, options: HighsOptions): Run {
    const { lane } = this.workspace;
    const { board, task } = lane;
    const cutoff = lane.cutoff();
    const points: Float64Array[] = [];
    const mostReports = FIRST_REPORTS + (this.isAhead ? 4 : 1) * this.reports;
    const trialEnd = task.lanes > 1 ? now() + TRIAL_MS * this.rounds : Infinity;
    let [reports, lowest, stopAt] = [0, Infinity, Infinity];
    const { outcome, bound } = solveMip(lane.highs, program, {
      options: {
        mip_allow_restart: false,
        mip_heuristic_run_feasibility_jump: cutoff === Infinity,
        mip_heuristic_run_root_reduced_cost: false,
        random_seed: this.rounds,
        ...task.settings.highs,
        ...options,
        mip_rel_gap: task.settings.gap / 2,
        mip_abs_gap: 1e-7,
        objective_bound: Math.min(cutoff, Number.MAX_VALUE),
      },
      seconds: board.secondsLeft(),
      onPoint: (found) => {
        const point = found.slice();
        fillReplaced(this.workspace.problem, point);
        points.push(point);
        lowest = objectiveValue(this.workspace.problem.model, point);
        this.complete(point);
      },
      onBound: (bound) => {
        if (Number.isFinite(bound)) {
          reports++;
          this.claim(Math.min(bound, cutoff));
        }
        // While HiGHS holds a point below the cutoff that is not the model's, this round can prove nothing.
        stopAt = lowest >= lane.cutoff() ? Infinity : Math.min(stopAt, 2 * reports + GRACE_REPORTS + this.reports / 4);
        const isOutrun = now() > trialEnd && this.bound < board.bound && board.objective < Infinity;
        return board.isDone() || isOutrun || reports > Math.min(stopAt, mostReports);
      },
    });
    if (outcome === "optimal") this.claim(Math.min(bound, cutoff));
    this.reports += reports;
    lane.meter.spent += 5e4 + (program.cost.length + program.rowLower.length) * (500 + 4 * reports);
    return { points, outcome, reports };
  }

  /** The subproblem of the point's choices. Where it gets stuck, cuts there tell the master why. */
  private complete(point: Float64Array): void {
    const { workspace } = this;
    if (workspace.lane.points.offer(point) && workspace.demands.isConvex) return;
    if (workspace.lane.points.attemptsAt(point) > 2) return;
    const found = workspace.lane.points.searchFrom(point, 0.1);
    if (found) this.cutAt(found.point);
  }

  private cutAt(levels: Float64Array): void {
    const { problem, root, relaxation } = this.workspace;
    this.collect(relaxation.cutsAt(root, exactPoint(problem, levels)));
  }

  /** Returns whether the best of the points is now cut off. */
  private learn(points: Float64Array[], embedding: Embedding): boolean {
    const { problem, root, relaxation, demands } = this.workspace;
    let isCutOff = false;
    for (const point of points) isCutOff = this.collect(relaxation.separate(root, embedding.view(point), 1e-8));
    const best = points.at(-1);
    if (!best) return false;
    const view = embedding.view(best);
    const culprits = blame(problem, best, view).culprits.filter(({ share }) => share > 1e-7);
    const nonconvex = culprits.filter(({ atom, side }) => demands.has(atom, side) && !isConvexSide(atom, side, root));
    return (
      this.partition.refine(
        nonconvex.map(({ atom }) => atom),
        root,
        view,
      ) || isCutOff
    );
  }

  /** Returns whether any of the cuts is new. */
  private collect(cuts: Constraint[]): boolean {
    const before = this.pool.size;
    for (const cut of cuts) {
      const key = `${cut.columns} ${cut.coefficients.map((value) => value.toPrecision(4))}`;
      if (!this.pool.has(key)) this.pool.set(key, cut);
    }
    return this.pool.size > before;
  }
}

function spreadOf(coefficients: number[]): number {
  const sizes = coefficients.map(Math.abs);
  return sizes.reduce((a, b) => Math.max(a, b), 0) / sizes.reduce((a, b) => Math.min(a, b), Infinity);
}
