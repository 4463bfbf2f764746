import type { Box, Interval } from "../../../model/interval.ts";
import type { LinearForm } from "../../../model/model.ts";

/** The greatest value of sign · form on the box. */
export function greatest({ columns, coefficients }: LinearForm, sign: number, box: Box): number {
  let total = 0;
  for (let k = 0; k < columns.length; k++) {
    const coefficient = sign * coefficients[k];
    if (coefficient !== 0) total += coefficient * (coefficient > 0 ? box.upper : box.lower)[columns[k]];
  }
  return total;
}

export function isRedundant(row: LinearForm & Interval, box: Box): boolean {
  if (row.upper < Infinity && greatest(row, 1, box) > row.upper) return false;
  return row.lower === -Infinity || greatest(row, -1, box) <= -row.lower;
}

/** Whether the point lies outside the row by more than the LP's tolerance and this share of the row's largest part. */
export function isBroken(row: LinearForm & Interval, point: Float64Array, tolerance: number): boolean {
  let activity = 0;
  let largest = 0;
  for (let k = 0; k < row.columns.length; k++) {
    const summand = row.coefficients[k] * point[row.columns[k]];
    activity += summand;
    largest = Math.max(largest, Math.abs(summand));
  }
  return Math.max(activity - row.upper, row.lower - activity) > 3e-8 + tolerance * largest;
}
