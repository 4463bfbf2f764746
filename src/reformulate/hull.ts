// Balas's hull gives each term k a share v_k of each variable:  x = Σ v_k,  A_k·v_k ≤ b_k·y_k,  l_k·y_k ≤ v_k ≤ u_k·y_k.
// It is exact where every M is finite, since no direction that is open to one term then breaks a row of another.
// Most shares need no column. The relaxation is the same without them:
// - one that the term fixes is l_k·y_k, and one that an equation of the term defines is that expression;
// - those that are only bounded merge into  Σ l_k·y_k ≤ x − (the other shares) ≤ Σ u_k·y_k;
// - a sole share beside fixed ones is x − Σ l_k·y_k.
import { collectColumns } from "../model/expression.ts";
import type { Row } from "../model/model.ts";
import { cleanSum, type ProgramBuilder } from "./program-builder.ts";
import type { TermBox, TermBoxes } from "./term-boxes.ts";

/** An equation defines a share only by a coefficient of at least this share of its largest. */
const LEAST_PIVOT = 1e-4;
const LONGEST_DEFINITION = 4;

type Share =
  | { kind: "fixed" | "bounded" | "sole" }
  /** `isKept`: a nonlinear row reads it, so it must be a column. */
  | { kind: "copy"; column: number; isKept: boolean; isDefining: boolean }
  | { kind: "defined"; row: Row };

const FIXED: Share = { kind: "fixed" };
const BOUNDED: Share = { kind: "bounded" };
const SOLE: Share = { kind: "sole" };

/** A term's box, with its shares by slot and the rows that the box and the shares do not already express. */
interface Part {
  box: TermBox;
  shares: Share[];
  rows: number[];
}

/** Writes the hull of the disjunction that `boxes` has inspected. Bounds and sides beyond ±`largest` are left out, and the boxes lose those bounds. */
export function writeHull(builder: ProgramBuilder, boxes: TermBoxes, largest: number): void {
  new HullWriter(builder, boxes, largest).write();
}

class HullWriter {
  private readonly builder: ProgramBuilder;
  private readonly boxes: TermBoxes;
  private readonly largest: number;
  private readonly parts: Part[];

  constructor(builder: ProgramBuilder, boxes: TermBoxes, largest: number) {
    this.builder = builder;
    this.boxes = boxes;
    this.largest = largest;
    this.parts = boxes.live.map((box) => this.plan(box));
  }

  write(): void {
    const { columns } = this.boxes;
    for (let slot = 0; slot < columns.length; slot++) this.placeShares(slot);
    for (const part of this.parts) this.writePart(part);
    for (let slot = 0; slot < columns.length; slot++) this.writeLink(slot);
  }

  private writePart(part: Part): void {
    for (let k = 0; k < part.rows.length; k++) this.writeRow(part, part.rows[k]);
    for (let slot = 0; slot < part.shares.length; slot++) {
      if (part.shares[slot] === FIXED || part.shares[slot] === BOUNDED) continue;
      this.writeShareBound(part, slot, -1);
      this.writeShareBound(part, slot, 1);
    }
  }

  private dropHugeBounds({ lower, upper }: TermBox): void {
    for (let slot = 0; slot < this.boxes.columns.length; slot++) {
      if (Math.abs(lower[slot]) > this.largest) lower[slot] = -Infinity;
      if (Math.abs(upper[slot]) > this.largest) upper[slot] = Infinity;
    }
  }

  private plan(box: TermBox): Part {
    const { model, slotOf, columns } = this.boxes;
    this.dropHugeBounds(box);
    const shares = columns.map((_, slot) => (box.lower[slot] === box.upper[slot] ? FIXED : BOUNDED));
    const needed: number[] = [];
    for (const at of box.term.rows) {
      const row = model.rows[at];
      if (row.nonlinear) {
        for (const column of collectColumns(row.nonlinear, new Set(row.columns)))
          shares[slotOf[column]] = newCopy(true);
      } else if (this.isNeeded(row, box)) needed.push(at);
    }
    for (const at of needed) {
      for (const column of model.rows[at].columns) {
        if (shares[slotOf[column]] === BOUNDED) shares[slotOf[column]] = newCopy(false);
      }
    }
    return { box, shares, rows: needed.filter((at) => !this.define(shares, model.rows[at])) };
  }

  private isNeeded(row: Row, box: TermBox): boolean {
    return this.canBreak(row, 1, row.upper, box) || this.canBreak(row, -1, -row.lower, box);
  }

  private canBreak(row: Row, sign: number, limit: number, box: TermBox): boolean {
    if (limit === Infinity || !(cleanSum(this.boxes.largest(row, sign, box), -limit) > 0)) return false;
    return Math.abs(limit) <= this.largest * largestCoefficient(row);
  }

  /** Lets a short equation define one of its shares by the others, which then stay copies so that nothing nests. */
  private define(shares: Share[], row: Row): boolean {
    if (row.lower !== row.upper || row.columns.length > LONGEST_DEFINITION) return false;
    const { slotOf } = this.boxes;
    const { columns, coefficients } = row;
    const leastPivot = LEAST_PIVOT * largestCoefficient(row);
    let pivot = -1;
    for (let k = 0; k < columns.length; k++) {
      const share = shares[slotOf[columns[k]]];
      const size = Math.abs(coefficients[k]);
      if (share.kind === "defined") return false;
      if (share.kind !== "copy" || share.isKept || share.isDefining || size < leastPivot) continue;
      if (pivot < 0 || (size === 1 && Math.abs(coefficients[pivot]) !== 1)) pivot = k;
    }
    if (pivot < 0) return false;
    for (const column of columns) {
      const share = shares[slotOf[column]];
      if (share.kind === "copy") share.isDefining = true;
    }
    shares[slotOf[columns[pivot]]] = { kind: "defined", row };
    return true;
  }

  private placeShares(slot: number): void {
    const isSole = this.parts.filter(({ shares }) => shares[slot] !== FIXED).length === 1;
    for (const { box, shares } of this.parts) {
      const share = shares[slot];
      if (share.kind !== "copy") continue;
      if (isSole && !share.isKept) shares[slot] = SOLE;
      else {
        const lower = Math.min(0, box.lower[slot]);
        const upper = Math.max(0, box.upper[slot]);
        share.column = this.builder.addColumn(lower, upper, false, "copy", this.boxes.columns[slot], box.at);
      }
    }
  }

  private addShare(part: Part, slot: number, weight: number): void {
    const { builder, boxes } = this;
    const share = part.shares[slot];
    if (share.kind === "copy") builder.add(share.column, weight);
    else if (share.kind === "fixed") builder.addLiteral(part.box.term.indicator, weight * part.box.lower[slot]);
    else if (share.kind === "sole") {
      builder.add(boxes.columns[slot], weight);
      for (const other of this.parts) if (other !== part) this.addShare(other, slot, -weight);
    } else if (share.kind === "defined") {
      const { columns, coefficients, lower } = share.row;
      const pivot = columns.indexOf(boxes.columns[slot]);
      const factor = weight / coefficients[pivot];
      builder.addLiteral(part.box.term.indicator, factor * lower);
      for (let k = 0; k < columns.length; k++)
        if (k !== pivot) this.addShare(part, boxes.slotOf[columns[k]], -factor * coefficients[k]);
    }
  }

  private writeRow(part: Part, at: number): void {
    const { columns, coefficients, lower, upper } = this.boxes.model.rows[at];
    const write = (side: number, least: number, most: number) => {
      for (let k = 0; k < columns.length; k++) this.addShare(part, this.boxes.slotOf[columns[k]], coefficients[k]);
      this.builder.addLiteral(part.box.term.indicator, -side);
      this.builder.endRow(least, most, "hull", at, part.box.at);
    };
    if (lower === upper) write(lower, 0, 0);
    else {
      if (lower > -Infinity) write(lower, 0, Infinity);
      if (upper < Infinity) write(upper, -Infinity, 0);
    }
  }

  private writeShareBound(part: Part, slot: number, sign: number): void {
    const { box } = part;
    const share = part.shares[slot];
    const bound = sign > 0 ? box.upper[slot] : box.lower[slot];
    const column = this.boxes.columns[slot];
    if (!Number.isFinite(bound)) return;
    if (share.kind === "copy" && bound === 0) return;
    if (share === SOLE && bound === 0 && this.isVariableBound(slot, sign)) return;
    if (share.kind === "defined" && cleanSum(this.reachOf(share.row, column, sign, box), -sign * bound) <= 0) return;
    this.addShare(part, slot, 1);
    this.builder.addLiteral(box.term.indicator, -bound);
    if (sign > 0) this.builder.endRow(-Infinity, 0, "copy-upper", column, box.at);
    else this.builder.endRow(0, Infinity, "copy-lower", column, box.at);
  }

  /** The largest value of sign · x that its defining equation allows in the box. */
  private reachOf({ columns, coefficients, lower }: Row, column: number, sign: number, box: TermBox): number {
    const pivot = columns.indexOf(column);
    const factor = sign / coefficients[pivot];
    const rest = { columns, coefficients: coefficients.with(pivot, 0) };
    return factor * lower + this.boxes.largest(rest, -factor, box);
  }

  /** Whether every term has the variable's own bound on this side. */
  private isVariableBound(slot: number, sign: number): boolean {
    const end = sign > 0 ? "upper" : "lower";
    const bound = this.boxes.domain[end][this.boxes.columns[slot]];
    return this.parts.every(({ box }) => box[end][slot] === bound);
  }

  private writeLink(slot: number): void {
    const { builder, parts } = this;
    const column = this.boxes.columns[slot];
    if (parts.some(({ shares }) => shares[slot] === SOLE)) return;
    const bounded = parts.filter(({ shares }) => shares[slot] === BOUNDED);
    const addRemainder = (end: "lower" | "upper") => {
      builder.add(column, 1);
      for (const part of parts) this.addShare(part, slot, -1);
      for (const { box } of bounded) builder.addLiteral(box.term.indicator, -box[end][slot]);
    };
    const isAllBounds = parts.every(({ shares }) => shares[slot] === FIXED || shares[slot] === BOUNDED);
    const isNeeded = (end: "lower" | "upper") =>
      bounded.every(({ box }) => Number.isFinite(box[end][slot])) &&
      !(isAllBounds && this.isVariableBound(slot, end === "upper" ? 1 : -1));
    if (bounded.length === 0) {
      if (!isNeeded("lower") && !isNeeded("upper")) return;
      addRemainder("lower");
      builder.endRow(0, 0, "link", column);
      return;
    }
    if (isNeeded("lower")) {
      addRemainder("lower");
      builder.endRow(0, Infinity, "link-lower", column);
    }
    if (isNeeded("upper")) {
      addRemainder("upper");
      builder.endRow(-Infinity, 0, "link-upper", column);
    }
  }
}

function newCopy(isKept: boolean): Share {
  return { kind: "copy", column: -1, isKept, isDefining: false };
}

export function largestCoefficient({ coefficients }: Row): number {
  let largest = 0;
  for (let k = 0; k < coefficients.length; k++) largest = Math.max(largest, Math.abs(coefficients[k]));
  return largest;
}
