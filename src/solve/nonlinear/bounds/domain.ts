import { type Box, type Interval, isEmpty, multiply, raise, union, WHOLE_LINE } from "../../../model/interval.ts";
import { FEASIBILITY_TOLERANCE } from "../../../model/tolerances.ts";
import { compressRows, type SparseRows } from "../../../reformulate/program.ts";
import { intersect, powerCurve } from "../curves.ts";
import {
  type Atom,
  argumentsOf,
  type Choice,
  GLOBAL,
  type Link,
  NONE,
  operandRange,
  type Problem,
  type Ratio,
  rangeOf,
  stateOf,
} from "../lift/problem.ts";
import { isOpenEnded, ratioRange } from "../lift/ratios.ts";
import { Meter } from "../lp.ts";

/** A derived bound beyond this helps no LP, and its rounding error is large. */
const LARGEST_BOUND = 1e15;
/** A column that is forced away from 0 may follow up to here, which is short of HiGHS's infinity. */
const FARTHEST_LEVEL = 1e19;
/** A bound must cut off this share of the range to be kept, and this share to be passed on. */
const SMALLEST_STEP = 1e-7;
const NOTABLE_STEP = 1e-2;
/** Bounds can creep for ever, so each rule runs at most this often on average. */
const MOST_PASSES = 20;

interface Rule {
  scope: number;
  /** Absent for a linear row, which has the rule's own number. */
  apply: (() => void) | undefined;
}

/** A box that propagates its bounds through the rows, atoms and disjunctions of a problem. */
export class Domain implements Box {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  meter = new Meter();
  private readonly problem: Problem;
  /** The objective, and then all linear rows. */
  private readonly rows: SparseRows;
  private readonly isWhole: Uint8Array;
  private readonly rules: Rule[] = [];
  private readonly watchers: number[][];
  private readonly queue: number[] = [];
  private readonly isQueued: Uint8Array;
  private isInfeasible = false;

  constructor(problem: Problem) {
    this.problem = problem;
    this.lower = Float64Array.from(problem.columns, ({ lower }) => lower);
    this.upper = Float64Array.from(problem.columns, ({ upper }) => upper);
    this.watchers = problem.columns.map(() => []);
    this.isWhole = Uint8Array.from(problem.columns, ({ whole }) => Number(whole));
    const { columns, coefficients } = problem.model.objective;
    const rows = [
      { columns, coefficients, ...WHOLE_LINE, scope: GLOBAL },
      ...problem.constraints,
      ...problem.identities,
    ];
    this.rows = compressRows(rows);
    for (const { scope, columns } of rows) this.addRule(scope, columns);
    for (const atom of problem.atoms) {
      this.addRule(atom.scope, [atom.result, ...argumentsOf(atom)], () => this.throughAtom(atom));
    }
    for (const choice of problem.choices) {
      const indicators = choice.scopes.map((scope) => problem.scopes[scope].indicator.column);
      for (const link of choice.links) {
        const watched = [link.source, ...link.copies.filter((copy) => copy !== NONE), ...indicators];
        this.addRule(GLOBAL, watched, () => this.throughLink(choice, link));
      }
    }
    this.isQueued = new Uint8Array(this.rules.length + problem.ratios.length);
  }

  load(box: Box): void {
    this.lower.set(box.lower);
    this.upper.set(box.upper);
    this.isInfeasible = false;
  }

  /** From now on, only points whose objective is at most this count. */
  limitObjective(cutoff: number): void {
    this.rows.rowUpper[0] = cutoff - this.problem.model.objective.constant;
    this.enqueue(0);
  }

  /** A decision: the new bounds are kept and passed on however little they cut off. */
  restrict(column: number, lower: number, upper: number): void {
    this.narrow(column, lower, upper, 0, 0);
  }

  /** A deduction. Bounds that cross by more than the tolerance rule out the column's scope. */
  tighten(column: number, lower: number, upper: number): void {
    this.narrow(column, Math.min(lower, FARTHEST_LEVEL), Math.max(upper, -FARTHEST_LEVEL), SMALLEST_STEP, NOTABLE_STEP);
  }

  /** The first propagation. It applies every rule, and takes up the ratios of the columns that this leaves unbounded. */
  propagateAll(): boolean {
    this.problem.columns.forEach(({ scope, whole }, column) => {
      if (whole) this.restrict(column, this.lower[column], this.upper[column]);
      if (this.lower[column] > this.upper[column] + FEASIBILITY_TOLERANCE) this.ruleOut(scope);
      else this.lower[column] = Math.min(this.lower[column], this.upper[column]);
    });
    for (let rule = 0; rule < this.rules.length; rule++) this.enqueue(rule);
    this.propagate();
    for (const ratio of this.problem.ratios.filter((ratio) => isOpenEnded(ratio, this))) {
      this.addRule(ratio.scope, [ratio.above, ratio.below, ratio.base], () => this.throughRatio(ratio));
      this.enqueue(this.rules.length - 1);
    }
    return this.propagate();
  }

  /** Returns false if the box holds no point. */
  propagate(): boolean {
    const { queue, rules } = this;
    const limit = MOST_PASSES * rules.length;
    for (let next = 0; next < queue.length; next++) {
      const rule = rules[queue[next]];
      this.isQueued[queue[next]] = 0;
      if (this.isInfeasible || next > limit || stateOf(this.problem, rule.scope, this) === "dropped") continue;
      if (rule.apply) rule.apply();
      else this.throughRow(queue[next]);
    }
    this.meter.spent += 0.2 * Math.min(queue.length, limit);
    queue.length = 0;
    return !this.isInfeasible;
  }

  private addRule(scope: number, watched: number[], apply?: () => void): void {
    for (const column of watched) this.watchers[column].push(this.rules.length);
    this.rules.push({ scope, apply });
  }

  private enqueue(rule: number): void {
    if (this.isQueued[rule]) return;
    this.isQueued[rule] = 1;
    this.queue.push(rule);
  }

  private ruleOut(scope: number): void {
    if (scope === GLOBAL) {
      this.isInfeasible = true;
      return;
    }
    const { column, negated } = this.problem.scopes[scope].indicator;
    this.restrict(column, Number(negated), Number(negated));
  }

  private narrow(column: number, from: number, to: number, smallest: number, notable: number): void {
    const whole = this.isWhole[column];
    const oldLower = this.lower[column];
    const oldUpper = this.upper[column];
    // Comparisons are written so that NaN changes nothing.
    let lower = from > oldLower && from > -LARGEST_BOUND ? from : oldLower;
    let upper = to < oldUpper && to < LARGEST_BOUND ? to : oldUpper;
    if (whole) {
      lower = Math.ceil(lower - Math.min(toleranceAt(lower), 0.5));
      upper = Math.floor(upper + Math.min(toleranceAt(upper), 0.5));
    }
    if (lower === oldLower && upper === oldUpper) return;
    if (lower > upper) {
      if (whole || lower - upper > toleranceAt(upper)) {
        this.ruleOut(this.problem.columns[column].scope);
        return;
      }
      lower = upper = Math.min(lower, oldUpper);
    }
    const step = lower === upper || whole ? 1 : shareCutOff(oldLower, oldUpper, lower, upper);
    if (step < smallest) return;
    this.lower[column] = lower;
    this.upper[column] = upper;
    if (step >= notable) for (const rule of this.watchers[column]) this.enqueue(rule);
  }

  private throughRow(row: number): void {
    const { rowLower, rowUpper } = this.rows;
    if (rowUpper[row] < Infinity) this.throughSide(row, 1, rowUpper[row]);
    if (rowLower[row] > -Infinity) this.throughSide(row, -1, -rowLower[row]);
  }

  /** sign · row ≤ side: each entry may use what the least values of the others leave. */
  private throughSide(row: number, sign: number, side: number): void {
    const { lower, upper } = this;
    const { starts, columns, coefficients } = this.rows;
    let slack = side;
    let size = Math.abs(side);
    let unbounded = NONE;
    for (let k = starts[row]; k < starts[row + 1]; k++) {
      const coefficient = sign * coefficients[k];
      const least = coefficient * (coefficient > 0 ? lower : upper)[columns[k]];
      if (least > -Infinity) {
        slack -= least;
        size += Math.abs(least);
      } else if (unbounded === NONE) unbounded = k;
      else return;
    }
    const noise = 1e-14 * size;
    if (unbounded === NONE) {
      if (slack < -FEASIBILITY_TOLERANCE - 1e-9 * size) {
        this.ruleOut(this.rules[row].scope);
        return;
      }
      slack = Math.max(slack, 0);
    }
    const last = unbounded === NONE ? starts[row + 1] - 1 : unbounded;
    for (let k = Math.max(unbounded, starts[row]); k <= last; k++) {
      const column = columns[k];
      const coefficient = sign * coefficients[k];
      const magnitude = Math.abs(coefficient);
      if (k !== unbounded && magnitude * (upper[column] - lower[column]) <= slack) continue;
      const start = k === unbounded ? 0 : coefficient > 0 ? lower[column] : -upper[column];
      const limit = allowForNoise(start + slack / magnitude, noise / magnitude);
      if (coefficient > 0) this.tighten(column, -Infinity, limit);
      else this.tighten(column, -limit, Infinity);
    }
  }

  private throughAtom(atom: Atom): void {
    if (atom.kind !== "curve") {
      const { left, right, result } = atom;
      if (atom.kind === "product") this.throughProduct(result, left, right);
      else if (this.lower[right] === 0 && this.upper[right] === 0) this.ruleOut(atom.scope);
      else {
        this.confine(result, multiply(rangeOf(this, left), raise(rangeOf(this, right), -1)));
        this.throughProduct(left, result, right);
      }
      return;
    }
    const { curve, argument, result } = atom;
    const confineArgument = ({ lower, upper }: Interval) => {
      const noise = 1e-15 * Math.abs(argument.shift / argument.scale);
      const [first, last] = [(lower - argument.shift) / argument.scale, (upper - argument.shift) / argument.scale];
      if (lower > upper) this.ruleOut(atom.scope);
      else if (argument.scale > 0)
        this.tighten(argument.column, -allowForNoise(-first, noise), allowForNoise(last, noise));
      else this.tighten(argument.column, -allowForNoise(-last, noise), allowForNoise(first, noise));
    };
    confineArgument(curve.domain);
    const inner = intersect(operandRange(argument, this), curve.domain);
    // Bounds that the tolerance left just outside the curve's domain prove nothing.
    if (isEmpty(inner)) return;
    const range = curve.range(inner);
    this.confine(result, range);
    if (this.lower[result] > range.lower || this.upper[result] < range.upper) {
      const preimage = curve.preimage(rangeOf(this, result), inner);
      // Values next to a pole must not round onto it, where the function is undefined and the box would seem empty.
      const room = range.upper - range.lower === Infinity ? 4e-15 * Math.abs(argument.shift) : 0;
      if (!isEmpty(preimage)) confineArgument({ lower: preimage.lower - room, upper: preimage.upper + room });
    }
  }

  private throughProduct(product: number, left: number, right: number): void {
    this.confine(product, multiply(rangeOf(this, left), rangeOf(this, right)));
    this.confine(left, factorWithin(rangeOf(this, left), rangeOf(this, product), rangeOf(this, right)));
    this.confine(right, factorWithin(rangeOf(this, right), rangeOf(this, product), rangeOf(this, left)));
  }

  private throughRatio(ratio: Ratio): void {
    const { above, below, base, exponent, factor } = ratio;
    const range = ratioRange(ratio, this);
    if (isEmpty(range)) return;
    this.confine(above, multiply(rangeOf(this, below), range));
    this.confine(below, factorWithin(rangeOf(this, below), rangeOf(this, above), range));
    const quotient = factorWithin(range, rangeOf(this, above), rangeOf(this, below));
    const powers = multiply(quotient, { lower: 1 / factor, upper: 1 / factor });
    const bases = powerCurve(exponent).preimage(powers, rangeOf(this, base));
    if (!isEmpty(bases)) this.confine(base, bases);
  }

  private confine(column: number, range: Interval): void {
    if (isEmpty(range)) this.ruleOut(this.problem.columns[column].scope);
    else this.tighten(column, range.lower, range.upper);
  }

  /** Each copy lies within its source, and the source within the hull of the copies of the terms that are left. */
  private throughLink({ scopes }: Choice, { source, copies }: Link): void {
    let lower = Infinity;
    let upper = -Infinity;
    for (let term = 0; term < scopes.length; term++) {
      const copy = copies[term];
      if (stateOf(this.problem, scopes[term], this) === "dropped") continue;
      if (copy !== NONE) this.narrow(copy, this.lower[source], this.upper[source], 0, NOTABLE_STEP);
      if (stateOf(this.problem, scopes[term], this) === "dropped") continue;
      lower = Math.min(lower, copy === NONE ? -Infinity : this.lower[copy]);
      upper = Math.max(upper, copy === NONE ? Infinity : this.upper[copy]);
    }
    if (lower > upper) this.ruleOut(GLOBAL);
    else this.narrow(source, lower, upper, 0, NOTABLE_STEP);
  }
}

/** Encloses the factors within `range` that give the product when multiplied by `other`. */
function factorWithin(range: Interval, product: Interval, other: Interval): Interval {
  const mayBeZero = product.lower <= FEASIBILITY_TOLERANCE && product.upper >= -FEASIBILITY_TOLERANCE;
  if (mayBeZero && other.lower <= 1e-9 && other.upper >= -1e-9) return WHOLE_LINE;
  // Where the divisor has both signs, the quotients form two rays, of which the factor may meet only one.
  const rays = [intersect(other, { lower: 0, upper: Infinity }), intersect(other, { lower: -Infinity, upper: 0 })]
    .map((part) => multiply(product, raise(part, -1)))
    .filter((ray) => !isEmpty(ray));
  const met = rays.filter((ray) => !isEmpty(intersect(widen(ray), range)));
  return met.length > 0 ? met.reduce(union) : WHOLE_LINE;
}

function toleranceAt(bound: number): number {
  return Number.isFinite(bound) ? FEASIBILITY_TOLERANCE + 1e-9 * Math.abs(bound) : 0;
}

function widen({ lower, upper }: Interval): Interval {
  return { lower: lower - toleranceAt(lower), upper: upper + toleranceAt(upper) };
}

/**
 * An upper bound that rounding may have left too low by `noise`. Noise far below the tolerances is ignored, so that a
 * fixed value stays fixed, except that it never pushes a bound past 0, where roots and logarithms would magnify it.
 */
function allowForNoise(bound: number, noise: number): number {
  if (noise > 1e-11) return bound + noise;
  return bound < 0 && bound >= -noise ? 0 : bound;
}

function shareCutOff(oldLower: number, oldUpper: number, lower: number, upper: number): number {
  if (oldUpper - oldLower < Infinity) return 1 - (upper - lower) / (oldUpper - oldLower);
  const share = (from: number, to: number) => (from === to ? 0 : Math.abs(to - from) / Math.max(1, Math.abs(to)));
  return Math.max(share(oldLower, lower), share(oldUpper, upper));
}
