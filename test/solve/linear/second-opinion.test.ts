import assert from "node:assert/strict";
import { test } from "node:test";
import { Sketch } from "../../support/model-sketch.ts";
import { randomSource } from "../../support/random-linear.ts";
import { solved, solvedByLongTree, solvedByMip } from "./solving.ts";

const CASES = Number(process.env.DISJUNCT_CASES ?? 40);

/** Some thirty variables of all types, too many to enumerate. A hidden point meets every row and one term of each choice. */
function middlingModel(seed) {
  const random = randomSource(seed);
  const { list, pick, whole } = random;
  const sketch = new Sketch();
  const hidden = [];
  const unit = seed % 2 ? 1 : 0.1;
  const variable = (lower, upper, type, level) => {
    hidden.push(level);
    return sketch.variable(lower, upper, type);
  };
  const reals = list(2, 6, () =>
    variable(pick([0, -10, -Infinity]), pick([20, 50, Infinity, 1e9]), "continuous", whole(0, 10)),
  );
  const integers = list(1, 6, () =>
    variable(pick([0, -5, -Infinity]), pick([9, 30, Infinity]), "integer", whole(0, 8)),
  );
  const wide = [...reals, ...integers];
  const all = [...wide, ...list(5, 14, () => variable(0, 1, "binary", whole(0, 1)))];
  const formOver = (columns, least, most) =>
    Object.fromEntries(list(least, most, () => [pick(columns), pick([1, -1]) * whole(1, 19) * unit]));
  const levelOf = (form) => Object.entries(form).reduce((sum, [column, weight]) => sum + weight * hidden[column], 0);

  list(5, 12, () => {
    const form = formOver(all, 3, 9);
    if (random.chance(0.08)) sketch.equal(form, levelOf(form));
    else sketch.atMost(form, levelOf(form) + whole(0, 15) * unit);
  });
  for (const column of wide) {
    const other = pick(wide.filter((each) => each !== column));
    sketch.row({ [column]: 3, [other]: pick([1, -1]) }, -70, 70);
  }
  const termRow = (holds) => {
    const form = formOver(wide, 1, 3);
    return sketch.atMost(form, levelOf(form) + (holds ? whole(0, 5) : -whole(0, 40)) * unit);
  };
  list(3, 9, () => {
    const count = whole(2, 3);
    const met = whole(0, count - 1);
    sketch.either(list(count, count, (term) => list(1, 2, () => termRow(term === met))));
  });
  const model = sketch.model(formOver([...sketch.variables.keys()], 8, 25), pick(["min", "max"]));
  model.objective.constant = pick([0, 100, -100.5]);
  return model;
}

function assertOptimum({ status, objective }, expected, label) {
  assert.equal(status, "optimal", label);
  assert.ok(
    Math.abs(objective - expected) <= 1e-5 * (1 + Math.abs(expected)),
    `${label}: ${objective} for ${expected}`,
  );
}

test("a point that HiGHS's first proof rules out is found all the same", async () => {
  for (const solve of [solved, solvedByMip]) assertOptimum(await solve(middlingModel(424)), -657 / 56, solve.name);
});

test("so it is without presolve, where HiGHS also calls a feasible model infeasible", async () => {
  for (const seed of [2044, 2149, 2285]) {
    const model = middlingModel(seed);
    const { objective } = await solvedByLongTree(model);
    assertOptimum(await solvedByMip(model, "auto", { presolve: "off" }), objective, `seed ${seed}`);
  }
});

test("HiGHS's MIP solver and the certified tree agree on random models", async () => {
  for (let seed = 0; seed < CASES; seed++) {
    const model = middlingModel(seed);
    assertOptimum(await solvedByMip(model), (await solvedByLongTree(model)).objective, `seed ${seed}`);
  }
});
