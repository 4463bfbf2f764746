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
  // Nearly all that an export makes lives to its end, so a growing young generation would only add memory.
  // Each of its loops runs once and briefly, so optimised code is wanted soon rather than at its best.
  setFlagsFromString("--semi-space-growth-factor=1 --no-turbo-inlining");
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
