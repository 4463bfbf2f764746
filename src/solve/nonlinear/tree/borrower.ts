import type { Debtor } from "../../loans.ts";
import type { Workspace } from "../workspace.ts";
import type { Node } from "./brancher.ts";
import type { Explorer } from "./explorer.ts";
import { Tree } from "./tree.ts";

/** The work that a lane puts into one loan, in microseconds of a typical machine. */
const LOAN_WORK = 2e5;
const LONGEST_WAIT_MS = 20;

/** Works on nodes of the first lane's tree. */
export class Borrower {
  /** Whether it has asked for a loan. Until it has returned that, anything long would hold back the bound. */
  isCommitted = false;
  /** A box that cannot be divided is for the owner to meet and to explain. */
  hasGivenUp = false;
  private readonly workspace: Workspace;
  private readonly explorer: Explorer;
  private readonly debtor: Debtor<Node>;

  constructor(workspace: Workspace, explorer: Explorer, debtor: Debtor<Node>) {
    this.workspace = workspace;
    this.explorer = explorer;
    this.debtor = debtor;
  }

  step(): void {
    const nodes = this.debtor.borrow(LONGEST_WAIT_MS);
    this.isCommitted = !nodes;
    if (!nodes) {
      this.workspace.lane.meter.spent += 1000 * LONGEST_WAIT_MS;
      return;
    }
    const tree = new Tree(this.workspace, nodes, this.explorer);
    tree.run(LOAN_WORK);
    this.hasGivenUp = tree.impasse !== undefined;
    this.debtor.repay(this.hasGivenUp ? nodes : tree.openNodes());
  }
}
