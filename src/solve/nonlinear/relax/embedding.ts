import { cleanSum } from "../../../reformulate/program-builder.ts";
import { clamp } from "../curves.ts";
import {
  type Bounds,
  type Choice,
  type Constraint,
  copyOf,
  GLOBAL,
  type Link,
  NONE,
  type Problem,
  stateOf,
  weightOf,
} from "../lift/problem.ts";
import type { RowTable } from "./row-table.ts";

/** How a private column of an open term with indicator y stands in the LP. */
const ITSELF = 0;
/** Its LP column holds y times its value. */
const SCALED = 1;
/** It has one possible value, so it is that multiple of y. */
const FIXED = 2;
/** Its source stands for it, and a row makes room for the source's values in the other terms. */
const SHARED = 3;
const ABSENT = 4;

/** A larger M would let more through an almost whole indicator than its row keeps out. */
const LARGEST_M = 1e9;

/**
 * Writes the rows of terms into an LP, for one box. With indicator y, a row a·z ≤ b of an open term becomes
 *   hull:   a·v ≤ b·y, over copies v that sum to the variables. For a tangent, this is the perspective cut.
 *   big-M:  a·x ≤ b·y + M·(1 − y), where M is the most that a·x can be in the other terms.
 * Where a bound is missing, the result is still a relaxation, and branching on y makes it exact.
 */
export class Embedding {
  /** Of the LP's columns, which are numbered as the problem's. */
  readonly bounds: Bounds;
  private readonly problem: Problem;
  private readonly box: Bounds;
  private readonly states: ReturnType<typeof stateOf>[];
  private readonly roles: Uint8Array;
  /** For each shared column, the range of its source while its term is not selected. */
  private readonly elsewhere: Bounds;
  private readonly rows: RowTable;

  /** Empties the table, which is where its rows go. */
  constructor(problem: Problem, box: Bounds, rows: RowTable) {
    this.problem = problem;
    this.box = box;
    this.bounds = copyOf(box);
    this.elsewhere = problem.scopes.length > 0 ? copyOf(box) : this.bounds;
    this.rows = rows;
    rows.reset(this.bounds);
    this.states = problem.scopes.map((_, scope) => stateOf(problem, scope, box));
    this.roles = new Uint8Array(problem.columns.length);
    const { lower, upper } = this.bounds;
    for (let column = 0; column < this.roles.length; column++) {
      const role = this.roleOf(column);
      this.roles[column] = role;
      if (role === ITSELF) continue;
      lower[column] = role === SCALED ? Math.min(lower[column], 0) : 0;
      upper[column] = role === SCALED ? Math.max(upper[column], 0) : 0;
    }
    for (const choice of problem.choices) {
      if (choice.method !== "hull" && this.isOpen(choice))
        for (const link of choice.links) this.findElsewhere(choice, link);
    }
  }

  /** Adds the constraint's rows, under the keys `key` and `key + 1`. */
  place(constraint: Constraint, key: number): void {
    const { columns, coefficients, lower, upper, scope } = constraint;
    const state = scope === GLOBAL ? "selected" : this.states[scope];
    if (state === "selected") {
      for (let k = 0; k < columns.length; k++) this.rows.add(this.standIn(columns[k]), coefficients[k]);
      this.rows.finish(key, lower, upper);
    } else if (state === "open") {
      const isEquality = lower === upper && columns.every((column) => this.roles[column] !== SHARED);
      if (upper < Infinity) this.placeOpen(constraint, 1, key, isEquality);
      if (lower > -Infinity && !isEquality) this.placeOpen(constraint, -1, upper < Infinity ? key + 1 : key, false);
    }
  }

  /** Adds the rows that tie open terms to the variables. They use the keys from `key` to `key + 4 · columns`. */
  placeTies(key: number): void {
    const { columns, choices, scopes } = this.problem;
    for (const choice of choices) {
      if (choice.isOrdering && choice.method !== "hull") continue;
      const open = [...choice.scopes.keys()].filter((term) => this.states[choice.scopes[term]] === "open");
      if (open.length > 0) for (const link of choice.links) this.placeLink(choice, open, link, key);
    }
    for (let column = 0; column < columns.length; column++) {
      const { definition, source, scope } = columns[column];
      if (this.roles[column] !== SCALED || (definition?.kind === "sum" && source === NONE)) continue;
      for (const sign of [1, -1]) {
        const bound = (sign > 0 ? this.box.upper : this.box.lower)[column];
        if (bound === 0 || Math.abs(bound) > LARGEST_M) continue;
        this.rows.add(column, sign);
        this.rows.addLiteral(scopes[scope].indicator, -sign * bound);
        this.rows.finish(key + 4 * column + (sign > 0 ? 0 : 1), -Infinity, 0);
      }
    }
  }

  /** The LP's point as each term sees it: what its columns would be if it were selected. */
  view(point: Float64Array): Float64Array {
    const { problem, box, roles } = this;
    const view = new Float64Array(point.length);
    for (let column = 0; column < view.length; column++) {
      const weight = roles[column] === SCALED ? weightOf(problem, problem.columns[column].scope, point) : 1;
      view[column] = clamp(point[this.standIn(column)] / Math.max(weight, 1e-9), box.lower[column], box.upper[column]);
    }
    return view;
  }

  /** Whether the LP's column is the problem's, so that a bound on one is a bound on the other. */
  isItself(column: number): boolean {
    return this.roles[column] === ITSELF;
  }

  standIn(column: number): number {
    return this.roles[column] === SHARED ? this.problem.columns[column].source : column;
  }

  private isOpen({ scopes }: Choice): boolean {
    return scopes.some((scope) => this.states[scope] === "open");
  }

  private roleOf(column: number): number {
    const { scope, source } = this.problem.columns[column];
    if (scope === GLOBAL) return ITSELF;
    if (this.states[scope] === "dropped") return ABSENT;
    if (this.states[scope] === "selected") return source === NONE ? ITSELF : SHARED;
    if (source !== NONE && this.problem.choices[this.problem.scopes[scope].choice].method !== "hull") return SHARED;
    return this.box.lower[column] === this.box.upper[column] ? FIXED : SCALED;
  }

  private findElsewhere({ scopes }: Choice, { source, copies }: Link): void {
    const { box, elsewhere } = this;
    for (const copy of copies) {
      if (copy === NONE) continue;
      elsewhere.lower[copy] = Infinity;
      elsewhere.upper[copy] = -Infinity;
      for (let term = 0; term < copies.length; term++) {
        if (copies[term] === copy || this.states[scopes[term]] === "dropped") continue;
        const other = copies[term] === NONE ? source : copies[term];
        elsewhere.lower[copy] = Math.min(elsewhere.lower[copy], box.lower[other]);
        elsewhere.upper[copy] = Math.max(elsewhere.upper[copy], box.upper[other]);
      }
    }
  }

  private placeOpen(constraint: Constraint, sign: number, key: number, isEquality: boolean): void {
    const { columns, coefficients, scope } = constraint;
    const { elsewhere, roles } = this;
    let room = 0;
    let isConstant = true;
    for (let k = 0; k < columns.length; k++) {
      const coefficient = sign * coefficients[k];
      isConstant &&= roles[columns[k]] === FIXED;
      if (roles[columns[k]] === SHARED && coefficient !== 0)
        room += coefficient * (coefficient > 0 ? elsewhere.upper : elsewhere.lower)[columns[k]];
    }
    // Propagation has checked a row of constants, within the tolerance that an LP would not grant it.
    if (isConstant || !(Math.abs(room) <= LARGEST_M)) return;
    let side = sign > 0 ? constraint.upper : -constraint.lower;
    for (let k = 0; k < columns.length; k++) {
      if (this.roles[columns[k]] === FIXED) side = cleanSum(side, -sign * coefficients[k] * this.box.lower[columns[k]]);
      else this.rows.add(this.standIn(columns[k]), sign * coefficients[k]);
    }
    this.rows.addLiteral(this.problem.scopes[scope].indicator, room - side);
    this.rows.finish(key, isEquality ? room : -Infinity, room);
  }

  /** source − Σ scaled copies lies between the sums of bound · y over the terms without such a copy. */
  private placeLink({ scopes }: Choice, open: number[], { source, copies }: Link, firstKey: number): void {
    const { box, rows, roles } = this;
    if (box.lower[source] === box.upper[source]) return;
    let isEquality = true;
    let lastCopy = NONE;
    for (const copy of copies) lastCopy = Math.max(lastCopy, copy);
    for (const term of open) {
      const column = copies[term] === NONE ? source : copies[term];
      isEquality &&= roles[column] === SCALED || box.lower[column] === box.upper[column];
    }
    for (let sign = 1; sign >= (isEquality ? 1 : -1); sign -= 2) {
      const bounds = sign > 0 ? box.upper : box.lower;
      let isTrivial = true;
      let isBounded = true;
      for (const term of open) {
        const column = copies[term] === NONE ? source : copies[term];
        isTrivial &&= roles[column] !== SCALED && bounds[column] === bounds[source];
        isBounded &&= roles[column] === SCALED || Math.abs(bounds[column]) <= LARGEST_M;
      }
      if (isTrivial || !isBounded) continue;
      rows.add(source, sign);
      for (const term of open) {
        const column = copies[term] === NONE ? source : copies[term];
        if (roles[column] === SCALED) rows.add(column, -sign);
        else rows.addLiteral(this.problem.scopes[scopes[term]].indicator, -sign * bounds[column]);
      }
      rows.finish(firstKey + 4 * lastCopy + (sign > 0 ? 2 : 3), isEquality ? 0 : -Infinity, 0);
    }
  }
}
