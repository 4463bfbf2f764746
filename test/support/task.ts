import { asMinimisation } from "../../src/model/model.ts";
import { Board, now } from "../../src/solve/board.ts";
import { loadHighs } from "../../src/solve/load-highs.ts";

/** A task for running one method in this thread. What the method reports collects in `diagnostics` and `methods`. */
export function taskFor(original, { gap = 0, seconds = 60 } = {}) {
  const model = asMinimisation(original);
  const settings = { gap, absoluteGap: 0, highs: {} };
  const task = {
    model,
    settings,
    board: new Board(model, settings, now() + 1000 * seconds),
    lane: 0,
    lanes: 1,
    race: "test",
    highs: loadHighs,
    diagnostics: [],
    methods: [],
    report: (diagnostic) => task.diagnostics.push(diagnostic),
    callOthers() {},
    useMethods: (methods) => {
      task.methods = methods;
    },
  };
  return task;
}
