import assert from "node:assert/strict";
import { test } from "node:test";
import { loadHighs } from "../../../src/solve/load-highs.ts";
import { presolve } from "../../../src/solve/nonlinear/bounds/probing.ts";
import { Lane } from "../../../src/solve/nonlinear/lane.ts";
import { lift } from "../../../src/solve/nonlinear/lift/lift.ts";
import { Borrower } from "../../../src/solve/nonlinear/tree/borrower.ts";
import { Tree } from "../../../src/solve/nonlinear/tree/tree.ts";
import { Workspace } from "../../../src/solve/nonlinear/workspace.ts";
import { compileText } from "../../support/run.ts";
import { taskFor } from "../../support/task.ts";

const SIZE = 14;
const weight = (seed, i, j) => Math.round(30 * Math.sin(seed + 7 * i * i + 13 * j * j + 5 * i * j));
const target = (seed, j) => ((seed * j) % 9) - 4.5;

/** Least squares over binaries, which takes a tree of some size. */
function leastSquares(seed) {
  const places = [...Array(SIZE).keys()];
  const residual = (j) =>
    `sqr(${places.map((i) => `(${weight(seed, i, j)})*b${i}`).join(" + ")} - (${target(seed, j)}))`;
  const value = (bits) =>
    places
      .slice(0, 5)
      .map((j) => places.reduce((sum, i) => sum + weight(seed, i, j) * ((bits >> i) & 1), -target(seed, j)) ** 2)
      .reduce((a, b) => a + b);
  return {
    optimum: Math.min(...Array.from({ length: 2 ** SIZE }, (_, bits) => value(bits))),
    text: `Variable z; Binary Variables ${places.map((i) => `b${i}`)}; Equation goal;
goal.. z =e= ${places.slice(0, 5).map(residual).join(" + ")};
Model m / all /; Solve m using minlp minimizing z;`,
  };
}

/** Runs the owner's tree to its end, with a turn for the second lane after every node. Returns whether it lent. */
async function race(seed, makeTurn) {
  const { text, optimum } = leastSquares(seed);
  const task = { ...taskFor(await compileText(text), { gap: 1e-6 }), lanes: 2 };
  const highs = await loadHighs();
  const [owner, helper] = [0, 1].map((lane) => {
    const problem = lift(task.model);
    return new Workspace(new Lane({ ...task, lane }, highs, problem), problem, presolve(problem));
  });
  const tree = new Tree(owner);
  tree.lender = owner.lane.lender;
  const turn = makeTurn(helper);
  let hasLent = false;
  try {
    while (!tree.isExhausted) {
      tree.run(0);
      hasLent ||= tree.lender.bound < Infinity;
      owner.lane.claim(tree.bound);
      assert.ok(task.board.claimedBound <= optimum + 1e-6, `the bound passed the optimum of seed ${seed}`);
      assert.ok(task.board.claimedBound <= tree.lender.bound, "the bound passed a lent node");
      turn();
    }
  } finally {
    for (const { lane } of [owner, helper]) lane.dispose();
  }
  assert.ok(task.board.isProved());
  assert.ok(Math.abs(task.board.objective - optimum) <= 1e-5);
  return hasLent;
}

const LANES = {
  "works on its loans": (workspace) => {
    const borrower = new Borrower(workspace, new Tree(workspace).explorer, workspace.lane.debtor);
    return () => borrower.step();
  },
  "borrows and falls silent":
    ({ lane: { debtor } }) =>
    () =>
      debtor.borrow(0),
  "makes nothing of its loans":
    ({ lane: { debtor } }) =>
    () => {
      const nodes = debtor.borrow(0);
      if (nodes) debtor.repay(nodes);
    },
};

for (const [behaviour, makeTurn] of Object.entries(LANES)) {
  test(`the optimum is proved beside a lane that ${behaviour}`, async () => {
    let lendingRaces = 0;
    for (let seed = 1; seed <= 8; seed++) lendingRaces += Number(await race(seed, makeTurn));
    assert.ok(lendingRaces >= 4, `only ${lendingRaces} trees were large enough to lend`);
  });
}
