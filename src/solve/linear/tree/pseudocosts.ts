import type { Split } from "./node.ts";

const LEAST_GAIN = 1e-6;
const LEAST_DISTANCE = 1e-6;

/** The bound that each column's splits have gained so far, per unit of distance from the relaxed point. */
export class Pseudocosts {
  /** Four entries for each column, by kind and direction, and four for all columns together. */
  private readonly gains: Float64Array;
  private readonly distances: Float64Array;
  private readonly counts: Int32Array;
  private readonly overall: number;

  constructor(columns: number) {
    this.gains = new Float64Array(4 * columns + 4);
    this.distances = new Float64Array(4 * columns + 4);
    this.counts = new Int32Array(4 * columns + 4);
    this.overall = columns;
  }

  record(split: Split, isUp: boolean, gain: number): void {
    const distance = isUp ? split.up : split.down;
    if (distance < LEAST_DISTANCE || !Number.isFinite(gain)) return;
    for (const owner of [split.column, this.overall]) {
      this.gains[slotOf(owner, split, isUp)] += Math.max(gain, 0);
      this.distances[slotOf(owner, split, isUp)] += distance;
      this.counts[slotOf(owner, split, isUp)]++;
    }
  }

  /** Of the part that has been seen less often. */
  observations(split: Split): number {
    return Math.min(this.counts[slotOf(split.column, split, false)], this.counts[slotOf(split.column, split, true)]);
  }

  /** The product of the gains that the two parts promise. */
  score(split: Split): number {
    return this.unitGain(split, false) * split.down * this.unitGain(split, true) * split.up;
  }

  private unitGain(split: Split, isUp: boolean): number {
    const own = slotOf(split.column, split, isUp);
    const slot = this.distances[own] > 0 ? own : slotOf(this.overall, split, isUp);
    return this.distances[slot] > 0 ? Math.max(this.gains[slot] / this.distances[slot], LEAST_GAIN) : 1;
  }
}

function slotOf(column: number, { kind }: Split, isUp: boolean): number {
  return 4 * column + (kind === "term" ? 2 : 0) + Number(isUp);
}
