import { NONE } from "./factors.ts";
import { DUAL_TOLERANCE, EITHER, type Tableau } from "./tableau.ts";

const SMALLEST_PIVOT = 1e-9;
/** A longer step is given up for a pivot that is this many times larger. */
const STABILITY = 10;

/**
 * The dual ratio test with long steps (Maros 2003). The dual objective rises by the leaving variable's excess for each
 * unit of step. A variable whose reduced cost changes sign on the way can flip to its other bound, which lessens that
 * slope. Breakpoints within the tolerance of each other form a group (Harris 1973), whose largest pivot stands for it.
 */
export class RatioTest {
  /** The first `flipCount` of these are to flip. */
  readonly candidates: Int32Array;
  flipCount = 0;
  private readonly tableau: Tableau;

  constructor(tableau: Tableau) {
    this.tableau = tableau;
    this.candidates = new Int32Array(tableau.levels.length);
  }

  /** The entering variable for the tableau's row, or NONE if no move can remove the excess. */
  choose(excess: number, tolerance: number): number {
    const { candidates } = this;
    const { reducedCosts, row, lp } = this.tableau;
    const pivots = row.values;
    const sign = Math.sign(excess);
    const count = this.collect(sign);
    let slope = Math.abs(excess);
    let entering = NONE;
    let largestSoFar = 0;
    for (let passed = 0; slope > tolerance; ) {
      if (passed === count) return NONE;
      const reach = this.reachOf(passed, count, sign);
      const first = passed;
      let best = NONE;
      let largest = 0;
      for (let k = first; k < count; k++) {
        const variable = candidates[k];
        if ((sign * reducedCosts[variable]) / pivots[variable] > reach) continue;
        candidates[k] = candidates[passed];
        candidates[passed++] = variable;
        const size = Math.abs(pivots[variable]);
        slope -= size * (lp.upper[variable] - lp.lower[variable]);
        if (size <= largest) continue;
        largest = size;
        best = variable;
      }
      largestSoFar = Math.max(largestSoFar, largest);
      if (STABILITY * largest < Math.min(1, largestSoFar)) continue;
      entering = best;
      this.flipCount = first;
    }
    return entering;
  }

  /** The variables that lessen the excess as they leave their bound. */
  private collect(sign: number): number {
    const { directions, row } = this.tableau;
    const { places, values } = row;
    let count = 0;
    for (let k = 0; k < row.count; k++) {
      const variable = places[k];
      const direction = directions[variable];
      const effect = direction === EITHER ? Math.abs(values[variable]) : sign * direction * values[variable];
      if (effect > SMALLEST_PIVOT) this.candidates[count++] = variable;
    }
    return count;
  }

  /** The longest step that leaves these candidates' reduced costs within half the tolerance. */
  private reachOf(from: number, to: number, sign: number): number {
    const { reducedCosts, row } = this.tableau;
    let reach = Infinity;
    for (let k = from; k < to; k++) {
      const variable = this.candidates[k];
      const pivot = row.values[variable];
      reach = Math.min(reach, (sign * reducedCosts[variable]) / pivot + DUAL_TOLERANCE / 2 / Math.abs(pivot));
    }
    return reach;
  }
}
