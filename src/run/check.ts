import type { CheckReport, ModelCheck } from "../model/check-report.ts";
import { isLinear } from "../model/model.ts";
import { now } from "../solve/board.ts";
import { disjunctionChecks } from "./handover/disjunction-checks.ts";
import { assumptionFindings, obstacleFindings } from "./handover/findings.ts";
import { firstModel } from "./handover/first-model.ts";
import { type Handover, handOver } from "./handover/handover.ts";
import { relaxationOf } from "./handover/relaxation.ts";
import { writableOf } from "./handover/writable.ts";
import type { Job } from "./job.ts";
import { VERSION } from "./version.ts";

/** A check should be quick, so without a time limit the two relaxations share this long. A nonlinear one may never close. */
const RELAXATION_MS = { linear: 20_000, nonlinear: 4000 };

/** Compiles and reformulates the model of a job's first `solve`, and solves only its two relaxations. */
export async function checkModel(job: Job): Promise<CheckReport> {
  const { path, model, deadline, diagnosticsWith } = await firstModel(job);
  const heading = { format: 1, version: VERSION, model: path } as const;
  if (!model) return { ...heading, check: null, diagnostics: diagnosticsWith([]) };

  const handover = await handOver(model, deadline);
  const check: ModelCheck = {
    name: model.name,
    file: model.position.file,
    line: model.position.line,
    sense: model.objective.sense,
    size: sizeOf(handover),
    reformulatedSize: reformulatedSizeOf(handover),
    disjunctions: disjunctionChecks(handover),
    relaxations: await relaxationsOf(handover, deadline, job.signal),
  };
  const findings = [...obstacleFindings(handover, "warning"), ...assumptionFindings(handover)];
  return { ...heading, check, diagnostics: diagnosticsWith(findings) };
}

function sizeOf({ model }: Handover): ModelCheck["size"] {
  const variables = model.variables.filter(({ generated }) => !generated);
  return {
    variables: variables.length,
    discrete: variables.filter(({ type }) => type !== "continuous").length,
    equations: model.rows.length,
    nonlinear: model.rows.filter(({ nonlinear }) => nonlinear).length,
    propositions: model.propositions.length,
  };
}

function reformulatedSizeOf(handover: Handover): ModelCheck["reformulatedSize"] {
  const { columns, rowCount, rowAt } = writableOf(handover);
  let nonzeros = 0;
  for (let at = 0; at < rowCount; at++) {
    const { first, end } = rowAt(at);
    nonzeros += end - first;
  }
  return {
    columns: columns.count,
    discrete: columns.integrality.filter(Boolean).length,
    rows: rowCount,
    nonzeros,
  };
}

async function relaxationsOf(
  handover: Handover,
  limit: number,
  signal?: AbortSignal,
): Promise<ModelCheck["relaxations"]> {
  const allowed = RELAXATION_MS[isLinear(handover.model) ? "linear" : "nonlinear"];
  const deadline = limit === Infinity ? now() + allowed : limit;
  if (handover.model.disjunctions.length === 0) {
    const only = await relaxationOf(handover, "bigm", { threads: 1, deadline, signal });
    return { bigm: only, hull: only };
  }
  const bigm = await relaxationOf(handover, "bigm", { threads: 1, deadline: (now() + deadline) / 2, signal });
  return { bigm, hull: await relaxationOf(handover, "hull", { threads: 1, deadline, signal }) };
}
