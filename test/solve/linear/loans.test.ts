import assert from "node:assert/strict";
import { test } from "node:test";
import { deriveBounds } from "../../../src/reformulate/bounds.ts";
import { formulate } from "../../../src/solve/linear/formulate.ts";
import { Relaxation } from "../../../src/solve/linear/tree/relaxation.ts";
import { Tree } from "../../../src/solve/linear/tree/tree.ts";
import { Debtor, Lender } from "../../../src/solve/loans.ts";
import { solveModel } from "../../../src/solve/solve-model.ts";
import { Sketch, withMethod } from "../../support/model-sketch.ts";
import { randomSource } from "../../support/random-linear.ts";
import { taskFor } from "../../support/task.ts";

/** Jobs on one machine, with the least weighted sum of starts. Smith's rule gives the optimum. */
function queueOf(seed, count) {
  const random = randomSource(seed);
  const sketch = new Sketch();
  const jobs = random.list(count, count, () => ({
    length: random.whole(1, 9),
    weight: random.whole(1, 9),
    start: sketch.variable(0, 100),
  }));
  const before = (a, b) => [sketch.atMost({ [a.start]: 1, [b.start]: -1 }, -a.length)];
  jobs.forEach((job, at) => {
    for (const other of jobs.slice(0, at)) sketch.either([before(job, other), before(other, job)]);
  });
  let [time, optimum] = [0, 0];
  for (const { length, weight } of jobs.toSorted((a, b) => a.length * b.weight - b.length * a.weight)) {
    optimum += weight * time;
    time += length;
  }
  return { model: sketch.model(Object.fromEntries(jobs.map(({ start, weight }) => [start, weight]))), optimum };
}

/** Runs the owner's tree to its end, with a turn for the second lane after every node. Returns whether it lent. */
async function race(seed, turn) {
  const { model, optimum } = queueOf(seed, 6);
  const task = taskFor(model);
  const context = { ...task, highs: await task.highs() };
  const [lender, debtor] = [new Lender({ ...task, lanes: 2 }), new Debtor({ ...task, lane: 1 })];
  const resources = [lender, debtor];
  const plant = (method, options) => {
    const reformulation = formulate(withMethod(model, method), deriveBounds(model));
    const relaxation = new Relaxation(context, reformulation.program);
    resources.push(relaxation);
    return new Tree(context, reformulation, relaxation, { ceiling: Infinity, isLong: true, ...options });
  };
  // The two lanes' LPs need not be the same.
  const [owner, helper] = [plant("bigm", { lender }), plant(seed % 2 ? "bigm" : "hull")];
  let hasLent = false;
  try {
    owner.run(() => {
      hasLent ||= lender.bound < Infinity;
      assert.ok(task.board.claimedBound <= optimum + 1e-6, `the bound passed the optimum of seed ${seed}`);
      assert.ok(task.board.claimedBound <= lender.bound, "the bound passed a lent node");
      turn(debtor, helper);
      return false;
    });
  } finally {
    for (const resource of resources) resource.dispose();
  }
  assert.ok(task.board.isProved());
  assert.ok(Math.abs(task.board.objective - optimum) <= 1e-6, `seed ${seed}`);
  return hasLent;
}

const LANES = {
  "works on its loans"(debtor, tree) {
    const nodes = debtor.borrow(0);
    if (nodes) debtor.repay(tree.runLoan(nodes, 100));
  },
  "borrows and falls silent": (debtor) => debtor.borrow(0),
};

for (const [behaviour, turn] of Object.entries(LANES)) {
  test(`the optimum is proved beside a lane that ${behaviour}`, async () => {
    let lendingRaces = 0;
    for (let seed = 1; seed <= 10; seed++) lendingRaces += Number(await race(seed, turn));
    assert.ok(lendingRaces >= 5, `only ${lendingRaces} trees were large enough to lend`);
  });
}

test("the report on a recalled loan does not settle the next one", (t) => {
  const place = { race: "recall", lanes: 2, lane: 1 };
  const [lender, debtor] = [new Lender(place), new Debtor(place)];
  t.after(() => [lender, debtor].map((end) => end.dispose()));
  const lend = (bound) => lender.serve({ spare: () => [{ bound }], takeBack: () => assert.fail("a loan was settled") });
  debtor.borrow(0);
  lend(1);
  assert.deepEqual(debtor.borrow(0), [{ bound: 1 }]);
  debtor.borrow(0);
  lender.recall();
  lend(2);
  debtor.repay([]);
  lend(3);
  assert.equal(lender.bound, 2);
});

test("threads that share a tree prove the optimum", async () => {
  const { model, optimum } = queueOf(1, 9);
  const control = { threads: 3, deadline: Infinity, explain: false };
  const solution = await solveModel(withMethod(model, "bigm"), { gap: 0, absoluteGap: 0, highs: {} }, control);
  assert.deepEqual([solution.status, Math.round(solution.objective), solution.diagnostics], ["optimal", optimum, []]);
});
