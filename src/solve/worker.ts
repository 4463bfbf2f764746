// The entry of a solver thread. HiGHS can be silent for many seconds, so it runs where it can be ended from outside.
import { parentPort } from "node:worker_threads";
import { Board } from "./board.ts";
import { BoardMemory } from "./board-memory.ts";
import { findConflict } from "./explain/conflict.ts";
import { findMarginals } from "./explain/marginals.ts";
import { highsBytes, isOutOfMemory, loadHighs } from "./load-highs.ts";
import type { Ending, Finding, Request } from "./protocol.ts";
import { runLane } from "./run-lane.ts";
import type { Task } from "./task.ts";

let task: Task | undefined;

function send(message: Finding | Ending): void {
  parentPort?.postMessage(message);
}

function taskOf({ race, model, settings, buffers, lane, deadline }: Request & { kind: "race" }): Task {
  return {
    model,
    settings,
    board: new Board(model, settings, deadline, new BoardMemory(buffers, lane)),
    lane,
    lanes: buffers.lanes,
    race,
    highs: loadHighs,
    report: (diagnostic) => send({ kind: "diagnostic", diagnostic }),
    callOthers: () => send({ kind: "call-others" }),
    useMethods: (methods) => send({ kind: "methods", methods }),
  };
}

async function serve(request: Exclude<Request, { kind: "forget" }>): Promise<void> {
  if (request.kind === "race") {
    task = taskOf(request);
    return runLane(task);
  }
  if (!task) throw new Error("There is no solve to explain.");
  const control = new Board(task.model, task.settings, request.deadline, new BoardMemory(request.control, 0));
  if (request.kind === "marginals")
    send({ kind: "marginals", marginals: await findMarginals(task, control.secondsLeft()) });
  else await findConflict({ ...task, board: control }, (conflict) => send({ kind: "conflict", conflict }));
}

parentPort?.on("message", async (request: Request) => {
  if (request.kind === "forget") {
    task = undefined;
    return;
  }
  try {
    await serve(request);
    send({ kind: "finished", highsBytes: highsBytes() });
  } catch (error) {
    send({ kind: "fault", outOfMemory: isOutOfMemory(error), message: String(error) });
  }
});
