import { printable } from "../printable.ts";
import { dataBlock, html, type Markup } from "./html.ts";

export interface Table {
  /** What the rows are, in the plural. */
  noun: string;
  textColumns: string[];
  figureColumns: string[];
  rows: string[][];
  /** A checkbox, ticked at first, that hides the rows for which `keeps` is false. */
  filter?: { label: string; keeps: boolean[] };
}

/** What the page's script is given of a table. */
export interface TableData {
  rows: string[][];
  keeps?: number[];
}

/** The frame of a table and its rows as data. The script shows one page of them, so that their number is no burden. */
export function searchableTable({ noun, textColumns, figureColumns, rows, filter }: Table): Markup {
  const data: TableData = { rows: rows.map((row) => row.map(printable)), keeps: filter?.keeps.map(Number) };
  const head = (kind: string) => (name: string) =>
    html`<th class="${kind}"><button type="button">${name}</button></th>`;
  return html`<div class="table" data-noun="${noun}">
    <div class="tools">
      <input type="search" placeholder="Search ${noun}" aria-label="Search ${noun}">
      ${filter && html`<label><input type="checkbox" checked> ${filter.label}</label>`}
      <output></output>
      <button type="button" data-turn="-1" aria-label="Previous page">\u2039</button>
      <button type="button" data-turn="1" aria-label="Next page">\u203a</button>
    </div>
    <div class="scroll"><table>
      <thead><tr>${textColumns.map(head("text"))}${figureColumns.map(head("figure"))}</tr></thead>
      <tbody></tbody>
    </table></div>
    ${dataBlock(data)}
  </div>`;
}
