import { Improver } from "./improve/improver.ts";
import { Master } from "./master/master.ts";
import { Borrower } from "./tree/borrower.ts";
import type { Tree } from "./tree/tree.ts";
import type { Workspace } from "./workspace.ts";

/** Work is counted in microseconds of a typical machine. */
const SLICE = 2e4;
/** The tree works alone for this long, because it ends most small models before anything else pays. */
const HEAD_START = 1e5;
/** A MIP takes long to get going, so a lane that works alone gives its tree this much first. */
const HEAD_START_ON_MASTER = 3e6;
/**
 * Once no bound is possible, the search ends after this much work without a better point. At a finite impasse it is
 * far more patient, because a better point may yet close the gap.
 */
const PATIENCE = 1e6;

interface Method {
  /** Its share of the work at this moment; 0 while it has nothing to do. */
  weight(): number;
  step(): void;
  work: number;
}

/**
 * Shares a lane's work among the tree, the MIP master and the search for better points, until the board is done or
 * nothing can change it. Lane 0 leads with the tree, lane 1 with the master, and all but lane 0 look for points and
 * help with its tree.
 */
export function runMethods(workspace: Workspace, tree: Tree): void {
  const { lane, problem } = workspace;
  const { board, task } = lane;
  const start = lane.work;
  const improver = new Improver(workspace, tree.explorer);
  const master = new Master(workspace);
  const borrower = lane.debtor && new Borrower(workspace, tree.explorer, lane.debtor);
  tree.lender = lane.lender;
  const isAlone = task.lanes === 1;
  const hasMaster = () => problem.discrete.length > 0 && !master.isExhausted;

  const methods: Method[] = [
    {
      weight: () => (task.lane === 0 ? 1 : board.objective === Infinity ? 0.5 : 0.05),
      step() {
        tree.run(SLICE);
        lane.claim(tree.bound);
      },
      work: -HEAD_START,
    },
    {
      weight: () =>
        !improver.hasMoves ? 0 : task.lane > 0 ? 0.1 + improver.freshness : (isAlone ? 0.5 : 0.2) * improver.freshness,
      step: () => improver.step(),
      work: 0,
    },
    {
      weight() {
        if (!hasMaster() || task.lane > 1 || borrower?.isCommitted) return 0;
        if (task.lane === 1) return master.isAhead ? 4 : 0.2;
        return isAlone && lane.work > start + HEAD_START_ON_MASTER ? (master.isAhead ? 1 : 0.1) : 0;
      },
      step: () => master.runRound(),
      work: 0,
    },
    {
      weight: () => (!borrower || borrower.hasGivenUp ? 0 : 2),
      step: () => borrower?.step(),
      work: 0,
    },
  ];

  let objective = board.objective;
  let lastGain = lane.work;
  while (!board.isDone() && !tree.isExhausted) {
    const due = ({ work, weight }: Method) => (weight() > 0 ? (work + SLICE) / weight() : Infinity);
    const method = methods.reduce((a, b) => (due(b) < due(a) ? b : a));
    const before = lane.work;
    method.step();
    method.work += lane.work - before;
    if (board.objective < lane.cutoff(objective)) lastGain = lane.work;
    objective = board.objective;
    const stuckAt = tree.impasse?.bound ?? Infinity;
    if (stuckAt < lane.cutoff() && lane.work > lastGain + (stuckAt === -Infinity ? PATIENCE : 30 * PATIENCE)) break;
  }
}
