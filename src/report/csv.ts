import type { Result } from "../model/result.ts";

/** A spreadsheet reads a cell as a formula if it starts so, also after spaces, and also in the full-width forms. */
const FORMULA_START = /^\s*[=+\-@\uff1d\uff0b\uff0d\uff20]/;

/** Without it, Excel reads UTF-8 as the local code page. */
const BYTE_ORDER_MARK = "\ufeff";

/** Every variable of every solve, one a row, with one column for each position of an index. */
export function solutionCsv({ solves }: Result): string {
  let dimensions = 0;
  for (const { variables } of solves)
    for (const { index } of variables) dimensions = Math.max(dimensions, index.length);
  const positions = Array.from({ length: dimensions }, (_, k) => k);
  const header = ["solve", "variable", ...positions.map((k) => `index${k + 1}`), "level", "lower", "upper", "marginal"];
  const lines = [header.join(",")];
  solves.forEach(({ variables }, nth) => {
    for (const { name, index, level, lower, upper, marginal } of variables) {
      const labels = positions.map((k) => textCell(index[k] ?? ""));
      lines.push([nth + 1, textCell(name), ...labels, level, lower, upper, marginal].join(","));
    }
  });
  return `${BYTE_ORDER_MARK}${lines.join("\r\n")}\r\n`;
}

/** Where the list separator is a semicolon, a spreadsheet splits the line there, so what follows one is guarded too. */
function textCell(text: string): string {
  if (/^\w*$/.test(text)) return text;
  const pieces = text.replace(/\p{Cc}/gu, " ").split(";");
  const guarded = pieces.map((piece) => (FORMULA_START.test(piece.replaceAll('"', "")) ? `'${piece}` : piece));
  return `"${guarded.join(";").replaceAll('"', '""')}"`;
}
