import type { Board } from "../../board.ts";
import { LARGEST_LOAN, type Lender } from "../../loans.ts";
import { Heap } from "./heap.ts";
import { detached, type Node, precedes, rootNode } from "./node.ts";

/** A dive goes on while its bound is within this share of the way from the lowest bound to the cutoff. */
const DIVE_SHARE = 0.8;
/** Asking for messages costs as much as a small node. */
const NODES_BETWEEN_LOANS = 8;

/** The open nodes of a tree, in the order in which they are explored: best bound first, with dives. */
export class Frontier {
  private readonly board: Board;
  private readonly longestDive: number;
  private readonly lender: Lender<Node> | undefined;
  private readonly queue = new Heap<Node>(precedes);
  /** The nodes that the present dive has yet to visit, the next one last. */
  private readonly dive = [rootNode()];
  private diveLength = 0;
  private taken = 0;

  constructor(board: Board, longestDive: number, lender?: Lender<Node>) {
    this.board = board;
    this.longestDive = longestDive;
    this.lender = lender;
    // What an earlier tree has lent lies within this one's root.
    lender?.recall();
  }

  get waiting(): number {
    return this.queue.size;
  }

  /** The lowest of all open nodes, lent ones too. */
  get bound(): number {
    return Math.min(this.lowestOwnBound(), this.lender?.bound ?? Infinity);
  }

  next(): Node | undefined {
    const { lender, dive, queue } = this;
    if (lender && ++this.taken % NODES_BETWEEN_LOANS === 0) lender.serve(this);
    if (lender && dive.length + queue.size === 0) this.takeBack(lender.recall());
    return dive.pop() ?? queue.pop();
  }

  /**
   * Takes the children of the last node, if any, the one to explore first coming first. A dive backtracks, since the LP
   * is warm for a neighbour. It always ends, though unbounded integers would let it go on.
   */
  follow(children: Node[]): void {
    const { dive } = this;
    dive.push(...children.reverse());
    const lowest = this.lowestOwnBound();
    const reach = lowest + DIVE_SHARE * (this.board.cutoff - lowest);
    const isPromising = dive.length > 0 && !(dive[dive.length - 1].bound > reach);
    this.diveLength = isPromising && this.diveLength < this.longestDive ? this.diveLength + 1 : 0;
    if (this.diveLength === 0) this.takeBack(dive.splice(0));
  }

  /** Gives up every other one of the best waiting nodes. */
  spare(): Node[] {
    const { queue, board } = this;
    const best: Node[] = [];
    while (best.length < 2 * LARGEST_LOAN && (queue.first?.bound ?? Infinity) < board.cutoff)
      best.push(queue.pop() as Node);
    this.takeBack(best.filter((_, rank) => rank % 2 === 0));
    return best.filter((_, rank) => rank % 2 === 1).map(detached);
  }

  takeBack(nodes: Node[]): void {
    for (const node of nodes) this.queue.push(node);
  }

  /** Leaves no node. */
  drain(): Node[] {
    const open = this.dive.splice(0);
    for (let node = this.queue.pop(); node; node = this.queue.pop()) open.push(node);
    return open;
  }

  private lowestOwnBound(): number {
    let lowest = this.queue.first?.bound ?? Infinity;
    for (const { bound } of this.dive) lowest = Math.min(lowest, bound);
    return lowest;
  }
}
