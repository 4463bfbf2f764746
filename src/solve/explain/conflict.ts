import type { Conflict } from "../../model/solution.ts";
import type { Requirement } from "../../model/verify.ts";
import { runLane } from "../run-lane.ts";
import type { Task } from "../task.ts";
import { verdictOf } from "../verdict.ts";
import { farkasSuspects } from "./farkas.ts";
import { requirementsOf, submodel } from "./submodel.ts";

/** The share of the remaining time that one trial may take, so that a hard one cannot starve the rest. */
const TRIAL_SHARE = 0.25;

/**
 * Shrinks an infeasible model to a minimal conflict by deletion: a group of requirements goes if the rest is still
 * infeasible, and is halved if not. That takes about 2k·log(n/k) solves for k members out of n.
 * What is kept is always proved infeasible, so `publish` hears of every step, and the last one heard stands.
 */
export async function findConflict(task: Task, publish: (conflict: Conflict) => void): Promise<void> {
  const kept = new Set(requirementsOf(task.model));
  let minimal = true;
  publish({ members: [...kept], minimal: false });

  async function tryDropping(group: Requirement[]): Promise<"dropped" | "needed" | "undecided"> {
    const dropped = new Set(group);
    const members = [...kept].filter((requirement) => !dropped.has(requirement));
    const status = await statusOf(task, members);
    if (status !== "infeasible") return status === "unknown" ? "undecided" : "needed";
    for (const requirement of group) kept.delete(requirement);
    publish({ members, minimal: false });
    return "dropped";
  }

  /** Returns whether the whole group went. `isNeeded` spares the trial where its outcome is known. */
  async function shrink(group: Requirement[], isNeeded: boolean): Promise<boolean> {
    if (task.board.isDone()) {
      minimal = false;
      return false;
    }
    const outcome = isNeeded ? "needed" : await tryDropping(group);
    if (outcome === "dropped") return true;
    if (group.length <= 1) {
      if (outcome === "undecided") minimal = false;
      return false;
    }
    const half = Math.ceil(group.length / 2);
    const firstWent = await shrink(group.slice(0, half), false);
    await shrink(group.slice(half), firstWent && outcome === "needed");
    return false;
  }

  const isSuspect = await farkasSuspects(task, TRIAL_SHARE * task.board.secondsLeft());
  if (isSuspect) await tryDropping([...kept].filter((requirement) => !isSuspect(requirement)));
  await shrink([...kept], true);
  publish({ members: [...kept], minimal });
}

async function statusOf(task: Task, requirements: Requirement[]) {
  const model = submodel(task.model, requirements);
  const board = task.board.forSubproblem(model, task.settings, TRIAL_SHARE * task.board.secondsLeft());
  await runLane({ ...task, model, board, lane: 0, lanes: 1, report() {}, callOthers() {}, useMethods() {} });
  return verdictOf(board).status;
}
