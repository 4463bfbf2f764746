import assert from "node:assert/strict";
import { test } from "node:test";
import { isFeasible, objectiveValue } from "../../../src/model/verify.ts";
import { lotSizing } from "../../support/families.ts";
import { Sketch } from "../../support/model-sketch.ts";
import { METHODS, randomLinearModel } from "../../support/random-linear.ts";
import { solved, solvedByLongTree, solvedByMip } from "./solving.ts";

/** Each method, by each route. */
async function* verdictsOn(model) {
  for (const method of METHODS)
    for (const solve of [solved, solvedByLongTree, solvedByMip]) yield await solve(model, method);
}

async function assertOptimum(model, optimum) {
  for await (const { status, objective } of verdictsOn(model)) {
    assert.equal(status, "optimal");
    assert.ok(Math.abs(objective - optimum) <= 1e-6 * Math.max(1, Math.abs(optimum)), `${objective} is not ${optimum}`);
  }
}

async function assertStatus(model, status) {
  for await (const verdict of verdictsOn(model)) assert.equal(verdict.status, status);
}

test("a term far beyond any usual M is found", async () => {
  const sketch = new Sketch();
  const [x, y] = [sketch.variable(-Infinity), sketch.variable(-Infinity)];
  sketch.atLeast({ [x]: 1, [y]: -1 }, 4);
  sketch.equal({ [x]: 1, [y]: 1 }, 0);
  sketch.either([[sketch.atMost({ [x]: 1 }, 1)], [sketch.atLeast({ [x]: 1 }, 7e11)]]);
  await assertOptimum(sketch.model({ [x]: 1 }), 7e11);
});

test("no flow trickles through a closed unit with a huge capacity", async () => {
  for (const [largestLot, unit] of [
    [1e6, 0.001],
    [1e9, 1],
    [Infinity, 1],
  ]) {
    const { model, optimum } = lotSizing(1, 7, largestLot, unit);
    await assertOptimum(model, optimum);
  }
});

test("a model in very small units has the same optimum", async () => {
  const { model, optimum } = lotSizing(5, 6, 1e10, 1e6);
  await assertOptimum(model, optimum);
});

test("no flow trickles through an M that the user wrote into a plain row", async () => {
  const sketch = new Sketch();
  const flows = [sketch.variable(), sketch.variable()];
  const open = [sketch.binary(), sketch.binary()];
  for (const k of [0, 1]) sketch.atMost({ [flows[k]]: 1, [open[k]]: -1e9 }, 0);
  sketch.atLeast({ [flows[0]]: 1, [flows[1]]: 1 }, 0.25);
  await assertOptimum(sketch.model({ [flows[0]]: 1, [flows[1]]: 9, [open[0]]: 700, [open[1]]: 500 }), 502.25);
});

test("a stated M that is too small changes nothing", async () => {
  const sketch = new Sketch();
  const x = sketch.variable(0, 50);
  sketch.either([[sketch.atMost({ [x]: 1 }, 3)], [sketch.atLeast({ [x]: 1 }, 20)]], { bigM: 2 });
  await assertOptimum(sketch.model({ [x]: -1 }), -50);
});

test("an unbounded relaxation does not make the model unbounded", async () => {
  const sketch = new Sketch();
  const [x, y] = [sketch.variable(), sketch.variable()];
  sketch.equal({ [x]: 1, [y]: -1 }, 0);
  sketch.either([[sketch.atMost({ [x]: 2, [y]: -1 }, 6)], [sketch.atMost({ [x]: -1, [y]: 2 }, 4)]]);
  await assertOptimum(sketch.model({ [x]: -1 }), -6);
});

test("nor does a ray from a node that has no whole point", async () => {
  const sketch = new Sketch();
  const [x, a, b] = [sketch.variable(), sketch.variable(0, 9, "integer"), sketch.variable(0, 9, "integer")];
  sketch.equal({ [a]: 2, [b]: -2 }, 1);
  await assertStatus(sketch.model({ [x]: -1 }), "infeasible");
});

test("an equation that no free integers meet is infeasible", async () => {
  const sketch = new Sketch();
  const [a, b] = [0, 1].map(() => sketch.variable(-Infinity, Infinity, "integer"));
  sketch.equal({ [a]: 1.5, [b]: -1 }, 0.25);
  await assertStatus(sketch.model({}), "infeasible");
});

test("an unbounded model comes with a point and a ray that stays feasible", async () => {
  const sketch = new Sketch();
  const [x, n] = [sketch.variable(), sketch.variable(0, Infinity, "integer")];
  sketch.either([[sketch.atMost({ [x]: 1, [n]: 1 }, 8)], [sketch.equal({ [x]: 1, [n]: -3 }, 0.5)]]);
  const model = sketch.model({ [x]: -1 });
  for await (const { status, levels, ray } of verdictsOn(model)) {
    assert.equal(status, "unbounded");
    const far = levels.map((level, column) => level + 1000 * (ray[column] / ray[n]));
    assert.ok(isFeasible(model, far));
    assert.ok(objectiveValue(model, far) < -2999);
  }
});

test("a slope far below HiGHS's tolerances still counts", async () => {
  const sketch = new Sketch();
  const [x, y, z] = [sketch.variable(), sketch.variable(), sketch.variable(0, 1e18)];
  sketch.atMost({ [x]: 1e6, [y]: -1e-3 }, 0);
  sketch.atMost({ [y]: 1e3, [z]: -1e-3 }, 0);
  await assertOptimum(sketch.model({ [x]: -1 }), -1000);
});

test("models without variables or rows are solved", async () => {
  await assertOptimum(new Sketch().model({}), 0);
  const sketch = new Sketch();
  const x = sketch.variable(2, 5);
  await assertOptimum(sketch.model({ [x]: -1 }), -5);
  await assertStatus(sketch.model({ [sketch.variable()]: -1 }), "unbounded");
  sketch.atLeast({}, 1);
  await assertStatus(sketch.model({ [x]: 1 }), "infeasible");
});

test("an idle row with a huge side does not make a small variable vanish", async () => {
  const sketch = new Sketch();
  const [x, n] = [sketch.variable(0, 0.004), sketch.variable(0, 3, "integer")];
  sketch.atMost({ [x]: 1 }, 2e6);
  await assertOptimum(sketch.model({ [x]: -1, [n]: -1 }), -3.004);
});

test("bounds that only rounding has crossed fix their variable", async () => {
  const sketch = new Sketch();
  const [x, y, aside] = [sketch.variable(0, 9), sketch.variable(0, 0.3 - 0.1 - 0.2), sketch.variable(0.1 + 0.2, 0.3)];
  sketch.either([[sketch.atLeast({ [x]: 1 }, 4)], [sketch.atLeast({ [y]: 1 }, 1)]]);
  await assertOptimum(sketch.model({ [x]: 1, [aside]: 1 }), 4.3);
});

test("a term that needs 3e-6 of a variable that ranges up to 190,000 is not ruled out", () =>
  assertOptimum(randomLinearModel(12924), -6));
