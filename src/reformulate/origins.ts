import { GrowingList } from "../model/growing-list.ts";

const ROLES = [
  // Columns
  "variable",
  "copy",
  "auxiliary",
  // Rows
  "row",
  "choice",
  "clause",
  "bigm-lower",
  "bigm-upper",
  "hull",
  "copy-lower",
  "copy-upper",
  "link",
  "link-lower",
  "link-upper",
] as const;

export type Role = (typeof ROLES)[number];

/**
 * Where a row or a column of a reformulation comes from. What does not apply is -1.
 *
 * | role | what it is | `source` |
 * |---|---|---|
 * | `variable`, `row` | the model's own; a row also where its term is the only one that can hold | itself |
 * | `auxiliary`, `clause` | a binary that names a subformula; a clause | the proposition |
 * | `choice` | exactly one term is selected | |
 * | `bigm-*`, `hull` | a term's row | the row |
 * | `copy`, `copy-*` | a term's share of a variable; its bounds | the variable |
 * | `link`, `link-*` | a variable is the sum of its shares | the variable |
 */
export interface Origin {
  role: Role;
  source: number;
  disjunction: number;
  term: number;
}

const FIELDS = 3;
/** The role shares a field with the term. */
const ROLE_BITS = Math.ceil(Math.log2(ROLES.length));
const ROLE_CODES = new Map(ROLES.map((role, code) => [role, code]));

/** The origins of all rows or of all columns, packed. */
export class Origins {
  private readonly fields: GrowingList<Int32Array>;

  constructor(expectedCount: number) {
    this.fields = new GrowingList(Int32Array, FIELDS * expectedCount);
  }

  add(role: Role, source: number, disjunction: number, term: number): void {
    this.fields.push((term << ROLE_BITS) | (ROLE_CODES.get(role) ?? 0));
    this.fields.push(source);
    this.fields.push(disjunction);
  }

  at(index: number): Origin {
    const { items } = this.fields;
    const first = FIELDS * index;
    return {
      role: ROLES[items[first] & ((1 << ROLE_BITS) - 1)],
      source: items[first + 1],
      disjunction: items[first + 2],
      term: items[first] >> ROLE_BITS,
    };
  }
}
