import { collectColumns } from "../model/expression.ts";
import type { Disjunction, LinearForm, Model, Row, Term } from "../model/model.ts";
import { type Bounds, type Domain, forcedValue } from "./domain.ts";

/** The ranges of a disjunction's variables while one term holds, by slot. */
export interface TermBox {
  /** The term's place in its disjunction. */
  at: number;
  term: Term;
  /** These may be longer than there are slots. */
  lower: Float64Array;
  upper: Float64Array;
}

const ROUNDS = 4;

/** Looks into one disjunction at a time. What it finds holds until the next `inspect`. */
export class TermBoxes {
  /** The variables that the disjunction's rows name. A variable's place here is its slot. */
  readonly columns: number[] = [];
  /** The terms that may hold. */
  readonly live: TermBox[] = [];
  readonly model: Model;
  readonly domain: Domain;
  /** Each variable's slot, or -1. */
  readonly slotOf: Int32Array;
  /** Room for the ranges outside the terms, and then for those in each, kept from one disjunction to the next. */
  private readonly shelves: Bounds[] = [];

  constructor(model: Model, domain: Domain) {
    this.model = model;
    this.domain = domain;
    this.slotOf = new Int32Array(model.variables.length).fill(-1);
  }

  inspect({ terms }: Disjunction): void {
    const { domain, live } = this;
    this.collectColumns(terms);
    const outside = this.snapshot(0);
    const progress = domain.narrowed.length;
    let selected = -1;
    let namesIndicator = false;
    for (let at = terms.length - 1; at >= 0; at--) {
      if (forcedValue(terms[at].indicator, domain) === true) selected = at;
      namesIndicator ||= this.slotOf[terms[at].indicator.column] >= 0;
    }
    const named = namesIndicator ? terms.filter(({ indicator }) => this.slotOf[indicator.column] >= 0) : undefined;
    let count = 0;
    for (let at = 0; at < terms.length; at++) {
      const term = terms[at];
      if (selected >= 0 ? at !== selected : forcedValue(term.indicator, domain) === false) continue;
      if ((!named || this.select(term, named)) && this.enforce(term)) {
        const { lower, upper } = this.snapshot(count + 1);
        live[count++] = { at, term, lower, upper };
      }
      this.restore(outside);
    }
    if (live.length > count) live.length = count;
    while (domain.narrowed.length > progress) domain.narrowed.pop();
  }

  /** The largest value of sign · form in a term's box. */
  largest({ columns, coefficients }: LinearForm, sign: number, box: TermBox): number {
    let total = 0;
    for (let k = 0; k < columns.length; k++) {
      const coefficient = sign * coefficients[k];
      const slot = this.slotOf[columns[k]];
      if (coefficient !== 0) total += coefficient * (coefficient > 0 ? box.upper[slot] : box.lower[slot]);
    }
    return total;
  }

  /** Whether every term's box is finite, and no bound larger than this. */
  areWithin(largest: number): boolean {
    const { live, columns } = this;
    for (let k = 0; k < live.length; k++) {
      const { lower, upper } = live[k];
      for (let slot = 0; slot < columns.length; slot++)
        if (!(Math.abs(lower[slot]) < largest && Math.abs(upper[slot]) < largest)) return false;
    }
    return true;
  }

  private collectColumns(terms: Term[]): void {
    for (let column = this.columns.pop(); column !== undefined; column = this.columns.pop()) this.slotOf[column] = -1;
    for (let at = 0; at < terms.length; at++) {
      const { rows } = terms[at];
      for (let k = 0; k < rows.length; k++) this.nameAll(this.model.rows[rows[k]]);
    }
  }

  private nameAll({ columns, nonlinear }: Row): void {
    for (let k = 0; k < columns.length; k++) this.name(columns[k]);
    if (nonlinear) for (const column of collectColumns(nonlinear)) this.name(column);
  }

  private name(column: number): void {
    if (this.slotOf[column] < 0) this.slotOf[column] = this.columns.push(column) - 1;
  }

  /** Sets the indicators that the rows name. */
  private select(term: Term, named: Term[]): boolean {
    return named.every((other) => this.domain.assign(other.indicator, other === term));
  }

  /** Rows on one variable need one turn, and come first. The others repeat while they tell each other something new. */
  private enforce({ rows }: Term): boolean {
    const { domain, model } = this;
    let coupling = 0;
    for (let k = 0; k < rows.length; k++) {
      if (isCoupling(model.rows[rows[k]])) coupling++;
      else if (!domain.enforce(model.rows[rows[k]])) return false;
    }
    const rounds = coupling > 1 ? ROUNDS : coupling;
    for (let round = 0, progress = -1; round < rounds && domain.narrowed.length > progress; round++) {
      progress = domain.narrowed.length;
      for (let k = 0; k < rows.length; k++) {
        if (isCoupling(model.rows[rows[k]]) && !domain.enforce(model.rows[rows[k]])) return false;
      }
    }
    return true;
  }

  private snapshot(shelf: number): Bounds {
    const { columns, domain, shelves } = this;
    if (shelf === shelves.length || shelves[shelf].lower.length < columns.length)
      shelves[shelf] = { lower: new Float64Array(columns.length), upper: new Float64Array(columns.length) };
    const { lower, upper } = shelves[shelf];
    for (let slot = 0; slot < columns.length; slot++) {
      lower[slot] = domain.lower[columns[slot]];
      upper[slot] = domain.upper[columns[slot]];
    }
    return shelves[shelf];
  }

  private restore({ lower, upper }: Bounds): void {
    for (let slot = 0; slot < this.columns.length; slot++) {
      this.domain.lower[this.columns[slot]] = lower[slot];
      this.domain.upper[this.columns[slot]] = upper[slot];
    }
  }
}

function isCoupling({ columns, nonlinear }: Row): boolean {
  return columns.length > 1 || nonlinear !== undefined;
}
