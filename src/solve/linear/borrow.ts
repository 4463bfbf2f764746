import type { Bounds } from "../../reformulate/domain.ts";
import type { Board } from "../board.ts";
import { disposing } from "../highs/instance.ts";
import { Debtor } from "../loans.ts";
import type { Task } from "../task.ts";
import type { Context } from "./context.ts";
import { addRootCuts } from "./cuts/root-cuts.ts";
import { iterationsFor, planFor } from "./plan.ts";
import { firstStage } from "./relaxations.ts";
import type { Node } from "./tree/node.ts";
import { Relaxation } from "./tree/relaxation.ts";
import { Tree } from "./tree/tree.ts";

/** About a twentieth of a second. */
const LOAN_EFFORT = 3e6;
/** An owner that lends nothing for this long has gone on to another method. */
const LONGEST_WAIT_MS = 500;
/** In loans. The gap is looked at again each time that their number has doubled. */
const FIRST_REVIEW = 8;
/** The tree is worth helping while its work would have to double no more often than this to close the gap. */
const MOST_DOUBLINGS = 6;

/** Works on nodes of the first lane's tree, if that is a long one, for as long as its proof is in sight. */
export function helpWithTree(task: Task, context: Context, bounds: Bounds): void {
  const { reformulation: plain, ceiling } = firstStage(context, bounds);
  if (planFor({ ...task, lane: 0 })(plain.program).plainWork === 0) return;
  disposing(new Relaxation(context, plain.program), (relaxation) => {
    const reformulation = addRootCuts(context, plain, relaxation.lp);
    // An improving ray leaves its node undecided here, and so to the owner.
    const tree = new Tree(context, reformulation, relaxation, { ceiling, isLong: true, findPoint: () => undefined });
    const work = iterationsFor(reformulation.program, LOAN_EFFORT);
    disposing(new Debtor<Node>(task), (debtor) => runLoans(debtor, tree, work, context.board));
  });
}

function runLoans(debtor: Debtor<Node>, tree: Tree, work: number, board: Board): void {
  let gap = Infinity;
  for (let review = FIRST_REVIEW; !board.isDone(); review *= 2) {
    while (tree.work < review * work && !board.isDone()) {
      const nodes = borrow(debtor, board);
      if (!nodes) return;
      const rest = tree.runLoan(
        nodes.map((node) => ({ ...node, limits: node.limits?.slice() })),
        work,
      );
      debtor.repay(rest ?? nodes);
      if (!rest) return;
    }
    // A tree's bound rises by about the same amount each time that its size doubles.
    const before = gap;
    gap = board.objective - board.bound;
    if (!(gap < MOST_DOUBLINGS * (before - gap))) return;
  }
}

function borrow(debtor: Debtor<Node>, board: Board): Node[] | undefined {
  const patience = 10;
  for (let waited = 0; waited < LONGEST_WAIT_MS && !board.isDone(); waited += patience) {
    const nodes = debtor.borrow(patience);
    if (nodes) return nodes;
  }
  return undefined;
}
