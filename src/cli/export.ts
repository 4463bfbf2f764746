import { closeSync, openSync, writeFileSync } from "node:fs";
import { extname } from "node:path";
import { setFlagsFromString } from "node:v8";
import { exportModel } from "../run/export.ts";
import type { ReadFile } from "../text/files.ts";
import { readArguments } from "./arguments.ts";
import { EXPORT } from "./commands.ts";
import { commandError, EXIT, faultExit } from "./faults.ts";
import { identitiesOf, refuseToReplace, writing } from "./out-folder.ts";
import { print, printDiagnostics } from "./terminal.ts";

const FORMATS = ["lp", "mps", "gms"] as const;

export async function exportCommand(args: string[]): Promise<number> {
  tuneEngine();
  const { job, flags } = readArguments(EXPORT, args);
  const output = flags.output === "-" ? undefined : flags.output;
  const format = formatOf(flags.to, output);
  const inputs: string[] = [];
  const read: ReadFile = (path) => {
    inputs.push(path);
    return job.read(path);
  };
  const { chunks, diagnostics } = await exportModel({ ...job, read }, format);
  if (chunks && output) {
    await refuseToReplace(output, await identitiesOf(inputs));
    await writing(output, async () => save(output, chunks));
  } else if (chunks) {
    for (const chunk of chunks) if (!(await print(process.stdout, chunk))) break;
  }
  await printDiagnostics(diagnostics);
  return faultExit(diagnostics) ?? (chunks ? EXIT.success : EXIT.faultyInput);
}

/**
 * Nearly all that an export makes lives to its end, so a growing young generation would only add memory, and collecting
 * the old one finds little. Each of its loops runs once and briefly, so optimised code is wanted soon rather than at its
 * best: V8 13 has a quick compiler for that, and the thorough one waits for the loops of a huge model.
 */
function tuneEngine(): void {
  setFlagsFromString("--semi-space-growth-factor=1 --heap-growing-percent=300 --no-turbo-inlining");
  if (Number.parseInt(process.versions.v8, 10) === 13)
    setFlagsFromString("--invocation-count-for-turbofan=300000 --invocation-count-for-osr=50000");
}

/** Nothing else is waiting to run, and a trip through the thread pool takes longer than writing a chunk. */
function save(path: string, chunks: Iterable<string>): void {
  const file = openSync(path, "w");
  try {
    for (const chunk of chunks) writeFileSync(file, chunk);
  } finally {
    closeSync(file);
  }
}

function formatOf(asked: string | undefined, output = ""): (typeof FORMATS)[number] {
  const wanted = (asked ?? extname(output).slice(1)).toLowerCase();
  const format = FORMATS.find((known) => known === wanted);
  if (format) return format;
  const message = asked ? `There is no format '${asked}'.` : "'export' needs a format.";
  throw commandError("usage", message, "Write --to lp, --to mps or --to gms.");
}
