import type { Relaxation } from "../../model/check-report.ts";
import type { Model, Row, Variable } from "../../model/model.ts";
import { type SolveControl, solveModel } from "../../solve/solve-model.ts";
import { type Handover, reformulateWithin } from "./handover.ts";
import { writableOf } from "./writable.ts";

/** Tight enough to tell two relaxations apart, and loose enough for a nonlinear one to close. */
const SETTINGS = { gap: 1e-6, absoluteGap: 0, highs: {} };

/** The continuous relaxation of a model with one method for all its disjunctions. No stated M enters it. */
export async function relaxationOf(
  chosen: Handover,
  method: "bigm" | "hull",
  control: SolveControl,
): Promise<Relaxation> {
  const model = { ...chosen.model, disjunctions: chosen.model.disjunctions.map((each) => ({ ...each, method })) };
  const handover = reformulateWithin(model, { bounds: chosen.linear.bounds, relaxLeftovers: true });
  const relaxed = continuousModel(handover);
  const { status, objective, bound } = await solveModel(relaxed, SETTINGS, control);
  const incomplete = [...handover.linear.leftovers, ...handover.nonlinear.obstacles].map(
    ({ disjunction }) => disjunction,
  );
  return {
    status: status === "feasible" || status === "unknown" ? "stopped" : status,
    bound: status === "optimal" ? objective : bound,
    rows: relaxed.rows.length,
    columns: relaxed.variables.length,
    incomplete: new Set(incomplete).size,
  };
}

function continuousModel(handover: Handover): Model {
  const { name, position, objective } = handover.model;
  const { columns, rowCount, rowAt } = writableOf(handover);
  const variables = Array.from({ length: columns.count }, (_, at): Variable => {
    const { name, index } = columns.labelAt(at);
    const bounds = { lower: columns.lower[at], upper: columns.upper[at] };
    return { name, index, position, type: "continuous", ...bounds, start: columns.startAt(at) };
  });
  const rows = Array.from({ length: rowCount }, (_, at): Row => {
    const { name, index, columns, coefficients, first, end, lower, upper, nonlinear } = rowAt(at);
    const form = { columns: [...columns.subarray(first, end)], coefficients: [...coefficients.subarray(first, end)] };
    return { name, index, position, ...form, lower, upper, nonlinear };
  });
  return { name, position, objective, variables, rows, disjunctions: [], propositions: [] };
}
