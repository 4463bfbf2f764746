import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { gunzipSync } from "node:zlib";
import { isLinear, type Model } from "../../src/model/model.ts";
import { type Answer, GAP, NO_ANSWER, type Trial } from "../answers.ts";
import type { Case } from "../cases.ts";
import { measure, median } from "../measure.ts";
import type { Settings } from "../settings.ts";
import { TEXTBOOK_METHODS, type TextbookMethod, textbookLp } from "./textbook.ts";

/** A script of this folder, which prints its answer as JSON. */
function scriptSolver(interpreter: string, name: string, probe: string[]) {
  const script = fileURLToPath(new URL(name, import.meta.url));
  return {
    probe: [interpreter, ...probe],
    command: (file: string, seconds: number) => [interpreter, script, ...[file, seconds, GAP].map(String)],
    read: (output: string): Answer => JSON.parse(output),
  };
}

/** Each one's `probe` is a command that succeeds if it is installed. */
const SOLVERS = {
  highs: scriptSolver(process.execPath, "highs.mjs", ["--version"]),
  native: scriptSolver("python3", "native.py", ["-c", "import highspy"]),
  cbc: {
    probe: ["cbc", "-quit"],
    command: (file: string, seconds: number) => [
      ...["cbc", file, "timeMode", "elapsed"],
      ...["seconds", String(seconds), "ratioGap", String(GAP), "solve"],
    ],
    read(output: string): Answer {
      const figure = (pattern: RegExp) => (pattern.test(output) ? Number(pattern.exec(output)?.[1]) : null);
      const isOptimal = /^Result - Optimal solution found/m.test(output);
      const isInfeasible = /^(Result - .*infeasible|Problem is infeasible)/m.test(output);
      return {
        status: isOptimal ? "optimal" : isInfeasible ? "infeasible" : "open",
        objective: figure(/^Objective value:\s+(\S+)/m),
        bound: figure(/^(?:Lower|Upper) bound:\s+(\S+)/m),
      };
    },
  },
};

export interface Baseline {
  name: string;
  solver: keyof typeof SOLVERS;
  method: TextbookMethod;
}

export const BASELINES: Baseline[] = (["highs", "native", "cbc"] as const).flatMap((solver) =>
  TEXTBOOK_METHODS.map((method) => ({ name: `${solver}-${method}`, solver, method })),
);

export function isInstalled({ solver }: Baseline): boolean {
  const [command, ...args] = SOLVERS[solver].probe;
  return spawnSync(command, args).status === 0;
}

/** Times a solver on a reformulated file, whose writing is not counted. Undefined if there can be no such file. */
export async function baselineTrial(
  { solver, method }: Baseline,
  { name, path }: Case,
  model: Model,
  { limit, runs, scratch }: Settings,
): Promise<Trial | undefined> {
  const text =
    pyomoFile(join(dirname(path), "pyomo", `${name}.${method}.lp`)) ?? (isLinear(model) && textbookLp(model, method));
  if (!text) return undefined;
  const file = join(scratch, "baseline.lp");
  writeFileSync(file, text);
  const { output, exitCode, ...cost } = await median(runs, () =>
    measure(SOLVERS[solver].command(file, limit), limit, scratch),
  );
  return { ...cost, ...(exitCode === 0 ? SOLVERS[solver].read(output) : NO_ANSWER) };
}

function pyomoFile(path: string): Buffer | undefined {
  if (existsSync(path)) return readFileSync(path);
  return existsSync(`${path}.gz`) ? gunzipSync(readFileSync(`${path}.gz`)) : undefined;
}
