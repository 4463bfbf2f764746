import { parseArgs } from "node:util";

export const USAGE = `npm run bench -- [MODEL...] [flags]

A MODEL is a .gms file, a folder of them, or a generated one such as jobshop-10x5-1 (family, two sizes, seed).
Without any, each measure takes models of its own.

  --measure LIST    solve       disjunct against the baselines (the default)
                    fractional  each model against itself with fractions in its first table
                    export      time and memory of export --to lp, each model against the smallest
                    startup     the whole process on small linear models
  --only REGEX      only the models whose names match
  --limit SECONDS   for each process (40); a run that proves nothing counts as this
  --runs N          take the median of N runs of each process that ends within 10 s (1)
  --threads N       passed to disjunct
  --baselines LIST  of highs, native and cbc, each alone or with -bigm or -hull; or none (all that are installed)
  --save FILE       write the raw timings as JSON
  --reuse FILE      take baseline timings from such a file, where it has them for this model and limit

The exit code is 1 if an answer is wrong or two answers contradict each other, and 2 for faulty arguments.`;

export class UsageError extends Error {}

export type Settings = ReturnType<typeof readSettings>;

/** `scratch` is a folder for the files that a run writes. */
export function readSettings(args: string[], scratch: string) {
  const { values, positionals } = attempt(() =>
    parseArgs({
      args,
      allowPositionals: true,
      options: {
        measure: { type: "string", default: "solve" },
        only: { type: "string", default: "" },
        limit: { type: "string", default: "40" },
        runs: { type: "string", default: "1" },
        threads: { type: "string" },
        baselines: { type: "string" },
        save: { type: "string" },
        reuse: { type: "string" },
        help: { type: "boolean" },
      },
    }),
  );
  return {
    ...values,
    sources: positionals,
    measures: values.measure.split(","),
    only: attempt(() => new RegExp(values.only)),
    limit: positive("limit", values.limit),
    runs: positive("runs", values.runs),
    threads: values.threads === undefined ? undefined : positive("threads", values.threads),
    baselines: values.baselines?.split(","),
    scratch,
  };
}

/** Runs something that fails only through what the user gave. */
export function attempt<Value>(action: () => Value): Value {
  try {
    return action();
  } catch (error) {
    throw new UsageError(error instanceof Error ? error.message : String(error));
  }
}

function positive(flag: string, text: string): number {
  if (Number(text) > 0 && Number.isFinite(Number(text))) return Number(text);
  throw new UsageError(`--${flag} needs a positive number, not '${text}'.`);
}
