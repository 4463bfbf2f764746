import { createHash } from "node:crypto";
import { posix } from "node:path";
import type { Diagnostic } from "../../model/diagnostic.ts";
import { labelOf } from "../../model/model.ts";
import type { Display, Result, SolveResult } from "../../model/result.ts";
import { formatDiagnostics } from "../diagnostics.ts";
import { counted, formatGap, formatNumber, formatObjective, formatSeconds } from "../figures.ts";
import { type Content, html, lines, Markup, section } from "./html.ts";
import { solveSections } from "./solve-sections.ts";
import { STYLE } from "./style.ts";
import { searchableTable } from "./table.ts";
import { animateTable } from "./table-script.ts";

/** Of a longer run, the page lists every solve and details the last ones. */
const MOST_SOLVES_DETAILED = 25;
const MOST_DIAGNOSTICS = 100;

const SCRIPT = `document.querySelectorAll(".table").forEach(${animateTable});`;

/** A result as one HTML page that loads nothing. Its policy lets no script run but its own. */
export function reportPage(result: Result): string {
  const { model, version, solves, displays, diagnostics } = result;
  const scriptHash = createHash("sha256").update(SCRIPT).digest("base64");
  const policy = `default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${scriptHash}'; base-uri 'none'`;
  const subject =
    solves.length === 1 ? `solve of ${solves[0].name}, line ${solves[0].line}` : counted(solves.length, "solve");
  const failed = diagnostics.some(({ severity }) => severity === "error");
  const warnings = diagnostics.filter(({ severity }) => severity === "warning").length;
  const messages = diagnostics.length > 0 && section("Diagnostics", diagnosticBlocks(diagnostics));
  return html`<!doctype html>
    <html lang="en">
    <head>
      <meta charset="utf-8">
      <meta http-equiv="Content-Security-Policy" content="${policy}">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <title>${posix.basename(model)} \u00b7 ${failed ? "error" : (solves.at(-1)?.status ?? "no solve")}</title>
      <style>${new Markup(STYLE)}</style>
    </head>
    <body>
      <header><h1>${posix.basename(model)}</h1><p class="aside">${subject}${warnings > 0 && `, with ${counted(warnings, "warning")} below`}</p></header>
      <main>
        <noscript><p>The tables need JavaScript. solution.csv and result.json hold the same figures.</p></noscript>
        ${failed && messages}
        ${solves.length > 1 ? severalSolves(solves) : solves.map(solveSections)}
        ${displays.length > 0 && section("Displays", displayTable(displays))}
        ${!failed && messages}
      </main>
      <footer class="aside">${model} \u00b7 disjunct ${version}</footer>
      <script>${new Markup(SCRIPT)}</script>
    </body>
    </html>
  `.text;
}

function severalSolves(solves: SolveResult[]): Content {
  const rows = solves.map(({ name, status, objective, bound, gap, seconds }, nth) => [
    ...[String(nth + 1), name, status],
    ...[formatObjective(objective), formatObjective(bound), formatGap(gap), formatSeconds(seconds)],
  ]);
  const columns = { textColumns: ["Solve", "Model", "Status"], figureColumns: ["Objective", "Bound", "Gap", "Time"] };
  const firstDetailed = Math.max(0, solves.length - MOST_SOLVES_DETAILED);
  const details = solves.slice(firstDetailed).map((solve, k) => {
    const nth = firstDetailed + k + 1;
    return html`<details ${nth === solves.length && "open"}>
      <summary>Solve ${nth}: ${solve.name}, line ${solve.line} <span class="${solve.status}">${solve.status}</span></summary>
      ${solveSections(solve)}
    </details>`;
  });
  return [
    section("Solves", searchableTable({ noun: "solves", ...columns, rows })),
    details.reverse(),
    firstDetailed > 0 && html`<p class="aside">The details of earlier solves are in result.json.</p>`,
  ];
}

function displayTable(displays: Display[]): Markup {
  const rows = displays.flatMap(({ title, entries, line, after }) => {
    const row = (item: string, value: string) => [item, String(line), after > 0 ? String(after) : "", value];
    if (!entries?.length) return [row(title, entries ? "none" : "")];
    return entries.map(({ index, value = "yes" }) =>
      row(labelOf({ name: title, index }), typeof value === "number" ? formatNumber(value) : value),
    );
  });
  return searchableTable({
    noun: "items",
    textColumns: ["Item", "Line", "After solve"],
    figureColumns: ["Value"],
    rows,
  });
}

function diagnosticBlocks(diagnostics: Diagnostic[]): Content {
  const errorsFirst = diagnostics.toSorted((a, b) => Number(b.severity === "error") - Number(a.severity === "error"));
  const blocks = errorsFirst
    .slice(0, MOST_DIAGNOSTICS)
    .map(
      (diagnostic) =>
        html`<pre class="${diagnostic.severity}">${lines(formatDiagnostics([diagnostic]).trimEnd())}</pre>`,
    );
  const rest = diagnostics.length - blocks.length;
  return [blocks, rest > 0 && html`<p class="aside">${rest} more are in result.json.</p>`];
}
