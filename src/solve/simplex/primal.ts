import { NONE } from "./factors.ts";
import { DUAL_TOLERANCE, type Tableau } from "./tableau.ts";

export type PrimalEnding = "optimal" | "unbounded" | "worn" | "unsound";

const SMALLEST_PIVOT = 1e-9;

/** The primal simplex method with Devex pricing and the ratio test of Harris (1973). */
export class PrimalSimplex {
  private readonly tableau: Tableau;
  /** By nonbasic variable, an estimate of the squared length of its edge. */
  private readonly weights: Float64Array;

  constructor(tableau: Tableau) {
    this.tableau = tableau;
    this.weights = new Float64Array(tableau.levels.length);
  }

  /** From feasible levels and fresh reduced costs. */
  run(): PrimalEnding {
    const { tableau } = this;
    const { lp, column } = tableau;
    this.weights.fill(1, 0, lp.variableCount);
    // Flips wear no factors, so they need a limit of their own.
    const limit = tableau.iterations + lp.variableCount;
    for (let entering = this.chooseEntering(); entering !== NONE; entering = this.chooseEntering()) {
      if (tableau.factors.isWorn || tableau.iterations > limit) return "worn";
      const sign = -Math.sign(tableau.reducedCosts[entering]);
      tableau.computeColumn(entering);
      const reach = this.reachOf(sign);
      const range = lp.upper[entering] - lp.lower[entering];
      if (range <= reach) {
        if (range === Infinity) return "unbounded";
        this.move(entering, sign * range);
        tableau.place(entering, sign > 0);
        tableau.iterations++;
        continue;
      }
      const leaving = this.chooseLeaving(sign, reach);
      if (leaving === NONE) return "unsound";
      tableau.computeRow(leaving);
      if (!tableau.isPivotSound(leaving, entering)) return "unsound";
      const rate = -sign * column.values[leaving];
      this.move(entering, sign * Math.max(0, this.roomOf(leaving, rate) / Math.abs(rate)));
      this.updateWeights(leaving, entering);
      tableau.exchange(leaving, entering, rate > 0);
    }
    return "optimal";
  }

  private chooseEntering(): number {
    const { tableau, weights } = this;
    let best = NONE;
    let highest = 0;
    for (let variable = 0; variable < tableau.lp.variableCount; variable++) {
      const attraction = tableau.attraction(variable);
      if (!(attraction > DUAL_TOLERANCE && attraction * attraction > highest * weights[variable])) continue;
      highest = (attraction * attraction) / weights[variable];
      best = variable;
    }
    return best;
  }

  /** The longest step that leaves the basic variables within half their tolerance. */
  private reachOf(sign: number): number {
    const { column, lp } = this.tableau;
    let reach = Infinity;
    for (let k = 0; k < column.count; k++) {
      const variable = column.places[k];
      const rate = -sign * column.values[variable];
      if (Math.abs(rate) > SMALLEST_PIVOT)
        reach = Math.min(reach, (this.roomOf(variable, rate) + lp.tolerance[variable] / 2) / Math.abs(rate));
    }
    return Math.max(reach, 0);
  }

  /** Of the variables that meet a bound within the reach, the one with the largest pivot. */
  private chooseLeaving(sign: number, reach: number): number {
    const { column } = this.tableau;
    let best = NONE;
    let largest = SMALLEST_PIVOT;
    for (let k = 0; k < column.count; k++) {
      const variable = column.places[k];
      const rate = -sign * column.values[variable];
      if (Math.abs(rate) <= largest || this.roomOf(variable, rate) / Math.abs(rate) > reach) continue;
      largest = Math.abs(rate);
      best = variable;
    }
    return best;
  }

  private roomOf(variable: number, rate: number): number {
    const { lp, levels } = this.tableau;
    return rate > 0 ? lp.upper[variable] - levels[variable] : levels[variable] - lp.lower[variable];
  }

  private move(entering: number, step: number): void {
    const { levels, column } = this.tableau;
    levels[entering] += step;
    for (let k = 0; k < column.count; k++) levels[column.places[k]] -= step * column.values[column.places[k]];
  }

  private updateWeights(leaving: number, entering: number): void {
    const { weights } = this;
    const { count, places, values } = this.tableau.row;
    const weight = weights[entering] / values[entering] ** 2;
    for (let k = 0; k < count; k++) weights[places[k]] = Math.max(weights[places[k]], weight * values[places[k]] ** 2);
    weights[leaving] = Math.max(weight, 1);
  }
}
