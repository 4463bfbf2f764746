import type { Board } from "../../board.ts";
import type { Basis } from "../../simplex/basis.ts";
import { childrenOf, type Node, type Split } from "./node.ts";
import { Pseudocosts } from "./pseudocosts.ts";
import type { Relaxation } from "./relaxation.ts";

/** A split is tried out until each part has been seen this often. */
const RELIABILITY = 4;
/** The choice ends after this many splits in a row that are no better than the best. */
const LOOKAHEAD = 8;
const LEAST_GAIN = 1e-9;

/** Reliability branching (Achterberg, Koch and Martin 2005): tries splits out, until their pseudocosts can be trusted. */
export class Chooser {
  trials = 0;
  private readonly pseudocosts: Pseudocosts;
  private readonly relaxation: Relaxation;
  private readonly board: Board;

  constructor(relaxation: Relaxation, board: Board) {
    this.pseudocosts = new Pseudocosts(relaxation.root.lower.length);
    this.relaxation = relaxation;
    this.board = board;
  }

  /** Hears of the first bound of a node's LP. */
  learn({ branch }: Node, bound: number): void {
    if (branch) this.pseudocosts.record(branch.split, branch.isUp, bound - branch.parent.bound);
  }

  /** The children of the best split, the one to explore first coming first. Without a basis, nothing is tried out. */
  divide(node: Node, splits: Split[], start: Basis | undefined, mayTry: boolean): Node[] {
    const { pseudocosts, board } = this;
    const ranked = splits
      .map((split) => ({ split, guess: pseudocosts.score(split) }))
      .sort((a, b) => b.guess - a.guess);
    let best = childrenOf(node, ranked[0].split, start);
    if (!start || !mayTry || splits.length === 1 || !Number.isFinite(node.bound)) return best;
    let [highest, sinceBest] = [-1, 0];
    for (const { split, guess } of ranked) {
      const children = childrenOf(node, split, start);
      let score = guess;
      if (pseudocosts.observations(split) < RELIABILITY && !board.isDone()) {
        for (const child of children) this.tryOut(child, start);
        if (children.some(({ bound }) => bound >= board.cutoff)) return children;
        score = children.reduce((product, { bound }) => product * Math.max(bound - node.bound, LEAST_GAIN), 1);
      }
      if (score > highest) [best, highest, sinceBest] = [children, score, 0];
      else if (++sinceBest >= LOOKAHEAD) break;
    }
    return best;
  }

  private tryOut(child: Node, start: Basis): void {
    const { relaxation } = this;
    this.trials++;
    if (!relaxation.moveTo(child)) return;
    relaxation.lp.startFrom(start);
    const answer = relaxation.lp.solve(this.board.cutoff);
    if (answer.kind === "infeasible") child.bound = Infinity;
    if (answer.kind !== "optimal") return;
    this.learn(child, answer.bound);
    child.bound = Math.max(child.bound, answer.bound);
  }
}
