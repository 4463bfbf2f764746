import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { countedSeconds } from "../../bench/answers.ts";
import { TEXTBOOK_METHODS, textbookLp } from "../../bench/baselines/textbook.ts";
import { generate } from "../../bench/families/families.ts";
import { loadHighs } from "../../src/solve/load-highs.ts";
import { enumerate, randomLinearModel } from "../support/random-linear.ts";

const scratch = mkdtempSync(join(tmpdir(), "bench-test-"));
after(() => rmSync(scratch, { recursive: true }));

function bench(...args) {
  const script = fileURLToPath(new URL("../../bench/run.ts", import.meta.url));
  return spawnSync(process.execPath, [script, ...args], { encoding: "utf8" });
}

test("the textbook files have the model's optimum", async () => {
  const highs = await loadHighs();
  let compared = 0;
  for (let seed = 0; seed < 60; seed++) {
    const model = randomLinearModel(seed, { isWide: false });
    const least = enumerate(model);
    for (const data of TEXTBOOK_METHODS.flatMap((method) => textbookLp(model, method) ?? [])) {
      if (!Number.isFinite(least)) continue;
      const { ObjectiveValue } = highs.solve(data, { output_flag: false, mip_rel_gap: 0 });
      assert.ok(Math.abs(ObjectiveValue - (model.objective.sense === "min" ? least : -least)) < 1e-4, `seed ${seed}`);
      compared++;
    }
  }
  assert.ok(compared >= 20, `only ${compared} had the bounds`);
});

test("a run that proves nothing counts as the limit", () => {
  assert.equal(countedSeconds({ status: "open", seconds: 1 }, 40), 40);
  assert.equal(countedSeconds({ status: "optimal", seconds: 1 }, 40), 1);
});

test("timings are saved, and a run that reuses them says so", () => {
  const saved = join(scratch, "timings.json");
  const first = bench("jobshop-2x2-1", "--baselines", "highs-bigm", "--save", saved);
  assert.equal(first.status, 0, first.stdout + first.stderr);
  const run = JSON.parse(readFileSync(saved, "utf8"));
  const [own, baseline] = run.timings;
  assert.deepEqual([own.solver, own.status, baseline.status], ["disjunct", "optimal", "optimal"]);
  assert.ok(first.stdout.includes(`geometric mean ${(baseline.seconds / own.seconds).toFixed(2)} `), first.stdout);

  baseline.seconds = 33.25;
  writeFileSync(saved, JSON.stringify(run));
  const second = bench("jobshop-2x2-1", "--baselines", "highs-bigm", "--reuse", saved);
  assert.match(second.stdout, /marked \* are not from this run[\s\S]*33\.25 s[^|]*\* \|/);
});

test("native HiGHS is a baseline where Python has it, and is refused by name where not", () => {
  const { status, stdout, stderr } = bench("jobshop-2x2-1", "--baselines", "native-bigm");
  const isInstalled = spawnSync("python3", ["-c", "import highspy"]).status === 0;
  assert.equal(status, isInstalled ? 0 : 2);
  assert.match(stdout + stderr, isInstalled ? /Against the best on native: / : /'native-bigm' is not installed/);
});

test("a file in pyomo/ is the baseline, and answers that contradict each other fail the run", () => {
  const folder = join(scratch, "models");
  mkdirSync(join(folder, "pyomo"), { recursive: true });
  writeFileSync(join(folder, "shop.gms"), generate("jobshop-2x2-1"));
  writeFileSync(join(folder, "pyomo", "shop.hull.lp.gz"), gzipSync("min\n x\ns.t.\n c: x >= 1\nend\n"));
  const { status, stdout } = bench(folder, "--baselines", "highs-hull");
  assert.equal(status, 1);
  assert.match(stdout, /WRONG shop: disjunct says that nothing beats \d+, but highs-hull has 1\n/);
});

test("an unknown model gets the names of the families", () => {
  const { status, stderr } = bench("jobshop");
  assert.equal(status, 2);
  assert.match(stderr, /no name like jobshop-10x5-1\. Families: jobshop, /);
});
