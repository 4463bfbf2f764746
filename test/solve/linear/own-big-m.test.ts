import assert from "node:assert/strict";
import { test } from "node:test";
import { isFeasible } from "../../../src/model/verify.ts";
import { deriveBounds } from "../../../src/reformulate/bounds.ts";
import { formulate } from "../../../src/solve/linear/formulate.ts";
import { Sketch } from "../../support/model-sketch.ts";
import { assertAgrees, enumerate, METHODS, randomSource } from "../../support/random-linear.ts";
import { solved, solvedByLongTree, solvedByMip } from "./solving.ts";

/** Half-planes that may each be broken for a fee. Their corners lie within ±400, so every M from 1e4 on is valid. */
function fees(seed, bigM) {
  const random = randomSource(seed);
  const sketch = new Sketch();
  const plane = [0, 1].map(() => sketch.variable(-Infinity));
  const objective = {};
  for (let count = 0; count < 18; count++) {
    const pays = sketch.binary();
    objective[pays] = random.whole(1, 9);
    const form = Object.fromEntries(plane.map((column) => [column, random.whole(-9, 9) || 1]));
    sketch.atLeast({ ...form, [pays]: bigM }, random.whole(1, 20));
  }
  return sketch.model(objective);
}

test("a huge M on variables without bounds costs no point", async () => {
  for (const [seed, bigM] of [
    [31, 1e7],
    [3, 1e8],
    [2, 1e9],
    [1, 1e12],
  ]) {
    const [snug, huge] = [await solved(fees(seed, 1e4)), await solvedByMip(fees(seed, bigM))];
    assert.deepEqual([huge.status, huge.objective], ["optimal", snug.objective]);
  }
});

test("rows with several huge Ms agree with exact enumeration, also inside terms", async () => {
  for (let seed = 0; seed < 60; seed++) {
    const random = randomSource(seed);
    const sketch = new Sketch();
    const reals = random.list(2, 3, () => sketch.variable(random.pick([0, -9]), random.pick([20, Infinity])));
    const binaries = random.list(2, 4, () => sketch.binary());
    const bigM = random.pick([1e7, 1e9, 1e12]);
    const rows = random.list(4, 7, () => {
      const switches = Object.fromEntries(random.list(1, 2, () => [random.pick(binaries), random.pick([bigM, -bigM])]));
      const side = Object.values(switches).reduce((total, value) => total + Math.max(value, 0), random.whole(-9, 9));
      const rest = Object.fromEntries(random.list(1, 2, () => [random.pick(reals), random.whole(-3, 3) || 1]));
      return sketch.atMost({ ...rest, ...switches }, side);
    });
    if (random.chance(0.5)) sketch.either([[rows[0]], [rows[1]]]);
    const costs = [...reals.map((at) => [at, random.whole(1, 3)]), ...binaries.map((at) => [at, random.whole(-9, 9)])];
    const model = sketch.model(Object.fromEntries(costs));
    const [exact, method] = [enumerate(model), METHODS[seed % METHODS.length]];
    for (const solve of [solved, solvedByLongTree, solvedByMip])
      assertAgrees(model, await solve(model, method), `seed ${seed}`, exact);
  }
});

test("an M is cut down to what the bounds allow, and one that suits the demands is kept", () => {
  const largestEntry = (demand, most, bigM) => {
    const sketch = new Sketch();
    const [flow, spare, open] = [sketch.variable(0, most), sketch.variable(), sketch.binary()];
    sketch.atLeast({ [flow]: 1, [spare]: 1 }, demand);
    sketch.atMost({ [flow]: 1, [open]: -bigM }, 0);
    const model = sketch.model({});
    return Math.max(...formulate(model, deriveBounds(model)).program.coefficients.map(Math.abs));
  };
  assert.equal(largestEntry(5, 40, 1e30), 40);
  assert.equal(largestEntry(2e8, Infinity, 1e9), 1e9);
});

test("neither an M nor large levels widen a row's tolerance to the size of its data", () => {
  const sketch = new Sketch();
  const [x, y, open] = [sketch.variable(), sketch.variable(), sketch.binary()];
  sketch.atMost({ [x]: 1, [y]: -1, [open]: 1e10 }, 1e10 + 3);
  const model = sketch.model({});
  assert.ok(isFeasible(model, [3, 0, 1]));
  assert.ok(!isFeasible(model, [3.01, 0, 1]));
  assert.ok(!isFeasible(model, [1e9 + 3.5, 1e9, 1]));
});
