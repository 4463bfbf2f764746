import { type Literal, literalHolds } from "../../../model/logic.ts";
import type { Disjunction, Model, Term } from "../../../model/model.ts";
import { FEASIBILITY_TOLERANCE } from "../../../model/tolerances.ts";
import { linearValue, rowHolds } from "../../../model/verify.ts";
import { forcedValue } from "../../../reformulate/domain.ts";
import { largestCoefficient } from "../../../reformulate/hull.ts";
import { slopeOf, stopsSlope } from "../lp/certificates.ts";
import type { Split } from "./node.ts";
import type { Relaxation } from "./relaxation.ts";

/** What to do about a point or a ray that the model does not allow: any one of some splits, or a solve with new rows. */
export type Remedy = Split[] | "enforced" | undefined;

/** Selecting a term or opening a unit settles more than ruling it out, and less often leads to a dead end. */
const ROUNDING_UP = 0.3;

/** Finds the ways in which the present node of a relaxation can be divided. */
export class Brancher {
  readonly wholeColumns: number[];
  private readonly model: Model;
  private readonly relaxation: Relaxation;

  constructor(model: Model, relaxation: Relaxation) {
    this.model = model;
    this.relaxation = relaxation;
    this.wholeColumns = [...model.variables.keys()].filter((column) => model.variables[column].type !== "continuous");
  }

  /** For the disjunctions in which the point meets no open term, whatever their indicators say. */
  forUnmetDisjunctions(disjunctions: readonly Disjunction[], point: Float64Array): Remedy {
    const splits: Split[] = [];
    let hasEnforced = false;
    for (const disjunction of disjunctions) {
      if (this.isMet(disjunction, point)) continue;
      const open = this.relaxation.openTerms(disjunction);
      if (open.length === 0) continue;
      if (open.length === 1) hasEnforced = this.enforce(disjunction, open[0]) || hasEnforced;
      else {
        const [nearest, next] = open
          .map((term) => ({ term, distance: this.distanceTo(term, point) }))
          .sort((a, b) => a.distance - b.distance);
        splits.push(splitOn(nearest.term.indicator, true, nearest.distance, next.distance));
      }
    }
    return hasEnforced ? "enforced" : ifAny(splits);
  }

  /** For the loose rows that the point misses, and that none of its binaries releases. */
  forLooseRows(point: Float64Array): Split[] | undefined {
    const { looseRows, bounds } = this.relaxation;
    const splits: Split[] = [];
    for (const { sign, rest, tight, switches } of looseRows) {
      const excess = sign * linearValue(rest, point) - tight;
      if (excess <= FEASIBILITY_TOLERANCE || !switches.every((each) => literalHolds(each, point))) continue;
      const open = switches.find((each) => forcedValue(each, bounds) === undefined);
      if (open) splits.push(splitOn(open, false, excess, excess));
    }
    return ifAny(splits);
  }

  /** For the whole variables that are further than `tolerance` from a whole number. */
  forFractions(point: Float64Array, tolerance = FEASIBILITY_TOLERANCE): Split[] | undefined {
    const { lower, upper } = this.relaxation.bounds;
    const splits: Split[] = [];
    for (const column of this.wholeColumns) {
      const level = point[column];
      if (Math.abs(level - Math.round(level)) <= tolerance || lower[column] === upper[column]) continue;
      const at = Math.min(Math.max(Math.floor(level), lower[column]), upper[column] - 1);
      const [down, up] = [Math.abs(level - at), Math.abs(at + 1 - level)];
      splits.push({ column, at, kind: "level", down, up, isUpFirst: down >= ROUNDING_UP });
    }
    return ifAny(splits);
  }

  /** For a term whose indicator holds at the point, but whose rows do not. */
  forBrokenTerms(point: Float64Array): Remedy {
    return this.forTerms((term) => literalHolds(term.indicator, point) && !this.meets(term, point));
  }

  /** For an open term that stops the ray. Without one, the ray leads on from every point of the node. */
  forRay(ray: Float64Array): Remedy {
    const stops = (at: number) => {
      const { columns, coefficients, lower, upper } = this.model.rows[at];
      return stopsSlope(slopeOf(columns, coefficients, ray), lower, upper);
    };
    return this.forTerms((term) => term.rows.some(stops));
  }

  /** For a node whose LP has said nothing of use: any binary that is still free. */
  blindly(): Split[] | undefined {
    const { lower, upper } = this.relaxation.bounds;
    const column = this.wholeColumns.find((at) => upper[at] - lower[at] === 1);
    return column === undefined
      ? undefined
      : [{ column, at: lower[column], kind: "level", down: 0, up: 0, isUpFirst: true }];
  }

  /** The point, with each disjunction's indicators set to an open term that it meets, if there is one. */
  withMetTerms(point: Float64Array): Float64Array {
    const rounded = point.slice(0, this.model.variables.length);
    for (const disjunction of this.model.disjunctions) {
      const met = this.relaxation.openTerms(disjunction).filter((term) => this.meets(term, point));
      const chosen = met.find((term) => literalHolds(term.indicator, rounded)) ?? met[0];
      if (!chosen) continue;
      for (const term of disjunction.terms)
        rounded[term.indicator.column] = Number((term === chosen) !== term.indicator.negated);
    }
    return rounded;
  }

  private forTerms(isAtFault: (term: Term) => boolean): Remedy {
    let remedy: Remedy;
    for (const disjunction of this.model.disjunctions) {
      const open = this.relaxation.openTerms(disjunction);
      const term = open.find(isAtFault);
      if (term && open.length > 1) remedy ??= [splitOn(term.indicator, false)];
      else if (term && this.enforce(disjunction, term)) remedy = "enforced";
    }
    return remedy;
  }

  private enforce(disjunction: Disjunction, term: Term): boolean {
    if (this.relaxation.isEnforced(term)) return false;
    this.relaxation.enforce(disjunction, term);
    return true;
  }

  private meets({ rows }: Term, point: Float64Array): boolean {
    for (let k = 0; k < rows.length; k++) if (!rowHolds(this.model.rows[rows[k]], point)) return false;
    return true;
  }

  /** Whether the point meets an open term. Most do at most nodes, so this builds no list of them. */
  private isMet({ terms }: Disjunction, point: Float64Array): boolean {
    const { bounds } = this.relaxation;
    for (let k = 0; k < terms.length; k++)
      if (forcedValue(terms[k].indicator, bounds) === true) return this.meets(terms[k], point);
    for (let k = 0; k < terms.length; k++)
      if (forcedValue(terms[k].indicator, bounds) === undefined && this.meets(terms[k], point)) return true;
    return false;
  }

  private distanceTo({ rows }: Term, point: Float64Array): number {
    let distance = 0;
    for (const row of rows.map((at) => this.model.rows[at])) {
      const activity = linearValue(row, point);
      distance += Math.max(0, row.lower - activity, activity - row.upper) / (largestCoefficient(row) || 1);
    }
    return distance;
  }
}

function ifAny(splits: Split[]): Split[] | undefined {
  return splits.length > 0 ? splits : undefined;
}

function splitOn({ column, negated }: Literal, isSelectedFirst: boolean, toTerm = 0, toRivals = 0): Split {
  const [down, up] = negated ? [toTerm, toRivals] : [toRivals, toTerm];
  return { column, at: 0, kind: "term", down, up, isUpFirst: isSelectedFirst !== negated };
}
