import type { Disjunction } from "../../../model/model.ts";
import { deriveBounds } from "../../../reformulate/bounds.ts";
import type { Bounds } from "../../../reformulate/domain.ts";
import type { Reformulation } from "../../../reformulate/reformulate.ts";
import type { HighsOptions } from "../../highs/instance.ts";
import type { Lender } from "../../loans.ts";
import type { Basis } from "../../simplex/basis.ts";
import type { Context } from "../context.ts";
import { formulate } from "../formulate.ts";
import type { Answer } from "../lp/answer.ts";
import { polish } from "../polish.ts";
import { runMip, STRICT_OPTIONS } from "../run-mip.ts";
import { Brancher, type Remedy } from "./brancher.ts";
import { Chooser } from "./chooser.ts";
import { Frontier } from "./frontier.ts";
import { detached, type Node, type Split } from "./node.ts";
import type { Relaxation } from "./relaxation.ts";

/** The nodes that one dive may visit, for each whole variable. */
const LONGEST_DIVE = 3;
/** The simplex iterations that a node costs beside its own. */
const NODE_WORK = 10;
/** A tree that has grown this far is likely to grow as much again. */
const MANY_NODES = 300;
/** The parts of splits that may be tried out at first. Each node allows one more. */
const FIRST_TRIALS = 100;
/** The most that the bases of the waiting nodes may take. */
const MOST_BASIS_BYTES = 1e8;

export interface TreeOptions {
  /** The reformulation may lack points whose objective lies above this. */
  ceiling: number;
  /** Whether HiGHS gets the nodes in which no leftover disjunction is unmet, and with which options. */
  mip?: HighsOptions;
  /** Whether it is meant to go on to the proof. */
  isLong: boolean;
  lender?: Lender<Node>;
  /** Looks for any point of the model within the bounds. */
  findPoint(bounds: Bounds): Float64Array | "infeasible" | undefined;
}

/**
 * Branch and bound on the model's own disjunctions and whole variables. The reformulation only has to be a
 * relaxation: a term's rows enter the LP as they stand once it is selected, and every point is verified.
 */
export class Tree {
  private readonly context: Context;
  private readonly reformulation: Reformulation;
  private readonly options: TreeOptions;
  private readonly relaxation: Relaxation;
  private readonly brancher: Brancher;
  private readonly chooser: Chooser;
  /** The disjunctions that are branched on before anything else. */
  private readonly urgent: readonly Disjunction[];
  private readonly frontier: Frontier;
  /** The node that the LP was last solved for. */
  private solved: Node | undefined;
  private nodes = 0;
  /** The lowest bound of the nodes that were closed. */
  private closedBound: number;
  private hasLeaked = false;

  constructor(context: Context, reformulation: Reformulation, relaxation: Relaxation, options: TreeOptions) {
    const { model } = context;
    this.context = context;
    this.reformulation = reformulation;
    this.options = options;
    this.relaxation = relaxation;
    relaxation.looseRows = reformulation.looseRows;
    this.brancher = new Brancher(model, this.relaxation);
    this.chooser = new Chooser(relaxation, context.board);
    this.frontier = new Frontier(context.board, LONGEST_DIVE * this.brancher.wholeColumns.length, options.lender);
    const leftovers = reformulation.leftovers.map(({ disjunction }) => model.disjunctions[disjunction]);
    this.urgent = options.mip ? leftovers : model.disjunctions;
    this.closedBound = options.ceiling;
  }

  /** In simplex iterations. */
  get work(): number {
    return this.relaxation.lp.iterations + NODE_WORK * (this.nodes + this.chooser.trials);
  }

  /** Explores nodes until `shouldPause` says so. Returns true instead once none is left or the board is done. */
  run(shouldPause: () => boolean): boolean {
    while (!this.context.board.isDone() && this.step()) {
      this.publishBound(Infinity);
      if (shouldPause()) return false;
    }
    return true;
  }

  /**
   * Explores another lane's nodes for so much work, and returns nodes that cover what is left of them. The last one
   * stands for all that were closed. Undefined if one was closed without a proof, which is for their owner to meet.
   */
  runLoan(nodes: Node[], work: number): Node[] | undefined {
    const { frontier, context } = this;
    const until = this.work + work;
    frontier.drain();
    frontier.takeBack(nodes);
    this.closedBound = this.options.ceiling;
    while (this.work < until && !context.board.isDone()) if (!this.step()) break;
    const { cutoff } = context.board;
    const open = frontier.drain();
    const closed = open.reduce(
      (least, { bound }) => (bound < cutoff ? least : Math.min(least, bound)),
      this.closedBound,
    );
    if (closed < cutoff) return undefined;
    return [...open.filter(({ bound }) => bound < cutoff).map(detached), { bound: closed, depth: 0 }];
  }

  /** Returns false if no node is left. */
  private step(): boolean {
    const node = this.frontier.next();
    if (!node) return false;
    const splits = this.explore(node);
    node.start = undefined;
    if (!splits) this.closedBound = Math.min(this.closedBound, node.bound);
    this.frontier.follow(splits ? this.divide(node, splits) : []);
    return true;
  }

  /** Raises the node's bound, and returns how to divide it unless it is closed. */
  private explore(node: Node): Split[] | undefined {
    const { board } = this.context;
    if (node.bound >= board.cutoff) return undefined;
    if (++this.nodes === (this.options.isLong ? 2 : MANY_NODES)) this.relaxation.lp.expectManySolves();
    if (this.nodes === 2) this.relaxation.lp.expectShortSolves();
    if (!this.relaxation.moveTo(node)) return this.closeAsEmpty(node);
    if (node.start && (!node.branch || node.branch.parent !== this.solved)) this.relaxation.lp.startFrom(node.start);
    this.solved = node;
    // HiGHS solves the root LP anyway. It is needed here only if HiGHS leaves the root undecided.
    const isComplete = this.urgent.length + this.reformulation.looseRows.length === 0;
    if (this.options.mip && !node.branch && isComplete && this.brancher.wholeColumns.length > 0) {
      const remedy = this.handOver(node);
      if (node.bound >= board.cutoff) return undefined;
      if (remedy && remedy !== "enforced") return remedy;
    }
    for (let isFirst = true; ; isFirst = false) {
      const answer = this.relaxation.lp.solve(board.cutoff);
      if (isFirst && answer.kind === "optimal") this.chooser.learn(node, answer.bound);
      const remedy = this.judge(node, answer, false);
      if (remedy !== "enforced") return node.bound >= board.cutoff ? undefined : remedy;
    }
  }

  private divide(node: Node, splits: Split[]): Node[] {
    const { trials } = this.chooser;
    const mayTry =
      this.relaxation.lp.isNimble && this.context.board.objective < Infinity && trials < FIRST_TRIALS + this.nodes;
    const children = this.chooser.divide(node, splits, this.basisToKeep(), mayTry);
    if (this.chooser.trials > trials) this.solved = undefined;
    return children;
  }

  private judge(node: Node, answer: Answer, isCareful: boolean): Remedy {
    const { brancher, context } = this;
    if (answer.kind === "infeasible") return this.closeAsEmpty(node);
    if (answer.kind === "ray") return brancher.forRay(answer.ray) ?? this.followRay(node, answer.ray);
    if (answer.kind !== "optimal") return brancher.blindly();

    node.bound = Math.max(node.bound, answer.bound);
    if (node.bound >= context.board.cutoff) return undefined;
    const { point, reducedCosts } = answer;
    if (reducedCosts) this.limitByReducedCosts(node, answer.bound, reducedCosts);
    const unmet = this.forUnmet(point);
    if (unmet) return unmet;
    context.board.offer(brancher.withMetTerms(point));
    if (node.bound >= context.board.cutoff) return undefined;
    const fraction = brancher.forFractions(point);
    if (fraction) return this.handOver(node) ?? fraction;

    const remedy = brancher.forBrokenTerms(point);
    if (remedy) return remedy;
    polish(context, point);
    if (node.bound >= context.board.cutoff) return undefined;
    // The point is whole only within the tolerance, or the LP's tolerances have let it through.
    const leak = brancher.forFractions(point, 0);
    if (leak) return this.handOver(node) ?? leak;
    return isCareful ? brancher.blindly() : this.judge(node, this.relaxation.lp.solveWithCare(), true);
  }

  /** Each unit that a whole column moves off its bound raises the LP's bound by its reduced cost. */
  private limitByReducedCosts(node: Node, bound: number, reducedCosts: Float64Array): void {
    const { lower, upper } = this.relaxation.bounds;
    const { cutoff } = this.context.board;
    for (const column of this.brancher.wholeColumns) {
      const cost = reducedCosts[column];
      const steps = Math.floor((cutoff - bound) / Math.abs(cost));
      if (!(steps < upper[column] - lower[column])) continue;
      this.closedBound = Math.min(this.closedBound, bound + (steps + 1) * Math.abs(cost));
      const from = cost > 0 ? lower[column] : upper[column] - steps;
      node.limits ??= [];
      node.limits.push({ column, lower: from, upper: from + steps });
    }
  }

  private forUnmet(point: Float64Array): Remedy {
    return this.brancher.forUnmetDisjunctions(this.urgent, point) ?? this.brancher.forLooseRows(point);
  }

  /** Lets HiGHS solve the node, if this tree does that. Returns a remedy if its optimum turns out not to be a point of the model. */
  private handOver(node: Node): Remedy {
    const { context, brancher } = this;
    const options = this.options.mip;
    if (!options) return undefined;
    const bounds = node.branch ? deriveBounds(context.model, this.relaxation.bounds) : this.reformulation.bounds;
    if (!bounds) return this.closeAsEmpty(node);
    const reformulation = node.branch ? formulate(context.model, bounds) : this.reformulation;
    const strict = this.hasLeaked ? { ...options, ...STRICT_OPTIONS } : options;
    const { bound, point } = runMip(context, reformulation, strict, (rising) =>
      this.publishBound(Math.max(node.bound, rising)),
    );
    node.bound = Math.max(node.bound, bound);
    if (!point || node.bound >= context.board.cutoff) return undefined;
    const remedy = this.forUnmet(point) ?? brancher.forBrokenTerms(point);
    const leak = brancher.forFractions(point, 0);
    this.hasLeaked ||= !remedy || this.urgent.length === 0;
    return remedy ?? leak;
  }

  /** With rational data, a node that has an improving ray is unbounded if it has a point at all (Meyer 1974). */
  private followRay(node: Node, ray: Float64Array): undefined {
    const start = this.options.findPoint(this.relaxation.bounds);
    if (start === "infeasible") this.closeAsEmpty(node);
    else if (start) this.context.board.declareUnbounded(start, ray);
    return undefined;
  }

  /** From its parent's basis a node takes a few iterations, and from that of a distant node many times more. */
  private basisToKeep(): Basis | undefined {
    const { lp } = this.relaxation;
    const bytes = this.frontier.waiting * (400 + lp.program.cost.length + lp.program.rowLower.length);
    return bytes < MOST_BASIS_BYTES ? lp.basis() : undefined;
  }

  private closeAsEmpty(node: Node): undefined {
    node.bound = Infinity;
    return undefined;
  }

  private publishBound(ofPresentNode: number): void {
    this.context.board.raiseBound(Math.min(this.closedBound, this.frontier.bound, ofPresentNode));
  }
}
