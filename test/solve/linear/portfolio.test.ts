import assert from "node:assert/strict";
import { test } from "node:test";
import { deriveBounds } from "../../../src/reformulate/bounds.ts";
import { reformulate } from "../../../src/reformulate/reformulate.ts";
import { disposing } from "../../../src/solve/highs/instance.ts";
import { addRootCuts } from "../../../src/solve/linear/cuts/root-cuts.ts";
import { formulate } from "../../../src/solve/linear/formulate.ts";
import { CheckedLp } from "../../../src/solve/linear/lp/checked-lp.ts";
import { searchNeighbourhoods } from "../../../src/solve/linear/neighbourhoods.ts";
import { commitment, lotSizing } from "../../support/families.ts";
import { Sketch } from "../../support/model-sketch.ts";
import { taskFor } from "../../support/task.ts";
import { solved, solvedByLongTree, solvedByMip } from "./solving.ts";

async function contextFor(model) {
  const task = taskFor(model);
  return { ...task, highs: await task.highs() };
}

function rootOf(context, program) {
  return disposing(new CheckedLp(context, program), (lp) => lp.solve());
}

/** Jobs on one machine, which finish after 2 + 3 + 4 + 5. */
function oneMachine() {
  const sketch = new Sketch();
  const end = sketch.variable();
  const jobs = [2, 3, 4, 5].map((length) => ({ length, start: sketch.variable() }));
  const before = (a, b) => [sketch.atMost({ [a.start]: 1, [b.start]: -1 }, -a.length)];
  jobs.forEach((job, at) => {
    before(job, { start: end });
    for (const other of jobs.slice(0, at)) sketch.either([before(job, other), before(other, job)]);
  });
  return sketch.model({ [end]: 1 });
}

test("a stated method is the one that is used", async () => {
  const model = commitment(1, 2, 2);
  for (const method of ["hull", "bigm", "indicator"]) {
    assert.deepEqual(new Set((await solved(model, method)).methods), new Set([method]));
  }
});

test("a schedule is proved without loading HiGHS", async () => {
  const { status, objective } = await solved(oneMachine(), "auto", { highs: () => assert.fail("HiGHS was loaded") });
  assert.deepEqual([status, objective], ["optimal", 14]);
});

test("the first point supplies the bounds that a stated method needs", async () => {
  for (const method of ["bigm", "hull"]) {
    const { status, objective, methods } = await solved(oneMachine(), method);
    assert.deepEqual([status, objective, new Set(methods)], ["optimal", 14, new Set([method])]);
  }
});

test("cuts across ramp limits raise the root bound, and keep the optimum", async () => {
  let raised = 0;
  for (let seed = 0; seed < 8; seed++) {
    const model = commitment(seed, 2, 4);
    const context = await contextFor(model);
    const plain = formulate(model, deriveBounds(model));
    const cut = disposing(new CheckedLp(context, plain.program), (lp) => addRootCuts(context, plain, lp));
    if (rootOf(context, cut.program).bound > rootOf(context, plain.program).bound + 1) raised++;
    // Big-M gets no cuts.
    const [withCuts, without] = [await solved(model), await solved(model, "bigm")];
    assert.equal(withCuts.status, "optimal");
    assert.ok(Math.abs(withCuts.objective - without.objective) < 1e-5, `seed ${seed}`);
  }
  assert.ok(raised >= 4, `${raised} of 8`);
});

test("neighbourhoods lead to the optimum of a lot-sizing model, and claim no bound", async () => {
  const { model, optimum } = lotSizing(2, 30, 1000);
  const context = await contextFor(model);
  const reformulation = reformulate(model);
  searchNeighbourhoods(context, reformulation, rootOf(context, reformulation.program).point, 3);
  assert.ok(Math.abs(context.board.objective - optimum) < 1e-6);
  assert.equal(context.board.bound, -Infinity);
});

test("a long tree, which fixes by reduced costs and tries splits out, keeps the optimum", async () => {
  for (let seed = 0; seed < 12; seed++) {
    const plant = commitment(seed, 3, 4);
    const cases = [{ model: plant, optimum: (await solvedByMip(plant)).objective }, lotSizing(seed, 16, 1000)];
    for (const { model, optimum } of cases) {
      const { status, objective, bound } = await solvedByLongTree(model, ["hull", "bigm", "indicator"][seed % 3]);
      assert.equal(status, "optimal");
      assert.ok(Math.abs(objective - optimum) < 1e-5 && bound <= optimum + 1e-5, `seed ${seed}`);
    }
  }
});

test("each lane can finish alone, and a single lane repeats itself", async () => {
  const { model, optimum } = lotSizing(3, 24, Infinity);
  for (const lane of [0, 1]) {
    const { status, objective } = await solved(model, "auto", { lane, lanes: 2 });
    assert.equal(status, "optimal");
    assert.ok(Math.abs(objective - optimum) < 1e-6);
  }
  const ties = commitment(4, 3, 5);
  assert.deepEqual(await solved(ties), await solved(ties));
});
