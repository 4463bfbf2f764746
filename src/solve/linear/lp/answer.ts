/** What is known of an LP after solving it. `unknown`: time ran out, or no method reached a verdict. */
export type Answer =
  /** The reduced costs, where they are known, are those that prove the bound. */
  | { kind: "optimal"; bound: number; point: Float64Array; reducedCosts?: Float64Array }
  /** The LP is unbounded unless it is infeasible. */
  | { kind: "ray"; ray: Float64Array }
  | { kind: "infeasible" | "unknown" };
