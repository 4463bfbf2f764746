import { GrowingList } from "../model/growing-list.ts";
import { putPart, TextBuffer } from "./text-buffer.ts";
import { type Label, plainLabel, type WritableColumns } from "./writable.ts";

/** What a format allows in a name. */
export interface NameRules {
  /** What stands before the first index, between two, and after the last. */
  punctuation: [open: string, between: string, close: string];
  /** Matches one character that a name cannot hold. */
  illegal: RegExp;
  /** Matches a name that a reader would take for something else, and gets `prefix` before it. */
  misread: RegExp;
  prefix: string;
  longest: number;
  ignoresCase: boolean;
}

/** Room for `_` and the number that tells equal names apart. */
const SUFFIX_ROOM = 9;

/** Few models have longer names than this on average. */
const USUAL_LENGTH = 32;

/** The hash is FNV-1a. Its low 30 bits depend on no higher ones, and V8 keeps such a number without boxing it. */
const [FNV_OFFSET, FNV_PRIME, SMALL_INTEGER] = [0x011c9dc5, 0x01000193, 0x3fffffff];

const LP_KEYWORDS =
  "min|minimi[sz]e|minimum|max|maximi[sz]e|maximum|subject|such|st\\.?|s\\.t\\.|bounds?|free|inf|infinity|nan|gen|" +
  "generals?|int|integers?|bin|binary|binaries|semis?|sos|s[12]|end";

/** The names that CBC, GLPK and HiGHS all read, in LP and in MPS: `flow(a,b)`. */
export const ROW_NAMES: NameRules = {
  punctuation: ["(", ",", ")"],
  illegal: /[^\w(),.]/,
  misread: new RegExp(`^(?:$|[^a-z_]|(?:${LP_KEYWORDS})$)`, "i"),
  prefix: "_",
  longest: 100,
  ignoresCase: false,
};

/** A column may follow a number, where `e1` would be an exponent. */
export const COLUMN_NAMES: NameRules = { ...ROW_NAMES, misread: new RegExp(`^e\\d|${ROW_NAMES.misread.source}`, "i") };

/**
 * Hands out names that are legal and unique, and otherwise as the model has them. Each is known by its number, counted
 * from 0. They are kept as bytes in a hash table of their own, since a large model has millions.
 */
export class Names {
  readonly longest: number;
  count = 0;
  private readonly rules: NameRules;
  /** For each ASCII code, the one that it is compared as; 0 for an illegal one. */
  private readonly keys: Uint8Array;
  private readonly pool: TextBuffer;
  private readonly starts: GrowingList<Int32Array>;
  /** Open addressing, in pairs: a name's number plus 1 (or 0), and its hash. */
  private table: Int32Array;
  /** The hash of what has been appended to the pool since the last name. */
  private hash = 0;
  /** The symbols that were found not to be misread. */
  private readonly harmless = new Set<string>();
  /** For each name that was asked for twice, the last number that was tried after it. */
  private readonly repeats = new Map<string, number>();

  constructor(rules: NameRules, expectedCount: number) {
    this.rules = rules;
    this.longest = rules.longest;
    this.pool = new TextBuffer(USUAL_LENGTH * expectedCount);
    this.starts = new GrowingList(Int32Array, 2 * expectedCount);
    this.starts.push(0);
    this.table = new Int32Array(2 ** Math.ceil(Math.log2(3 * expectedCount + 16)));
    this.keys = Uint8Array.from({ length: 128 }, (_, code) => {
      const character = String.fromCharCode(code);
      return rules.illegal.test(character)
        ? 0
        : (rules.ignoresCase ? character.toLowerCase() : character).charCodeAt(0);
    });
  }

  claim(label: Label): number {
    if (!this.isHarmless(label.name) || !this.enter(label)) this.enterMended(label);
    return this.count - 1;
  }

  write(out: TextBuffer, number: number): TextBuffer {
    out.length = this.put(out.roomFor(this.longest), out.length, number);
    return out;
  }

  /** Writes where there is room, and returns the place after the name. */
  put(view: DataView, at: number, number: number): number {
    return putPart(view, at, this.pool.view, this.starts.items[number], this.starts.items[number + 1]);
  }

  text(number: number): string {
    return this.pool.text(this.starts.items[number], this.starts.items[number + 1]);
  }

  private isHarmless(name: string): boolean {
    if (this.harmless.has(name)) return true;
    if (this.rules.misread.test(name)) return false;
    this.harmless.add(name);
    return true;
  }

  private enterMended({ name, suffix, index }: Label): void {
    const { punctuation, illegal, misread, prefix, longest } = this.rules;
    const [open, between, close] = punctuation;
    const spelt = name + suffix + (index.length === 0 ? "" : open + index.join(between) + close);
    const bracketed = spelt.replace(/[[(]/g, open).replace(/[\])]/g, close);
    const plain = bracketed.normalize("NFKD").replace(/\p{M}/gu, "").split(illegal).join("_");
    const legal = misread.test(plain) ? prefix + plain : plain;
    const stem = legal.slice(0, longest - SUFFIX_ROOM);
    let candidate = legal.length > longest ? stem : legal;
    while (!this.enter(plainLabel(candidate))) {
      const repeat = (this.repeats.get(stem) ?? 1) + 1;
      this.repeats.set(stem, repeat);
      candidate = `${stem}_${repeat}`;
    }
  }

  /** Adds the label as it is spelt, unless that is illegal or taken. */
  private enter({ name, suffix, index }: Label): boolean {
    const { pool } = this;
    const { punctuation } = this.rules;
    const start = pool.length;
    this.hash = FNV_OFFSET;
    let isLegal = this.append(name) && this.append(suffix);
    for (let k = 0; k < index.length && isLegal; k++) {
      isLegal = this.append(punctuation[k === 0 ? 0 : 1]) && this.append(index[k]);
    }
    if (index.length > 0) this.append(punctuation[2]);
    if (isLegal && pool.length - start <= this.longest && this.register()) return true;
    pool.length = start;
    return false;
  }

  private append(text: string): boolean {
    const { pool, keys } = this;
    const view = pool.roomFor(text.length);
    const at = pool.length;
    let { hash } = this;
    for (let k = 0; k < text.length; k++) {
      const code = text.charCodeAt(k);
      const key = code < keys.length ? keys[code] : 0;
      if (key === 0) return false;
      view.setUint8(at + k, code);
      hash = Math.imul(hash ^ key, FNV_PRIME);
    }
    this.hash = hash & SMALL_INTEGER;
    pool.length = at + text.length;
    return true;
  }

  /** Makes what has been appended a name, unless it already is one. */
  private register(): boolean {
    const { table, hash } = this;
    let slot = firstSlot(table, hash);
    for (; table[slot] !== 0; slot = nextSlot(table, slot)) {
      if (table[slot + 1] === hash && this.equalsAppended(table[slot] - 1)) return false;
    }
    table[slot] = ++this.count;
    table[slot + 1] = hash;
    this.starts.push(this.pool.length);
    if (3 * this.count > table.length) this.table = grown(table);
    return true;
  }

  private equalsAppended(number: number): boolean {
    const [known, appended] = [this.text(number), this.pool.text(this.starts.items[this.count], this.pool.length)];
    return this.rules.ignoresCase ? known.toLowerCase() === appended.toLowerCase() : known === appended;
  }
}

function firstSlot(table: Int32Array, hash: number): number {
  return ((hash ^ (hash >> 15)) << 1) & (table.length - 1);
}

function nextSlot(table: Int32Array, slot: number): number {
  return (slot + 2) & (table.length - 1);
}

function grown(old: Int32Array): Int32Array {
  const table = new Int32Array(2 * old.length);
  for (let from = 0; from < old.length; from += 2) {
    if (old[from] === 0) continue;
    let slot = firstSlot(table, old[from + 1]);
    while (table[slot] !== 0) slot = nextSlot(table, slot);
    table.set(old.subarray(from, from + 2), slot);
  }
  return table;
}

/** The names of the columns, each under its column's number. */
export function columnNames(rules: NameRules, columns: Pick<WritableColumns, "count" | "labelAt">): Names {
  const names = new Names(rules, columns.count);
  for (let column = 0; column < columns.count; column++) names.claim(columns.labelAt(column));
  return names;
}
