import type { Box } from "../../../model/interval.ts";
import type { LpOutcome } from "../../simplex/certified.ts";
import { type Bounds, type Constraint, copyOf, fillReplaced } from "../lift/problem.ts";
import { isBroken } from "./activity.ts";
import type { BoundingLp, KeyedBasis } from "./bounding-lp.ts";
import type { Embedding } from "./embedding.ts";
import type { Cut, Relaxation } from "./relaxation.ts";

interface AgedCut extends Cut {
  /** In how many LPs in a row it has been slack. */
  idle: number;
}

/** What a box hands on to the boxes within it. */
export interface WarmStart {
  cuts: AgedCut[];
  basis?: KeyedBasis;
}

/** A cut that has been slack in more LPs in a row is dropped. */
const LONGEST_IDLE = 3;

/** The relaxation of one box at a time, with rounds of cuts on a warm LP. */
export class NodeLp {
  readonly lp: BoundingLp;
  /** Of the box that was loaded last. */
  embedding!: Embedding;
  private readonly relaxation: Relaxation;
  private readonly seeds: Cut[];
  private box: Bounds;
  private cuts: AgedCut[] = [];

  constructor(lp: BoundingLp, relaxation: Relaxation, root: Box) {
    this.lp = lp;
    this.relaxation = relaxation;
    this.seeds = relaxation.seedCuts(root, 3);
    this.box = copyOf(root);
  }

  load(box: Box, { cuts, basis }: WarmStart): void {
    this.box = copyOf(box);
    this.cuts = [...cuts];
    this.embedding = this.relaxation.build(this.lp.rows, this.box, [...this.seeds, ...cuts]);
    this.lp.load(this.relaxation.cost, basis);
  }

  /** The bound includes the objective's constant. */
  solve(cutoff: number): LpOutcome {
    const { problem } = this.relaxation;
    const outcome = this.lp.solve(cutoff - problem.model.objective.constant);
    if (typeof outcome === "string") return outcome;
    outcome.bound += problem.model.objective.constant;
    fillReplaced(problem, outcome.point);
    return outcome;
  }

  /** Cuts off a point of the LP where it can, and returns whether it did. */
  separate(point: Float64Array, tolerance: number, isFlanked: boolean): boolean {
    const { rows } = this.lp;
    const before = rows.count;
    this.placeCuts(point, tolerance);
    if (rows.count === before) return false;
    if (isFlanked)
      for (const flank of this.relaxation.flanksAt(this.box, this.embedding.view(point))) this.place(flank);
    this.lp.takeNewRows();
    return true;
  }

  /** The cuts reach the boxes within this one through the warm start, and leave this LP as it is. */
  collectCuts(point: Float64Array, tolerance: number): void {
    const before = this.lp.rows.count;
    this.placeCuts(point, tolerance);
    this.lp.rows.truncate(before);
  }

  private placeCuts(point: Float64Array, tolerance: number): void {
    for (const cut of this.relaxation.separate(this.box, this.embedding.view(point), tolerance)) this.place(cut, point);
  }

  /** Given a point of the LP, it keeps the cut only if the point breaks one of its rows. */
  private place(constraint: Constraint, point?: Float64Array): void {
    const { rows } = this.lp;
    const { key } = this.relaxation.keyed(constraint);
    const before = rows.count;
    this.embedding.place(constraint, key);
    let isWanted = false;
    for (let row = before; row < rows.count; row++) isWanted ||= !point || isBroken(rows.row(row), point, 1e-10);
    if (isWanted) this.cuts.push({ constraint, key, idle: 0 });
    else rows.truncate(before);
  }

  warmStart(): WarmStart {
    const basis = this.lp.basis();
    const tight = new Set(basis.keys);
    const cuts = this.cuts.map(({ constraint, key, idle }) => ({
      constraint,
      key,
      idle: tight.has(key) ? 0 : idle + 1,
    }));
    return { cuts: cuts.filter(({ idle }) => idle <= LONGEST_IDLE), basis };
  }
}
