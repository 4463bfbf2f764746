// HiGHS works to tolerances, which a badly scaled model can turn into any error at all.
// These checks take only its vectors, and hold however inexact those are.
import { RELATIVE_NOISE } from "../../../model/tolerances.ts";
import type { Program } from "../../../reformulate/program.ts";

/** What rounding can leave of zero, relative to the largest number in play. */
const ROUNDING = 1e-14;
/** A contradiction must stand this far clear of its summands. */
const LEAST_CONTRADICTION = 1e-12;

export interface DualBound {
  bound: number;
  /** The sum of the magnitudes that went into it. */
  size: number;
  reducedCosts: Float64Array;
}

/** For any multipliers y:  cost·x ≥ y·sides + min over the box of (cost − y·A)·x  (Neumaier and Shcherbina 2004). */
export function dualBound(program: Program, multipliers: Float64Array): DualBound {
  const { cost, starts, columns, coefficients } = program;
  const reducedCosts = cost.slice();
  const sizes = new Float64Array(cost.length);
  for (let column = 0; column < cost.length; column++) sizes[column] = Math.abs(cost[column]);
  let bound = program.constant;
  let size = 0;
  for (let row = 0; row < multipliers.length; row++) {
    const multiplier = multipliers[row];
    const part = multiplier * (multiplier > 0 ? program.rowLower[row] : program.rowUpper[row]);
    if (multiplier === 0 || !Number.isFinite(part)) continue;
    bound += part;
    size += Math.abs(part);
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      reducedCosts[columns[entry]] -= multiplier * coefficients[entry];
      sizes[columns[entry]] += Math.abs(multiplier * coefficients[entry]);
    }
  }
  let strays: Float64Array | undefined;
  let largest = 0;
  for (let column = 0; column < cost.length; column++) largest = Math.max(largest, sizes[column]);
  for (let column = 0; column < cost.length; column++) {
    const reduced = reducedCosts[column];
    const level = reduced > 0 ? program.lower[column] : program.upper[column];
    const isOpen = !Number.isFinite(level);
    let noise = (isOpen ? 1e3 : 1) * ROUNDING * sizes[column];
    if (isOpen && Math.abs(reduced) > noise && Math.abs(reduced) <= noise + Number.EPSILON * largest) {
      strays ??= strayCosts(program, multipliers);
      noise += strays[column];
    }
    if (Math.abs(reduced) <= noise) reducedCosts[column] = 0;
    else {
      bound += reduced * level;
      size += sizes[column] * Math.abs(level);
    }
  }
  return { bound, size, reducedCosts };
}

/** What each column's reduced cost can owe to multipliers that only rounding has kept from 0. */
function strayCosts({ cost, starts, columns, coefficients }: Program, multipliers: Float64Array): Float64Array {
  const stray = 10 * ROUNDING * multipliers.reduce((most, multiplier) => Math.max(most, Math.abs(multiplier)), 0);
  const strays = new Float64Array(cost.length);
  multipliers.forEach((multiplier, row) => {
    for (let entry = starts[row]; multiplier !== 0 && entry < starts[row + 1]; entry++)
      strays[columns[entry]] += stray * Math.abs(coefficients[entry]);
  });
  return strays;
}

/**
 * Farkas: multipliers prove the rows infeasible if they bound the zero objective above zero. With a tolerance, that must
 * still be so when any one row or bound gives way by that much.
 */
export function provesInfeasible(program: Program, multipliers: Float64Array, tolerance = 0): boolean {
  const { bound, size, reducedCosts } = dualBound(
    { ...program, constant: 0, cost: new Float64Array(program.cost.length) },
    multipliers,
  );
  const heaviest = Math.max(largestOf(multipliers), largestOf(reducedCosts));
  return bound > LEAST_CONTRADICTION * size && bound > tolerance * heaviest;
}

function largestOf(weights: Float64Array): number {
  let largest = 0;
  for (let at = 0; at < weights.length; at++) largest = Math.max(largest, Math.abs(weights[at]));
  return largest;
}

/** The direction, without the entries that its bounds forbid, if no row stops it and the objective falls along it. */
export function checkedRay(program: Program, direction: Float64Array): Float64Array | undefined {
  const { cost, starts, columns, coefficients } = program;
  const ray = direction.map((step, column) =>
    Number.isFinite((step > 0 ? program.upper : program.lower)[column]) ? 0 : step,
  );
  for (let row = 0; row < program.rowLower.length; row++) {
    const [first, end] = [starts[row], starts[row + 1]];
    const slope = slopeOf(columns.subarray(first, end), coefficients.subarray(first, end), ray);
    if (stopsSlope(slope, program.rowLower[row], program.rowUpper[row])) return undefined;
  }
  return slopeOf(Int32Array.from(cost.keys()), cost, ray) < 0 ? ray : undefined;
}

/** How fast a linear form changes along a ray; 0 where its summands cancel but for noise. */
export function slopeOf(columns: ArrayLike<number>, coefficients: ArrayLike<number>, ray: Float64Array): number {
  let slope = 0;
  let size = 0;
  for (let k = 0; k < columns.length; k++) {
    slope += coefficients[k] * ray[columns[k]];
    size += Math.abs(coefficients[k] * ray[columns[k]]);
  }
  return Math.abs(slope) <= 1e-3 * RELATIVE_NOISE * size ? 0 : slope;
}

export function stopsSlope(slope: number, lower: number, upper: number): boolean {
  return (slope > 0 && upper < Infinity) || (slope < 0 && lower > -Infinity);
}
