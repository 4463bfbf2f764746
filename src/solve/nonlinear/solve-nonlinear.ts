import { disposing } from "../highs/instance.ts";
import type { Task } from "../task.ts";
import { presolve } from "./bounds/probing.ts";
import { Lane } from "./lane.ts";
import { lift } from "./lift/lift.ts";
import { withoutLogic } from "./lift/without-logic.ts";
import { obstacleIn } from "./obstacle.ts";
import { greatest } from "./relax/activity.ts";
import { preferBigM } from "./relax/prefer-big-m.ts";
import { runMethods } from "./schedule.ts";
import { Tree } from "./tree/tree.ts";
import { Workspace } from "./workspace.ts";

/** Solves a model with nonlinear rows to global optimality, or reports why that cannot be proved. */
export async function solveNonlinear(task: Task): Promise<void> {
  const problem = lift(withoutLogic(task.model));
  task.useMethods(problem.choices.map(({ method }) => method));
  const presolved = presolve(problem);
  if (!presolved) return task.board.raiseBound(Infinity);
  disposing(new Lane(task, await task.highs(), problem), (lane) => search(new Workspace(lane, problem, presolved)));
}

function search(workspace: Workspace): void {
  const { lane, problem, demands } = workspace;
  const { board, task } = lane;
  const { objective, variables } = problem.model;
  lane.claim(objective.constant - greatest(objective, -1, workspace.root));
  if (!demands.isConvex)
    lane.points.searchFrom(
      variables.map(({ start }) => start),
      0.5,
    );

  const tree = new Tree(workspace);
  while (tree.isAtRoot && !board.isDone()) {
    tree.run(0);
    lane.claim(tree.bound);
  }
  if (!board.isDone()) {
    preferBigM(workspace);
    task.useMethods(problem.choices.map(({ method }) => method));
    runMethods(workspace, tree);
  }
  lane.points.polish();

  if (task.lane > 0 || board.isProved()) return;
  const { impasse } = tree;
  if (impasse && impasse.bound < lane.cutoff()) task.report(obstacleIn(impasse.problem, impasse.box));
}
