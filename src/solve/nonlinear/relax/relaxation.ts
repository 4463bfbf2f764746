import type { Box } from "../../../model/interval.ts";
import type { Gate } from "../bounds/probing.ts";
import { middle } from "../curves.ts";
import {
  type Bounds,
  type Constraint,
  definedValue,
  GLOBAL,
  type Problem,
  rangeOf,
  stateOf,
  weightOf,
} from "../lift/problem.ts";
import { ratioRows } from "../lift/ratios.ts";
import { isBroken } from "./activity.ts";
import type { Demand, Demands } from "./demands.ts";
import { Embedding } from "./embedding.ts";
import { type CurveAtom, curveCut, envelopeRows, flankingCuts, isConvexSide } from "./estimators.ts";
import { gatedCut } from "./gated-cut.ts";
import { RowProducts } from "./row-products.ts";
import type { RowTable } from "./row-table.ts";
import { shapeCut } from "./shape-cut.ts";

/** A constraint that was derived on some box, and holds on every box within it. */
export interface Cut {
  constraint: Constraint;
  key: number;
}

type CurveDemand = Demand & { atom: CurveAtom };

/** A term selected less than this has no point worth cutting. */
const SMALLEST_WEIGHT = 1e-6;
/** Tangents at the start are no steeper than this. */
const STEEPEST_SEED = 1e5;
const KEYS_PER_LANE = 2 ** 28;

/** The linear relaxation of a problem on any box: its fixed rows, and cuts on request. */
export class Relaxation {
  readonly problem: Problem;
  readonly demands: Demands;
  readonly cost: Float64Array;
  private readonly linear: Constraint[];
  private readonly rowProducts: RowProducts;
  private readonly gates: Map<number, Gate>;
  private nextKey: number;

  constructor(problem: Problem, demands: Demands, gates = new Map<number, Gate>()) {
    this.gates = gates;
    this.problem = problem;
    this.demands = demands;
    // Rows of one column are in the box already, and nothing else in the LP names a replaced variable.
    const replacing = new Set(problem.replaced.map(({ row }) => row));
    this.linear = [...problem.constraints, ...problem.identities].filter(
      (row) => row.columns.length > 1 && !replacing.has(row),
    );
    this.rowProducts = new RowProducts(problem, this.linear);
    this.linear.push(...this.rowProducts.identities);
    this.cost = new Float64Array(problem.columns.length);
    const { columns, coefficients } = problem.model.objective;
    for (const [k, column] of columns.entries()) this.cost[column] = coefficients[k];
    this.nextKey = this.firstRatioKey() + 4 * problem.ratios.length;
  }

  /** Fills the table with the linear rows, the ties of the open terms, the envelopes on this box, and the given cuts. */
  build(rows: RowTable, box: Bounds, cuts: Cut[]): Embedding {
    const embedding = new Embedding(this.problem, box, rows);
    for (let at = 0; at < this.linear.length; at++) embedding.place(this.linear[at], 2 * at);
    for (let row = 0; row < rows.count; row++) this.strengthen(rows, row);
    embedding.placeTies(2 * this.linear.length);
    for (const { atom, side } of this.demands.atoms) {
      if (stateOf(this.problem, atom.scope, box) === "dropped") continue;
      const key = this.firstEnvelopeKey() + 8 * atom.result + (side > 0 ? 0 : 4);
      envelopeRows(atom, side, box).forEach((row, k) => {
        if (row) embedding.place(row, key + 2 * k);
      });
    }
    this.problem.ratios.forEach((ratio, at) => {
      ratioRows(ratio, box).forEach((row, k) => {
        if (row) embedding.place(row, this.firstRatioKey() + 4 * at + 2 * k);
      });
    });
    for (const { constraint, key } of cuts) embedding.place(constraint, key);
    return embedding;
  }

  /** Keeps the keys of later cuts apart from those of other lanes, whose cuts come with their nodes. */
  reserveKeys(lane: number): void {
    this.nextKey += lane * KEYS_PER_LANE;
  }

  keyed(constraint: Constraint): Cut {
    this.nextKey += 2;
    return { constraint, key: this.nextKey };
  }

  /** Tangents spread over the range of each convex curve. */
  seedCuts(box: Box, count: number): Cut[] {
    return this.demands.atoms.flatMap(({ atom, side }) => {
      if (atom.kind !== "curve" || stateOf(this.problem, atom.scope, box) === "dropped") return [];
      if (!isConvexSide(atom, side, box)) return [];
      const range = rangeOf(box, atom.argument.column);
      const from = range.lower > -Infinity ? range.lower : middle(range) - 1;
      const to = range.upper < Infinity ? range.upper : middle(range) + 1;
      const levels = Array.from({ length: count }, (_, k) => from + ((to - from) * k) / (count - 1));
      const cuts = levels.flatMap((level) => curveCut(this.problem, atom, side, box, level) ?? []);
      const tame = cuts.filter(({ coefficients: [slope] }) => Math.abs(slope) <= STEEPEST_SEED);
      const distinct = tame.filter((cut, k) => cut.coefficients[0] !== tame[k - 1]?.coefficients[0]);
      return distinct.map((cut) => this.keyed(cut));
    });
  }

  /** Constraints that hold on the box and touch the curves and shapes of the point's terms at the point. */
  cutsAt(box: Box, point: Float64Array, isWanted = (_: CurveDemand) => true): Constraint[] {
    const { problem } = this;
    const cuts = this.curvesAt(point)
      .filter(isWanted)
      .map(({ atom, side }) => {
        const gate = this.gates.get(atom.argument.column);
        return (
          (gate && gatedCut(problem, atom, side, box, point, gate)) ??
          curveCut(problem, atom, side, box, point[atom.argument.column], point[atom.result])
        );
      });
    for (const shape of this.demands.shapes)
      if (this.isPresent(shape.scope, point)) cuts.push(shapeCut(shape, box, point));
    return cuts.filter((cut) => cut !== undefined);
  }

  /** Cuts that the point breaks by more than this share of their size. */
  separate(box: Box, point: Float64Array, tolerance: number): Constraint[] {
    const { problem } = this;
    // Chords and perspective cuts lie above the curve, and so can cut off a point that is on it.
    const isSpecial = ({ atom: { argument } }: CurveDemand) =>
      problem.columns[argument.column].whole || this.gates.has(argument.column);
    const cheats = ({ atom, side }: CurveDemand) => !(side * (definedValue(atom, point) - point[atom.result]) <= 0);
    const cuts = [
      ...this.cutsAt(box, point, (demand) => isSpecial(demand) || cheats(demand)),
      ...this.rowProducts.cutsAt(box, point),
    ];
    return cuts.filter((cut) => isBroken(cut, point, tolerance));
  }

  /** Cuts that the next points would break. */
  flanksAt(box: Box, point: Float64Array): Constraint[] {
    const continuous = this.curvesAt(point).filter(({ atom }) => !this.problem.columns[atom.argument.column].whole);
    return continuous.flatMap(({ atom, side }) => flankingCuts(this.problem, atom, side, box, point));
  }

  private isPresent(scope: number, point: Float64Array): boolean {
    return weightOf(this.problem, scope, point) > SMALLEST_WEIGHT;
  }

  private curvesAt(point: Float64Array): CurveDemand[] {
    return this.demands.atoms.filter(
      (demand): demand is CurveDemand => demand.atom.kind === "curve" && this.isPresent(demand.atom.scope, point),
    );
  }

  private firstEnvelopeKey(): number {
    return 2 * this.linear.length + 4 * this.problem.columns.length;
  }

  private firstRatioKey(): number {
    return this.firstEnvelopeKey() + 8 * this.problem.columns.length;
  }

  /** Shrinks the coefficient of a binary to what makes the row just slack at the binary's easier value. */
  private strengthen(rows: RowTable, row: number): void {
    const { starts, columns, coefficients, lower, upper, box } = rows;
    if (lower[row] > -Infinity && upper[row] < Infinity) return;
    const sign = upper[row] < Infinity ? 1 : -1;
    const excess = rows.greatest(row, sign) - (sign > 0 ? upper[row] : -lower[row]);
    if (!(excess > 1e-4 && excess < Infinity)) return;
    for (let at = starts[row]; at < starts[row + 1]; at++) {
      const column = columns[at];
      const coefficient = coefficients[at];
      if (Math.abs(coefficient) <= 1.001 * excess || box.upper[column] - box.lower[column] !== 1) continue;
      const { whole, scope } = this.problem.columns[column];
      if (!whole || scope !== GLOBAL) continue;
      coefficients[at] = Math.sign(coefficient) * excess;
      const shift = (coefficients[at] - coefficient) * (sign * coefficient > 0 ? box.upper : box.lower)[column];
      lower[row] += shift;
      upper[row] += shift;
    }
  }
}
