import { Heap } from "../../linear/tree/heap.ts";
import { LARGEST_LOAN, type Lender } from "../../loans.ts";
import { presolve } from "../bounds/probing.ts";
import { lift } from "../lift/lift.ts";
import type { Bounds, Problem } from "../lift/problem.ts";
import { Workspace } from "../workspace.ts";
import type { Node, Parent } from "./brancher.ts";
import { Explorer } from "./explorer.ts";
import { selectedModel } from "./selected-model.ts";

/** When the waiting boxes take more bytes than this, each subtree is finished before the next is begun. */
const MOST_BYTES = 3e8;
/** A subproblem that waits takes about as much memory as this many boxes. */
const SUBPROBLEM_SIZE = 200;
const SUBPROBLEM_SLICE = 5e4;

/** A box that could be neither closed nor divided. */
export interface Impasse {
  bound: number;
  problem: Problem;
  box: Bounds;
}

/** Spatial branch and bound: best bound first, with dives. It can be paused and resumed. */
export class Tree {
  /** The one with the lowest bound. */
  impasse: Impasse | undefined;
  /** Shares the work with other lanes. */
  lender: Lender<Node> | undefined;
  readonly explorer: Explorer;
  private readonly workspace: Workspace;
  private readonly queue = new Heap<Node>(
    (a, b) => a.bound < b.bound || (a.bound === b.bound && a.parent.depth > b.parent.depth),
  );
  /** The nodes to explore next, last first. */
  private dive: Node[] = [];
  private readonly subproblems = new Map<Node, Tree>();

  /** By default it searches the whole root. Trees that share an explorer share what it has learnt. */
  constructor(workspace: Workspace, nodes = [wholeOf(workspace.root)], explorer = new Explorer(workspace)) {
    this.workspace = workspace;
    this.explorer = explorer;
    this.dive.push(nodes[0]);
    this.takeBack(nodes.slice(1));
  }

  /** No point of the tree's box that is below the cutoff is below this. */
  get bound(): number {
    const waiting = Math.min(this.lowestWaiting, this.lowestLent, this.impasse?.bound ?? Infinity);
    return this.dive.reduce((least, { bound }) => Math.min(least, bound), waiting);
  }

  get isExhausted(): boolean {
    return this.isIdle && this.lowestLent >= this.workspace.lane.cutoff();
  }

  /** Whether it is still tightening the first box. */
  get isAtRoot(): boolean {
    return this.dive.length === 1 && this.dive[0].parent.depth === 0 && !this.dive[0].part;
  }

  /** Explores at least one node. */
  run(work: number): void {
    const { lane } = this.workspace;
    const until = lane.work + work;
    do {
      this.lender?.serve(this);
      if (this.lender && this.isIdle) this.takeBack(this.lender.recall());
      const node = this.dive.pop() ?? this.queue.pop();
      if (node && node.bound < lane.cutoff()) this.explore(node);
      else if (node) this.subproblems.delete(node);
      this.limitDive();
    } while (!this.isExhausted && lane.work < until && !lane.board.isDone());
  }

  /** Gives up every other one of the best waiting nodes, the best first. */
  spare(): Node[] {
    const { queue } = this;
    const cutoff = this.workspace.lane.cutoff();
    const best: Node[] = [];
    while (best.length < 2 * LARGEST_LOAN && this.lowestWaiting < cutoff) best.push(queue.pop() as Node);
    const isLent = (node: Node, rank: number) => rank % 2 === 1 && !this.subproblems.has(node);
    this.takeBack(best.filter((node, rank) => !isLent(node, rank)));
    return best.filter(isLent);
  }

  takeBack(nodes: Node[]): void {
    for (const node of nodes) this.queue.push(node);
  }

  /** Empties the tree of all that may still hold a better point. */
  openNodes(): Node[] {
    const open = this.dive.splice(0);
    for (let node = this.queue.pop(); node; node = this.queue.pop()) open.push(node);
    return open.filter(({ bound }) => bound < this.workspace.lane.cutoff());
  }

  private get isIdle(): boolean {
    return this.dive.length === 0 && this.lowestWaiting >= this.workspace.lane.cutoff();
  }

  private get lowestLent(): number {
    return this.lender?.bound ?? Infinity;
  }

  private get lowestWaiting(): number {
    return this.queue.first?.bound ?? Infinity;
  }

  private explore(node: Node): void {
    const subproblem = this.subproblems.get(node);
    if (subproblem) {
      this.advance(node, subproblem);
      return;
    }
    const found = this.explorer.explore(node);
    if (Array.isArray(found)) this.dive.push(...found.reverse());
    else if ("decided" in found) this.openSubproblem(found.decided);
    else this.noteImpasse({ bound: found.stuck.bound, box: found.stuck.box, problem: this.workspace.problem });
  }

  /** Lifted afresh, the selected terms share their products, and what the others leave at 0 drops out. */
  private openSubproblem(parent: Parent): void {
    const { lane } = this.workspace;
    const problem = lift(selectedModel(this.workspace.problem, parent.box));
    lane.meter.spent += 20 * problem.columns.length;
    const presolved = presolve(problem);
    if (presolved) this.advance({ parent, bound: parent.bound }, new Tree(new Workspace(lane, problem, presolved)));
  }

  private advance(node: Node, subproblem: Tree): void {
    subproblem.run(SUBPROBLEM_SLICE);
    node.bound = Math.max(node.bound, subproblem.bound);
    const { impasse } = subproblem;
    if (impasse) this.noteImpasse({ ...impasse, bound: Math.max(impasse.bound, node.parent.bound) });
    subproblem.impasse = undefined;
    if (subproblem.isExhausted) this.subproblems.delete(node);
    else {
      this.subproblems.set(node, subproblem);
      (this.isMemoryShort() ? this.dive : this.queue).push(node);
    }
  }

  private noteImpasse(impasse: Impasse): void {
    if (impasse.bound < (this.impasse?.bound ?? Infinity)) this.impasse = impasse;
  }

  private isMemoryShort(): boolean {
    const boxes = this.queue.size + SUBPROBLEM_SIZE * this.subproblems.size;
    return boxes * (2000 + 30 * this.workspace.problem.columns.length) > MOST_BYTES;
  }

  /** A dive goes on with a child or with its sibling, while these are not much worse than the best box. */
  private limitDive(): void {
    const next = this.dive.at(-1);
    if (!next || this.isMemoryShort()) return;
    const kept = this.isWorthDiving(next)
      ? this.dive.filter(({ parent }) => parent.depth >= next.parent.depth - this.backtracking())
      : [];
    for (const node of this.dive.slice(0, this.dive.length - kept.length)) this.queue.push(node);
    this.dive = this.dive.slice(this.dive.length - kept.length);
  }

  /** How many levels a dive may climb back. Without a point, dives that fail near the bottom are worth finishing. */
  private backtracking(): number {
    return this.workspace.lane.cutoff() === Infinity ? 3 : 0;
  }

  private isWorthDiving({ bound, part, isSpatial, parent }: Node): boolean {
    const lowest = Math.min(this.lowestWaiting, bound);
    const cutoff = this.workspace.lane.cutoff();
    if (!part || bound === lowest) return true;
    if (cutoff === Infinity) return !isSpatial || parent.depth % 8 !== 7;
    return bound - lowest <= (isSpatial ? 0.1 : 0.5) * (cutoff - lowest);
  }
}

function wholeOf(box: Bounds): Node {
  return { parent: { box, start: { cuts: [] }, bound: -Infinity, depth: 0 }, bound: -Infinity };
}
