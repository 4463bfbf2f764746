import assert from "node:assert/strict";
import { test } from "node:test";
import { linearValue } from "../../../src/model/verify.ts";
import { appendRows, compressRows } from "../../../src/reformulate/program.ts";
import { disposing } from "../../../src/solve/highs/instance.ts";
import { Lp } from "../../../src/solve/highs/lp.ts";
import { loadHighs } from "../../../src/solve/load-highs.ts";
import { CertifiedSimplex } from "../../../src/solve/simplex/certified.ts";
import { Simplex } from "../../../src/solve/simplex/simplex.ts";
import { randomSource } from "../../support/random-linear.ts";

const CASES = Number(process.env.DISJUNCT_CASES ?? 400);
const highs = await loadHighs();

/** Small whole numbers make ties, degenerate vertices and dependent rows common. Most rows hold at a hidden point. */
function randomLp(random, size) {
  const hidden = random.list(1, size, () => random.whole(-3, 3));
  const end = (level, sign) => (random.chance(0.15) ? sign * Infinity : level + sign * random.whole(0, 3));
  const row = () => {
    const columns = [...new Set(random.list(0, 5, () => random.whole(0, hidden.length - 1)))];
    const form = { columns, coefficients: columns.map(() => random.whole(-4, 4)) };
    const level = linearValue(form, hidden) + (random.chance(0.5 / size) ? 9 : 0);
    return { ...form, lower: end(level, -1), upper: end(level, 1) };
  };
  const rows = random.list(0, size, row);
  const program = {
    ...compressRows(rows),
    constant: 7,
    cost: Float64Array.from(hidden, () => random.whole(-3, 3)),
    lower: Float64Array.from(hidden, (level) => end(level, -1)),
    upper: Float64Array.from(hidden, (level) => end(level, 1)),
  };
  return { program, rows, row };
}

function byHighs(program) {
  return disposing(new Lp(highs, program, { presolve: "off" }), (lp) => {
    const outcome = lp.solve(60);
    return outcome === "optimal" ? lp.objective() : outcome;
  });
}

/** Returns the kind of answer. Only an LP without an optimum may be given up. */
function assertAgrees(simplex, program, rows, label) {
  const [found, expected] = [simplex.bound(Infinity), byHighs(program)];
  if (typeof found === "string") {
    assert.ok(typeof expected === "string", `${label}: ${found}, but the optimum is ${expected}`);
    if (found === "infeasible") assert.notEqual(expected, "unbounded", label);
    return found;
  }
  assert.ok(Math.abs(found.bound - expected) < 1e-6, `${label}: ${found.bound} for ${expected}`);
  const isWithin = (level, lower, upper) => level > lower - 1e-7 && level < upper + 1e-7;
  assert.ok(
    rows.every((row) => isWithin(linearValue(row, found.point), row.lower, row.upper)),
    label,
  );
  assert.ok(
    found.point.every((level, at) => isWithin(level, program.lower[at], program.upper[at])),
    label,
  );
  return "optimal";
}

test("it agrees with HiGHS, also after bounds, costs and rows have changed", () => {
  const counts = { optimal: 0, infeasible: 0, failed: 0 };
  for (let seed = 0; seed < CASES; seed++) {
    const random = randomSource(seed);
    let { program, rows, row } = randomLp(random, seed % 10 === 0 ? 300 : 12);
    const simplex = new CertifiedSimplex(1e-9);
    simplex.load(program);
    for (let change = 0; change < 4; change++) {
      counts[assertAgrees(simplex, program, rows, `seed ${seed}, change ${change}`)]++;
      const column = random.whole(0, program.cost.length - 1);
      if (change === 0) program.upper[column] = Math.max(program.lower[column], Math.min(program.upper[column], 0));
      else if (change === 1) program.cost.reverse();
      else {
        rows = [...rows, row()];
        program = appendRows(program, compressRows(rows.slice(-1)));
        simplex.load(program, simplex.basis());
      }
    }
  }
  assert.ok(counts.optimal > CASES && counts.infeasible > CASES / 5, JSON.stringify(counts));
});

test("any statuses will do for a start, singular or of the wrong number", () => {
  for (let seed = 0; seed < CASES; seed++) {
    const random = randomSource(seed);
    const { program, rows } = randomLp(random, 30);
    const statuses = (list) => Uint8Array.from(list, () => (random.chance((seed % 5) / 4) ? 1 : random.whole(0, 4)));
    const simplex = new CertifiedSimplex(1e-9);
    simplex.load(program, { columns: statuses(program.cost), rows: statuses(rows) });
    assertAgrees(simplex, program, rows, `seed ${seed}`);
  }
});

test("a bound that stops at a cutoff lies between the cutoff and the optimum", () => {
  let early = 0;
  for (let seed = 0; seed < CASES; seed++) {
    const { program } = randomLp(randomSource(seed), 30);
    const optimum = byHighs(program);
    if (typeof optimum === "string") continue;
    const simplex = new CertifiedSimplex(1e-9);
    simplex.load(program);
    const { bound } = simplex.bound(optimum - 2);
    assert.ok(bound >= optimum - 2 && bound <= optimum + 1e-7, `seed ${seed}`);
    early += Number(bound < optimum - 1e-3);
  }
  assert.ok(early > 0);
});

test("on badly scaled data it may give up, but its bound is never too high", () => {
  let confirmed = 0;
  for (let seed = 0; seed < CASES; seed++) {
    const random = randomSource(seed);
    const { program, rows } = randomLp(random, 20);
    const optimum = byHighs(program);
    if (typeof optimum === "string") continue;
    // Powers of two round nothing, so the optimum stays as it is.
    const unit = () => 2 ** random.whole(-20, 20);
    const units = program.cost.map(unit);
    const scaled = rows.map(({ columns, coefficients, lower, upper }) => {
      const factor = unit();
      const entries = coefficients.map((value, k) => factor * value * units[columns[k]]);
      return { columns, coefficients: entries, lower: factor * lower, upper: factor * upper };
    });
    const simplex = new CertifiedSimplex(1e-9);
    simplex.load({
      ...program,
      ...compressRows(scaled),
      cost: program.cost.map((cost, at) => cost * units[at]),
      lower: program.lower.map((bound, at) => bound / units[at]),
      upper: program.upper.map((bound, at) => bound / units[at]),
    });
    const found = simplex.bound(Infinity);
    if (found === "failed") continue;
    assert.ok(found.bound <= optimum + 1e-7, `seed ${seed}: ${found.bound ?? found} for ${optimum}`);
    confirmed++;
  }
  assert.ok(confirmed > CASES / 4);
});

test("rows that disagree only in the eighth digit are not called infeasible", () => {
  const outcomeFor = (third) => {
    const rows = [{ columns: [0, 1, 2], coefficients: [1, 1, 1], lower: 1, upper: 1 }];
    const [cost, lower, upper] = [1, 0, third].map((value) => new Float64Array(3).fill(value));
    const simplex = new CertifiedSimplex(1e-9);
    simplex.load({ ...compressRows(rows), constant: 0, cost, lower, upper });
    return simplex.bound(Infinity);
  };
  assert.deepEqual([outcomeFor(0.333), outcomeFor(0.33333333)], ["infeasible", "failed"]);
});

test("it ends on numbers that overflow", () => {
  for (let seed = 0; seed < CASES; seed++) {
    const random = randomSource(seed);
    const { program } = randomLp(random, 12);
    for (const list of [program.coefficients, program.cost])
      list.set(list.map((value) => value * random.pick([1, 1, 1e-300, 1e300, Infinity])));
    const simplex = new Simplex(1e-9);
    simplex.load(program);
    simplex.solve();
    assert.ok(simplex.iterations < 1000, `seed ${seed}`);
  }
});

test("from its own optimal basis it takes no step, and it gives up on bounds that cross", () => {
  const rows = [{ columns: [0, 1], coefficients: [1, 2], lower: 4, upper: Infinity }];
  const [cost, lower, upper] = [Float64Array.of(2, 3), Float64Array.of(0, 0), Float64Array.of(9, 1)];
  const program = { ...compressRows(rows), constant: 0, cost, lower, upper };
  const simplex = new Simplex(1e-9);
  simplex.load(program);
  assert.deepEqual([simplex.solve(), [...simplex.point()], [...simplex.duals()]], ["optimal", [2, 1], [2]]);
  const { iterations } = simplex;
  simplex.load(program, simplex.basis());
  assert.deepEqual([simplex.solve(), simplex.objective(), simplex.iterations], ["optimal", 7, iterations]);
  lower[1] = 2;
  assert.equal(simplex.solve(), "failed");
});
