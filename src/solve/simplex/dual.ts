import { NONE } from "./factors.ts";
import { RatioTest } from "./ratio-test.ts";
import { SparseVector } from "./sparse.ts";
import { DUAL_TOLERANCE, EITHER, type Tableau } from "./tableau.ts";

/** `worn`: the factors must be computed afresh. `unsound`: the same, because they have lost accuracy. */
export type DualEnding = "feasible" | "infeasible" | "cut-off" | "worn" | "unsound";

/** After this many steps in a row without progress, costs are perturbed. */
const LONGEST_STALL = 30;
const PERTURBATION = 1e-7;
/** The golden ratio's fraction: its multiples spread evenly. */
const STRIDE = 0.6180339887498949;

/** The dual simplex method with Devex pricing (Harris 1973). It may change the LP's costs. */
export class DualSimplex {
  /** Whether a cost has been changed by so much that the objective says nothing about the LP. */
  hasShifted = false;
  /** After `infeasible`: the sign with which the tableau's inverse row is the contradiction. */
  raySign = 0;
  private readonly tableau: Tableau;
  private readonly ratioTest: RatioTest;
  /** By basic variable, an estimate of the squared length of its row of B⁻¹. */
  private readonly weights: Float64Array;
  /** All variables that are out of bounds, and some that were. A value of 1 marks them. */
  private readonly suspects: SparseVector;
  private readonly solved: SparseVector;
  private objective = 0;
  private stall = 0;

  constructor(tableau: Tableau) {
    const variables = tableau.levels.length;
    this.tableau = tableau;
    this.ratioTest = new RatioTest(tableau);
    this.weights = new Float64Array(variables);
    this.suspects = new SparseVector(variables);
    this.solved = new SparseVector(variables);
  }

  forgetWeights(): void {
    this.weights.fill(1, 0, this.tableau.lp.variableCount);
    this.stall = 0;
  }

  /** Moves each variable with a reduced cost of the wrong sign to its other bound or, if it has none, shifts its cost. */
  makeFeasible(): void {
    const { tableau } = this;
    const { lp, directions, reducedCosts } = tableau;
    for (let variable = 0; variable < lp.variableCount; variable++) {
      if (tableau.attraction(variable) <= DUAL_TOLERANCE) continue;
      if (lp.upper[variable] - lp.lower[variable] < Infinity) tableau.place(variable, directions[variable] > 0);
      else {
        this.hasShifted ||= tableau.attraction(variable) > PERTURBATION;
        this.shiftCost(variable, this.perturbationOf(variable) - reducedCosts[variable]);
      }
    }
  }

  /** From fresh levels and feasible reduced costs. */
  run(cutoff: number): DualEnding {
    const { tableau, ratioTest } = this;
    this.suspects.clear();
    for (let variable = 0; variable < tableau.lp.variableCount; variable++) this.watch(variable);
    this.objective = tableau.objective();
    for (let leaving = this.chooseLeaving(); leaving !== NONE; leaving = this.chooseLeaving()) {
      if (this.objective > cutoff && !this.hasShifted) return "cut-off";
      if (tableau.factors.isWorn) return "worn";
      if (this.stall === LONGEST_STALL) this.perturb();
      const excess = tableau.excess(leaving);
      tableau.computeRow(leaving);
      const entering = ratioTest.choose(excess, tableau.lp.tolerance[leaving] / 2);
      this.raySign = Math.sign(excess);
      if (entering === NONE) return "infeasible";
      tableau.computeColumn(entering);
      if (!tableau.isPivotSound(leaving, entering)) return "unsound";
      this.step(leaving, entering, excess > 0);
    }
    return "feasible";
  }

  private step(leaving: number, entering: number, isAbove: boolean): void {
    const { tableau } = this;
    const { lp, levels, column, reducedCosts } = tableau;
    // Harris's test may choose a reduced cost just past 0, which would step backwards.
    if (tableau.attraction(entering) > 0) this.shiftCost(entering, -reducedCosts[entering]);
    this.stall = Math.abs(reducedCosts[entering]) <= DUAL_TOLERANCE ? this.stall + 1 : 0;
    this.updateWeights(leaving, entering);
    if (this.ratioTest.flipCount > 0) this.flip();
    const move = (levels[leaving] - (isAbove ? lp.upper : lp.lower)[leaving]) / column.values[leaving];
    this.moveBasics(column, move);
    levels[entering] += move;
    this.watch(entering);
    this.objective += reducedCosts[entering] * move;
    tableau.exchange(leaving, entering, isAbove);
  }

  private chooseLeaving(): number {
    const { tableau, suspects, weights } = this;
    const { places, values } = suspects;
    let best = NONE;
    let highest = 0;
    for (let k = suspects.count - 1; k >= 0; k--) {
      const variable = places[k];
      const excess = tableau.excess(variable);
      if (excess === 0) {
        values[variable] = 0;
        places[k] = places[--suspects.count];
      } else if (excess * excess > highest * weights[variable]) {
        highest = (excess * excess) / weights[variable];
        best = variable;
      }
    }
    return best;
  }

  private watch(variable: number): void {
    const { suspects } = this;
    if (this.tableau.excess(variable) === 0 || suspects.values[variable] !== 0) return;
    suspects.values[variable] = 1;
    suspects.places[suspects.count++] = variable;
  }

  private updateWeights(leaving: number, entering: number): void {
    const { weights } = this;
    const { count, places, values } = this.tableau.column;
    const weight = weights[leaving] / values[leaving] ** 2;
    for (let k = 0; k < count; k++) {
      const grown = weight * values[places[k]] * values[places[k]];
      if (grown > weights[places[k]]) weights[places[k]] = grown;
    }
    weights[entering] = Math.max(weight, 1);
  }

  private flip(): void {
    const { tableau, ratioTest } = this;
    for (let k = 0; k < ratioTest.flipCount; k++) {
      const variable = ratioTest.candidates[k];
      const before = tableau.levels[variable];
      tableau.place(variable, tableau.directions[variable] > 0);
      tableau.addToSide(variable, tableau.levels[variable] - before);
      this.objective += tableau.reducedCosts[variable] * (tableau.levels[variable] - before);
    }
    tableau.factors.solve(this.solved, false);
    this.moveBasics(this.solved, 1);
  }

  private moveBasics({ count, places, values }: SparseVector, multiple: number): void {
    const { levels } = this.tableau;
    for (let k = 0; k < count; k++) {
      levels[places[k]] -= multiple * values[places[k]];
      this.watch(places[k]);
    }
  }

  private perturb(): void {
    for (let variable = 0; variable < this.tableau.lp.variableCount; variable++)
      this.shiftCost(variable, this.perturbationOf(variable));
    this.objective = this.tableau.objective();
    this.stall = 0;
  }

  private perturbationOf(variable: number): number {
    const direction = this.tableau.directions[variable];
    const size = (1 + Math.abs(this.tableau.lp.cost[variable])) * (1 + ((variable * STRIDE) % 1));
    return direction === EITHER ? 0 : direction * PERTURBATION * size;
  }

  private shiftCost(variable: number, shift: number): void {
    this.tableau.lp.cost[variable] += shift;
    this.tableau.reducedCosts[variable] += shift;
  }
}
