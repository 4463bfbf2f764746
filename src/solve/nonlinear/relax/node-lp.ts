import type { Box } from "../../../model/interval.ts";
import type { LpOutcome } from "../../simplex/certified.ts";
import { type Bounds, type Constraint, copyOf, fillReplaced } from "../lift/problem.ts";
import type { BoundingLp, KeyedBasis } from "./bounding-lp.ts";
import { Embedding } from "./embedding.ts";
import { type Cut, isBroken, type Relaxation } from "./relaxation.ts";
import type { LpRow } from "./row-builder.ts";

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
  embedding: Embedding;
  private readonly relaxation: Relaxation;
  private readonly seeds: Cut[];
  private box: Bounds;
  private cuts: AgedCut[] = [];

  constructor(lp: BoundingLp, relaxation: Relaxation, root: Box) {
    this.lp = lp;
    this.relaxation = relaxation;
    this.seeds = relaxation.seedCuts(root, 3);
    this.box = copyOf(root);
    this.embedding = new Embedding(relaxation.problem, this.box);
  }

  load(box: Box, { cuts, basis }: WarmStart): void {
    this.box = copyOf(box);
    this.cuts = [...cuts];
    const { embedding, rows } = this.relaxation.build(this.box, [...this.seeds, ...cuts]);
    this.embedding = embedding;
    this.lp.load(rows, embedding.bounds, this.relaxation.cost, basis);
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
    const rows = this.collectCuts(point, tolerance);
    if (rows.length > 0 && isFlanked)
      rows.push(...this.collect(this.relaxation.flanksAt(this.box, this.embedding.view(point)), () => true));
    if (rows.length > 0) this.lp.addRows(rows);
    return rows.length > 0;
  }

  /** The cuts reach the boxes within this one through the warm start, whether this LP is solved again or not. */
  collectCuts(point: Float64Array, tolerance: number): LpRow[] {
    const cuts = this.relaxation.separate(this.box, this.embedding.view(point), tolerance);
    return this.collect(cuts, (row) => isBroken(row, point, 1e-10));
  }

  private collect(constraints: Constraint[], isWanted: (row: LpRow) => boolean): LpRow[] {
    return constraints.flatMap((constraint) => {
      const cut = this.relaxation.keyed(constraint);
      const placed: LpRow[] = [];
      this.embedding.place(placed, constraint, cut.key);
      if (!placed.some(isWanted)) return [];
      this.cuts.push({ ...cut, idle: 0 });
      return placed;
    });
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
