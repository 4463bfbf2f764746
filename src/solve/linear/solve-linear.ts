import type { Model } from "../../model/model.ts";
import { deriveBounds } from "../../reformulate/bounds.ts";
import { type Bounds, statedBounds } from "../../reformulate/domain.ts";
import { fixedChargeBounds } from "../../reformulate/fixed-charges.ts";
import type { Reformulation } from "../../reformulate/reformulate.ts";
import { disposing } from "../highs/instance.ts";
import { Lender } from "../loans.ts";
import { createSearch, searchFit } from "../search/search.ts";
import type { Task } from "../task.ts";
import { helpWithTree } from "./borrow.ts";
import type { LINEAR_CODES } from "./codes.ts";
import type { Context } from "./context.ts";
import { mayGrowLongTree, planFor } from "./plan.ts";
import { type Companions, solveByRelaxations } from "./relaxations.ts";
import type { Node } from "./tree/node.ts";

/** The conflicts that the search gets where it is not expected to finish: on the first lane, and on the others. */
const OPENING_SEARCH_WORK = 1000;
const HELPING_SEARCH_WORK = 100_000;

/** Solves a linear model: by the search where that fits and the stated methods allow it, and else by relaxations. */
export async function solveLinear(task: Task): Promise<void> {
  const { model, board, lane } = task;
  const maySearch = model.disjunctions.every(({ method }) => (method ?? "indicator") === "indicator");
  const fit = maySearch ? searchFit(model) : "none";
  // With three lanes or more, the second keeps to other methods.
  const isHelper = lane > 1 || (lane === 1 && task.lanes === 2);
  if (isHelper && fit !== "strong" && mayGrowLongTree(model)) await relax(task, helpWithTree);
  if (fit !== "none" && !board.isDone()) {
    task.useMethods(model.disjunctions.map(() => "indicator"));
    const limited = lane === 0 ? OPENING_SEARCH_WORK : HELPING_SEARCH_WORK;
    await createSearch(task, lane).run(fit === "strong" ? Infinity : limited);
  }
  if (!board.isDone()) await relax(task, followPlan);
  if (!board.isDone()) reportDoubt(task);
}

async function relax(task: Task, method: (task: Task, context: Context, bounds: Bounds) => void): Promise<void> {
  const bounds = deriveBounds(task.model, boundsOfOptima(task.model));
  if (bounds) method(task, { ...task, highs: await task.highs() }, bounds);
  else task.board.raiseBound(Infinity);
}

function followPlan(task: Task, context: Context, bounds: Bounds): void {
  const plan = planFor(task);
  let lender: Lender<Node> | undefined;
  const companions: Companions = {
    onReformulation(reformulation) {
      task.useMethods(methodsOf(reformulation));
      const { plainWork, isOpeningLong } = plan(reformulation.program);
      if (plainWork === 0 && !isOpeningLong) task.callOthers();
    },
    onMipAhead: task.callOthers,
    lender() {
      lender ??= new Lender(task);
      return lender;
    },
  };
  disposing({ dispose: () => lender?.dispose() }, () => solveByRelaxations(context, bounds, plan, companions));
}

function boundsOfOptima(model: Model): Bounds {
  const bounds = statedBounds(model);
  if (model.disjunctions.length === 0) return bounds;
  for (const { column, side, value } of fixedChargeBounds(model)) bounds[side][column] = value;
  return bounds;
}

function methodsOf({ methods, leftovers }: Reformulation) {
  const used = [...methods];
  for (const { disjunction } of leftovers) used[disjunction] = "indicator";
  return used;
}

function reportDoubt(task: Task): void {
  task.report({
    severity: "warning",
    code: "numerically-doubtful" satisfies keyof typeof LINEAR_CODES,
    ...task.model.position,
    message: "Rounding errors left a part of the model undecided, so there is no proof.",
    remedy: "Rescale the model so that its coefficients and bounds span fewer orders of magnitude.",
  });
}
