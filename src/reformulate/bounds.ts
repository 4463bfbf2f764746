import { type Disjunction, globalRows, type Model } from "../model/model.ts";
import { FEASIBILITY_TOLERANCE, RELATIVE_NOISE } from "../model/tolerances.ts";
import { type Bounds, type Constraint, Domain, statedBounds } from "./domain.ts";
import { TermBoxes } from "./term-boxes.ts";

/** Sweeps alternate in direction, so a chain of rows needs one or two; only cycles need more. */
const SWEEPS = 24;

/**
 * Bounds that every feasible point within `start` meets: by propagation through the global rows and inside each term.
 * A term that cannot hold has its indicator fixed. `also` holds further rows to assume, such as a cutoff.
 * Undefined if there is no such point.
 */
export function deriveBounds(
  model: Model,
  start: Bounds = statedBounds(model),
  also: readonly Constraint[] = [],
): Bounds | undefined {
  const domain = new Domain(model, start);
  if (domain.lower.some((lower, column) => isEmptyRange(lower, domain.upper[column]))) return undefined;
  const boxes = new TermBoxes(model, domain);
  const rows = [...also, ...globalRows(model).map((row) => model.rows[row])];
  if (rows.some((row) => hasNoWholePoint(row, domain))) return undefined;
  const count = rows.length + model.disjunctions.length;
  // The step at which each row or disjunction was last enforced, and at which each column was last narrowed.
  const enforcedAt = new Int32Array(count).fill(-1);
  const narrowedAt = new Int32Array(model.variables.length);

  let step = 0;
  for (let sweep = 0, lastStep = -1; sweep < SWEEPS && step > lastStep; sweep++) {
    lastStep = step;
    for (let turn = 0; turn < count; turn++) {
      const at = sweep % 2 === 0 ? turn : count - 1 - turn;
      const since = enforcedAt[at];
      if (at < rows.length) {
        if (hasChanged(rows[at], narrowedAt, since) && !domain.enforce(rows[at])) return undefined;
      } else {
        const disjunction = model.disjunctions[at - rows.length];
        if (haveTermsChanged(model, disjunction, narrowedAt, since) && !enforceDisjunction(disjunction, boxes))
          return undefined;
      }
      if (domain.narrowed.length > 0) step++;
      for (let column = domain.narrowed.pop(); column !== undefined; column = domain.narrowed.pop())
        narrowedAt[column] = step;
      enforcedAt[at] = step;
    }
  }
  return { lower: domain.lower, upper: domain.upper };
}

function hasChanged({ columns, nonlinear }: Constraint, narrowedAt: Int32Array, since: number): boolean {
  for (let k = 0; k < columns.length; k++) if (narrowedAt[columns[k]] > since) return true;
  return since < 0 || nonlinear !== undefined;
}

function haveTermsChanged({ rows }: Model, { terms }: Disjunction, narrowedAt: Int32Array, since: number): boolean {
  for (let at = 0; at < terms.length && since >= 0; at++) {
    const term = terms[at];
    if (narrowedAt[term.indicator.column] > since) return true;
    for (let k = 0; k < term.rows.length; k++) if (hasChanged(rows[term.rows[k]], narrowedAt, since)) return true;
  }
  return since < 0;
}

/** An equation such as 6a − 4b = 1, on which neither propagation nor branching would end without bounds. */
function hasNoWholePoint({ columns, coefficients, lower, upper, nonlinear }: Constraint, { isWhole }: Domain): boolean {
  if (lower !== upper || nonlinear || !columns.every((column) => isWhole[column])) return false;
  // Remainders of floating-point numbers are exact. A coefficient such as 0.1 merely gives a divisor too small to tell.
  let divisor = 0;
  for (let rest of coefficients) while (rest !== 0) [divisor, rest] = [rest, divisor % rest];
  return (
    Math.abs(lower - divisor * Math.round(lower / divisor)) > FEASIBILITY_TOLERANCE + RELATIVE_NOISE * Math.abs(lower)
  );
}

function isEmptyRange(lower: number, upper: number): boolean {
  return lower > upper || lower === Infinity || upper === -Infinity;
}

/** Rules out the terms that cannot hold, and narrows each variable to the box around the rest. */
function enforceDisjunction(disjunction: Disjunction, boxes: TermBoxes): boolean {
  boxes.inspect(disjunction);
  const { domain, columns, live } = boxes;
  if (live.length === 0) return false;
  for (let at = 0, next = 0; at < disjunction.terms.length; at++) {
    if (live[next]?.at === at) next++;
    else if (!domain.assign(disjunction.terms[at].indicator, false)) return false;
  }
  if (live.length === 1 && !domain.assign(live[0].term.indicator, true)) return false;
  for (let slot = 0; slot < columns.length; slot++) {
    let least = Infinity;
    let most = -Infinity;
    for (let k = 0; k < live.length; k++) {
      least = Math.min(least, live[k].lower[slot]);
      most = Math.max(most, live[k].upper[slot]);
    }
    domain.narrow(columns[slot], least, most);
  }
  return true;
}
