import type { Highs } from "highs";
import type { Board } from "../board.ts";
import { Debtor, Lender } from "../loans.ts";
import type { Task } from "../task.ts";
import { objectiveStep } from "./lift/objective-step.ts";
import type { Problem } from "./lift/problem.ts";
import { PointFinder } from "./local/point-finder.ts";
import { Meter } from "./lp.ts";
import { BoundingLp } from "./relax/bounding-lp.ts";
import type { Node } from "./tree/brancher.ts";

/** What all the methods and subproblems on one thread share. */
export class Lane {
  readonly task: Task;
  readonly board: Board;
  readonly highs: Highs;
  readonly meter = new Meter();
  readonly lp: BoundingLp;
  readonly points: PointFinder;
  /** In a race, the first lane lends boxes to the others. All lift the model alike, so a box and its cuts mean the same in each. */
  readonly lender: Lender<Node> | undefined;
  readonly debtor: Debtor<Node> | undefined;
  /** Spent on optimising bounds, in all subproblems. */
  tighteningWork = 0;
  private readonly step: number;
  private seed: number;

  constructor(task: Task, highs: Highs, problem: Problem) {
    this.task = task;
    this.board = task.board;
    this.highs = highs;
    this.lp = new BoundingLp(highs, this.meter);
    this.points = new PointFinder(highs, problem, task.board, Math.min(1e-5, task.settings.gap / 20) + 1e-10);
    if (task.lane > 0) this.debtor = new Debtor(task);
    else if (task.lanes > 1) this.lender = new Lender(task);
    this.step = objectiveStep(problem);
    this.seed = 12345 + 1000 * task.lane;
  }

  dispose(): void {
    this.lp.dispose();
    this.points.dispose();
    this.lender?.dispose();
    this.debtor?.dispose();
  }

  /** All the effort so far, as the meters count it. */
  get work(): number {
    return this.meter.spent + this.points.meter.spent;
  }

  /** Points at or above this are of no interest. */
  cutoff(objective = this.board.objective): number {
    return Math.min(this.board.cutoffFor(objective), this.nextValueBelow(objective));
  }

  /** States that every point below the cutoff has at least this objective. */
  claim(bound: number): void {
    const { objective } = this.board;
    const valid = Math.min(bound, this.cutoff(objective));
    this.board.raiseBound(this.step > 0 && valid >= this.nextValueBelow(objective) ? objective : valid);
  }

  /** In [0, 1), the same sequence on every run (Park and Miller). */
  random(): number {
    this.seed = (this.seed * 48271) % 2147483647;
    return this.seed / 2147483647;
  }

  private nextValueBelow(objective: number): number {
    return this.step > 0 ? objective - 0.99 * this.step : objective;
  }
}
