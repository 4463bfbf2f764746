import { clamp, middle } from "../curves.ts";
import { copyOf, rangeOf } from "../lift/problem.ts";
import type { Explorer } from "../tree/explorer.ts";
import { Tree } from "../tree/tree.ts";
import type { Workspace } from "../workspace.ts";
import { Neighbourhoods } from "./neighbourhoods.ts";

/** About this many nodes are spent on a neighbourhood. */
const NEIGHBOURHOOD_NODES = 400;
/** With so few discrete variables, flipping each once is worth its work, however little the first flips have found. */
const FEW_FLIPS = 16;

interface Move {
  make(best: Float64Array): void;
  work: number;
  successes: number;
}

/** Looks for better points near the best one. It proves nothing, but every gain shrinks the tree. */
export class Improver {
  private work = 0;
  /** The work done since the last success. */
  private workInVain = 0;
  private readonly workspace: Workspace;
  private readonly explorer: Explorer;
  private readonly neighbourhoods: Neighbourhoods;
  private readonly moves: Move[];
  /** The share of the discrete variables that a neighbourhood frees. */
  private freedShare = 0.25;
  private flips = 0;
  private readonly dueFlips: number;

  constructor(workspace: Workspace, explorer: Explorer) {
    this.workspace = workspace;
    this.explorer = explorer;
    this.neighbourhoods = new Neighbourhoods(workspace.problem.model);
    const { discrete, model } = workspace.problem;
    const isRugged = !workspace.demands.isConvex && discrete.length < model.variables.length - 1;
    this.dueFlips = isRugged && discrete.length <= FEW_FLIPS && workspace.lane.task.lane > 0 ? discrete.length : 0;
    const makers: [boolean, Move["make"]][] = [
      [isRugged && discrete.length > 0, (best) => this.flip(best)],
      [discrete.length >= 12, (best) => this.searchNeighbourhood(best)],
      [isRugged, (best) => this.restart(best)],
    ];
    this.moves = makers.filter(([applies]) => applies).map(([, make]) => ({ make, work: 0, successes: 0 }));
  }

  get hasMoves(): boolean {
    return this.moves.length > 0;
  }

  /** From 1 down to 0, as its work stays without success. */
  get freshness(): number {
    return this.flips < this.dueFlips ? 1 : 1 / (1 + this.workInVain / (3e5 + 0.3 * (this.work - this.workInVain)));
  }

  /** Makes the move that has had the least work for its successes. */
  step(): void {
    const { lane, problem } = this.workspace;
    const burden = ({ work, successes }: Move) => work / (1 + successes);
    const move = this.moves.reduce((a, b) => (burden(b) < burden(a) ? b : a));
    const [workBefore, cutoffBefore] = [lane.work, lane.cutoff()];
    const best = lane.board.point();
    // The board's points lack the auxiliary binaries of the propositions.
    if (best) move.make(Float64Array.from(problem.model.variables, (_, column) => best[column] ?? Number.NaN));
    else this.restart(this.randomPoint());
    lane.meter.spent += 100;
    const spent = lane.work - workBefore;
    const isSuccess = lane.board.objective < cutoffBefore;
    move.work += spent;
    move.successes += Number(isSuccess);
    this.work += spent;
    this.workInVain = isSuccess ? 0 : this.workInVain + spent;
  }

  /** Fixes most discrete variables at their best values, and searches the rest with a small tree. */
  private searchNeighbourhood(best: Float64Array): void {
    const { workspace } = this;
    const { lane, problem, domain, root } = workspace;
    const freed = this.neighbourhoods.pick(Math.ceil(this.freedShare * problem.discrete.length), () => lane.random());
    domain.load(root);
    for (const column of problem.discrete) {
      const level = best[column];
      if (!freed.has(column) && level >= domain.lower[column] && level <= domain.upper[column])
        domain.restrict(column, level, level);
    }
    let isTooSmall = true;
    if (domain.propagate()) {
      const parent = { box: copyOf(domain), start: workspace.rootStart, bound: -Infinity, depth: 1 };
      const tree = new Tree(workspace, [{ parent, bound: -Infinity }], this.explorer);
      tree.run(NEIGHBOURHOOD_NODES * (150 + problem.columns.length) + this.workInVain / 20);
      isTooSmall = tree.isExhausted;
    }
    this.freedShare = clamp(this.freedShare * (isTooSmall ? 1.1 : 0.7), 0.01, 0.7);
  }

  /** Changes the discrete variables in turn, lets propagation adjust the others, and solves locally. */
  private flip(best: Float64Array): void {
    const { lane, problem, root } = this.workspace;
    const column = problem.discrete[this.flips++ % problem.discrete.length];
    const goesUp = best[column] <= root.lower[column] || (best[column] < root.upper[column] && lane.random() < 0.5);
    const start = this.flips > problem.discrete.length ? this.scattered(best, lane.random() / 2) : best;
    start[column] += goesUp ? 1 : -1;
    if (root.lower[column] < root.upper[column]) lane.points.searchFrom(start, 0.3, column);
  }

  private restart(best: Float64Array): void {
    const { lane } = this.workspace;
    lane.points.searchFrom(this.scattered(best, Math.sqrt(lane.random())), 0.5);
  }

  /** The point with its continuous variables moved this share of the way towards a random point. */
  private scattered(point: Float64Array, share: number): Float64Array {
    const { variables } = this.workspace.problem.model;
    const target = this.randomPoint();
    return point.map((level, k) => (variables[k].type === "continuous" ? level + share * (target[k] - level) : level));
  }

  /** A wide range is sampled on all its scales. */
  private randomPoint(): Float64Array {
    const { lane, problem, root } = this.workspace;
    return Float64Array.from(problem.model.variables, ({ start }, column) => {
      const { lower, upper } = rangeOf(root, column);
      if (upper - lower < 1e4) return lower + lane.random() * (upper - lower);
      const centre = clamp(start, lower, upper);
      const direction =
        centre === lower || centre === upper
          ? Math.sign(middle({ lower, upper }) - centre)
          : Math.sign(lane.random() - 0.5);
      return clamp(centre + direction * Math.max(1, Math.abs(centre)) * 10 ** (4 * lane.random() - 1), lower, upper);
    });
  }
}
