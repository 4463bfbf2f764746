import { deriveBounds } from "../../../src/reformulate/bounds.ts";
import { solveByRelaxations } from "../../../src/solve/linear/relaxations.ts";
import { LEAN_OPTIONS } from "../../../src/solve/linear/run-mip.ts";
import { solveLinear } from "../../../src/solve/linear/solve-linear.ts";
import { verdictOf } from "../../../src/solve/verdict.ts";
import { withMethod } from "../../support/model-sketch.ts";
import { taskFor } from "../../support/task.ts";

/** The verdict on the model as a minimisation, with the methods that were used. */
export async function solved(model, method = "auto", overrides = {}) {
  const task = Object.assign(taskFor(withMethod(model, method)), overrides);
  await solveLinear(task);
  return { ...verdictOf(task.board), methods: task.methods, diagnostics: task.diagnostics };
}

async function solvedWith(effort, model, method) {
  const task = taskFor(withMethod(model, method));
  const bounds = deriveBounds(task.model);
  const plan = () => ({
    openingWork: 0,
    isOpeningLong: false,
    divingWork: 0,
    patience: 0,
    plainWork: 0,
    mipOptions: LEAN_OPTIONS,
    ...effort,
  });
  if (bounds) solveByRelaxations({ ...task, highs: await task.highs() }, bounds, plan);
  else task.board.raiseBound(Infinity);
  return verdictOf(task.board);
}

/** Plain branch and bound finishes small models, so this goes the way of large ones: straight to HiGHS's MIP solver. */
export function solvedByMip(model, method = "auto", options = {}) {
  return solvedWith({ mipOptions: { ...LEAN_OPTIONS, ...options } }, model, method);
}

/** The way of a long tree: on our own simplex solver, with splits tried out. */
export function solvedByLongTree(model, method = "auto") {
  return solvedWith({ plainWork: Infinity }, model, method);
}
