import type { Box } from "../../../model/interval.ts";
import { linearValue } from "../../../model/verify.ts";
import { connected } from "../lift/connected.ts";
import { argumentsOf, type Constraint, exactPoint, GLOBAL, NONE, type Problem, weightOf } from "../lift/problem.ts";
import { isRedundant } from "../relax/activity.ts";
import { isFractional, type Part, type Split } from "./splits.ts";

const MOST_BINARIES = 24;
const MOST_POSITIONS = 24;
/** A split into more parts than this is left to the single binaries. */
const MOST_PARTS = 8;
const TOLERANCE = 1e-7;

/** Binaries without a cost that share no row with any others, and the few sets of values that they can take. */
interface Switch {
  columns: number[];
  positions: number[][];
  /** The rows that name them, and the rows of the terms that they select. */
  rows: Constraint[];
  /** An equality by which they choose the value of something else, and which so puts the positions in order. */
  scale?: Constraint;
  /** The first of its pseudocost slots: two for a split by order, and then one for each position. */
  slot: number;
}

/** A position, with how far the LP's point is from it. */
interface Trial {
  values: number[];
  slot: number;
  distance: number;
  isAbove: boolean;
}

/**
 * A disjunction, whether stated or written with big-M rows, is often fractional in an LP whose point satisfies one of
 * its terms all the same. Such a switch is simply set. One whose every position is violated is split as a whole.
 */
export class Switches {
  private readonly problem: Problem;
  private readonly switches: Switch[] = [];

  constructor(problem: Problem, root: Box) {
    this.problem = problem;
    const { columns, constraints, discrete, scopes, model } = problem;
    const binaries = new Set(discrete.filter((column) => root.upper[column] - root.lower[column] === 1));
    const tied = new Set([
      ...model.objective.columns,
      ...columns.flatMap(({ definition, source }) =>
        source !== NONE ? [source] : definition ? argumentsOf(definition) : [],
      ),
    ]);
    const binariesOf = ({ scope, columns }: Constraint) =>
      (scope === GLOBAL ? columns : [scopes[scope].indicator.column]).filter((column) => binaries.has(column));
    const relevant = constraints.filter(
      (row) => binariesOf(row).length > 0 && (row.scope !== GLOBAL || !isRedundant(row, root)),
    );
    let slot = 4 * columns.length;
    for (const rows of connected(relevant, binariesOf)) {
      const named = [...new Set(rows.flatMap(binariesOf))];
      if (named.length > MOST_BINARIES || named.some((column) => tied.has(column))) continue;
      const global = rows.filter(({ scope }) => scope === GLOBAL);
      const positions = positionsOf(named, global, root);
      if (!positions) continue;
      const scale = global.find((row) => row.lower === row.upper && binariesOf(row).length < row.columns.length);
      this.switches.push({ columns: named, positions, rows, scale, slot });
      slot += positions.length + 2;
    }
  }

  /** The point with each fractional switch set to a position that holds, and a split for each that has none. */
  settle(box: Box, original: Float64Array): { point: Float64Array; splits: Split[] } {
    const fractional = this.switches.filter(({ columns }) => columns.some((column) => isFractional(original[column])));
    if (fractional.length === 0) return { point: original, splits: [] };
    const point = original.slice();
    const exact = this.problem.scopes.length > 0 ? exactPoint(this.problem, point) : point;
    const splits: Split[] = [];
    for (const subject of fractional) {
      const trials = this.tryPositions(subject, box, point, exact);
      const holding = trials.find(({ distance }) => distance <= TOLERANCE);
      for (const [k, column] of subject.columns.entries()) point[column] = holding?.values[k] ?? original[column];
      const parts = holding ? [] : partsOf(subject, trials, original);
      if (parts.length < 2 || parts.length > MOST_PARTS) continue;
      const distances = parts.map(({ distance }) => distance);
      splits.push({ parts, urgency: Math.min(...distances) / Math.max(...distances) / 2, isSpatial: false });
    }
    return { point, splits };
  }

  /** Overwrites the switch's levels in `point`. */
  private tryPositions(
    { columns, positions, rows, scale, slot }: Switch,
    box: Box,
    point: Float64Array,
    exact: Float64Array,
  ): Trial[] {
    return positions.flatMap((values, position) => {
      if (columns.some((column, k) => values[k] < box.lower[column] || values[k] > box.upper[column])) return [];
      for (const [k, column] of columns.entries()) point[column] = values[k];
      let distance = 0;
      for (const row of rows) {
        if (weightOf(this.problem, row.scope, point) > 0.5)
          distance = Math.max(distance, excessOf(row, row.scope === GLOBAL ? point : exact));
      }
      const isAbove = scale !== undefined && linearValue(scale, point) > scale.upper;
      return { values, slot: slot + 2 + position, distance, isAbove };
    });
  }
}

/** The positions below the point and those above it, if bounds on the binaries can tell them apart; else each alone. */
function partsOf({ columns, slot }: Switch, trials: Trial[], point: Float64Array): Part[] {
  const around = (group: Trial[], slot: number): Part => ({
    limits: columns.map((column, k) => {
      const values = group.map((trial) => trial.values[k]);
      return { column, lower: Math.min(...values), upper: Math.max(...values) };
    }),
    distance: Math.min(...group.map(({ distance }) => distance)),
    slot,
  });
  const sides = [trials.filter(({ isAbove }) => !isAbove), trials.filter(({ isAbove }) => isAbove)];
  if (sides.every((side) => side.length > 0)) {
    const halves = sides.map((side, k) => around(side, slot + k));
    const excludesPoint = ({ limits }: Part) =>
      limits.some(({ column, lower, upper }) => point[column] < lower - 1e-6 || point[column] > upper + 1e-6);
    const [low, high] = halves.map(({ limits }) => limits);
    const overlap = trials.some(({ values }) =>
      [low, high].every((limits) => limits.every(({ lower, upper }, k) => values[k] >= lower && values[k] <= upper)),
    );
    if (halves.every(excludesPoint) && !overlap) return halves;
  }
  return trials.map((trial) => around([trial], trial.slot));
}

function excessOf(row: Constraint, point: Float64Array): number {
  const activity = linearValue(row, point);
  return Number.isFinite(activity) ? Math.max(activity - row.upper, row.lower - activity) : 1;
}

/** The values of the binaries that no row rules out on its own, unless there are too many. */
function positionsOf(binaries: number[], rows: Constraint[], root: Box): number[][] | undefined {
  const canHold = ({ columns, coefficients, lower, upper }: Constraint, values: number[]) => {
    let [least, most] = [0, 0];
    columns.forEach((column, k) => {
      const value = values[binaries.indexOf(column)];
      const ends = [coefficients[k] * (value ?? root.lower[column]), coefficients[k] * (value ?? root.upper[column])];
      least += Math.min(...ends);
      most += Math.max(...ends);
    });
    return least <= upper + 1e-6 * (1 + Math.abs(least)) && most >= lower - 1e-6 * (1 + Math.abs(most));
  };
  let positions: number[][] = [[]];
  for (const binary of binaries) {
    const longer = positions.flatMap((values) => [
      [...values, root.lower[binary]],
      [...values, root.upper[binary]],
    ]);
    positions = longer.filter((values) => rows.every((row) => canHold(row, values)));
    if (positions.length > MOST_POSITIONS) return undefined;
  }
  return positions;
}
