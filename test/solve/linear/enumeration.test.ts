import assert from "node:assert/strict";
import { test } from "node:test";
import { assertAgrees, enumerate, METHODS, randomLinearModel } from "../../support/random-linear.ts";
import { solved, solvedByLongTree, solvedByMip } from "./solving.ts";

const CASES = Number(process.env.DISJUNCT_CASES ?? 400);
const CASES_PER_TEST = 200;

for (let first = 0; first < CASES; first += CASES_PER_TEST) {
  test(`every method agrees with exact enumeration on ${CASES_PER_TEST} random models from seed ${first}`, async () => {
    const statuses = new Set();
    for (let seed = first; seed < first + CASES_PER_TEST; seed++) {
      const model = randomLinearModel(seed);
      const exact = enumerate(model);
      for (const method of METHODS) {
        const verdict = await solved(model, method);
        assertAgrees(model, verdict, `seed ${seed}, ${method}`, exact);
        statuses.add(verdict.status);
      }
      const method = METHODS[seed % METHODS.length];
      assertAgrees(model, await solvedByMip(model, method), `seed ${seed}, ${method} by MIP`, exact);
      assertAgrees(model, await solvedByLongTree(model, method), `seed ${seed}, ${method} by a long tree`, exact);
    }
    assert.deepEqual([...statuses].sort(), ["infeasible", "optimal", "unbounded"]);
  });
}
