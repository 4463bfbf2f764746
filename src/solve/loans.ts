// The first lane owns the tree, and lends its best nodes to the others for a moment. Only the owner states the tree's
// bound, and it counts a lent node as open until what is left of it comes back. So a lane that fails or falls silent
// costs time, and never the proof.
import { BroadcastChannel, type MessagePort, receiveMessageOnPort } from "node:worker_threads";
import type { Task } from "./task.ts";

export const LARGEST_LOAN = 16;
/** Nothing ever changes this, so waiting on it is a sleep. */
const STILL = new Int32Array(new SharedArrayBuffer(4));

interface Loan<Node> {
  number: number;
  nodes: Node[];
}

/** From a borrower: a request, or what is left of a loan. */
type Report<Node> = "ready" | Loan<Node>;

/** A line between the owner and one other lane. It is polled, since a lane never yields to its event loop. */
class Line<Incoming, Outgoing> {
  private readonly channel: BroadcastChannel;

  constructor(race: string, lane: number) {
    this.channel = new BroadcastChannel(`${race} ${lane}`);
  }

  send(message: Outgoing): void {
    this.channel.postMessage(message);
  }

  poll(): Incoming | undefined {
    return receiveMessageOnPort(this.channel as unknown as MessagePort)?.message;
  }

  dispose(): void {
    this.channel.close();
  }
}

/** What the lender needs of its tree. */
interface Stock<Node> {
  spare(): Node[];
  takeBack(nodes: Node[]): void;
}

interface Account<Node> {
  line: Line<Report<Node>, Loan<Node>>;
  loan: Loan<Node>;
  isWaiting: boolean;
}

export class Lender<Node extends { bound: number }> {
  private readonly accounts: Account<Node>[];

  constructor({ race, lanes }: Pick<Task, "race" | "lanes">) {
    this.accounts = Array.from({ length: lanes - 1 }, (_, k) => ({
      line: new Line(race, k + 1),
      loan: { number: 0, nodes: [] },
      isWaiting: false,
    }));
  }

  /** The lowest of the lent nodes. */
  get bound(): number {
    let lowest = Infinity;
    for (const { loan } of this.accounts) for (const { bound } of loan.nodes) lowest = Math.min(lowest, bound);
    return lowest;
  }

  /** Settles the loans that have come back, and makes new ones. */
  serve(stock: Stock<Node>): void {
    for (const account of this.accounts) {
      const { line, loan } = account;
      for (let report = line.poll(); report; report = line.poll()) {
        if (report === "ready") account.isWaiting = loan.nodes.length === 0;
        else if (report.number === loan.number && loan.nodes.splice(0).length > 0) stock.takeBack(report.nodes);
      }
      const nodes = account.isWaiting ? stock.spare() : [];
      if (nodes.length === 0) continue;
      account.loan = { number: loan.number + 1, nodes };
      account.isWaiting = false;
      line.send(account.loan);
    }
  }

  /** Takes the lent nodes back as they were. Their reports will be ignored. */
  recall(): Node[] {
    return this.accounts.flatMap(({ loan }) => loan.nodes.splice(0));
  }

  dispose(): void {
    for (const { line } of this.accounts) line.dispose();
  }
}

/** The other end of one of the lender's lines. */
export class Debtor<Node> {
  private readonly line: Line<Loan<Node>, Report<Node>>;
  private number = 0;

  constructor({ race, lane }: Pick<Task, "race" | "lane">) {
    this.line = new Line(race, lane);
  }

  /** The request stands if no loan comes in time, so the caller should soon ask again. */
  borrow(milliseconds: number): Node[] | undefined {
    let loan = this.line.poll();
    if (!loan) this.line.send("ready");
    for (let waited = 0; !loan && waited < milliseconds; waited++) {
      Atomics.wait(STILL, 0, 0, 1);
      loan = this.line.poll();
    }
    if (loan) this.number = loan.number;
    return loan?.nodes;
  }

  /** The nodes must hold every point of the last loan that may be better than the best. */
  repay(nodes: Node[]): void {
    this.line.send({ number: this.number, nodes });
  }

  dispose(): void {
    this.line.dispose();
  }
}
