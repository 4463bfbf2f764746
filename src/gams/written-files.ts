import { posix } from "node:path";
import type { AnnotationText } from "../annotations/apply-annotations.ts";
import type { SourcePosition } from "../model/diagnostic.ts";
import { GrowingList } from "../model/growing-list.ts";
import type { OutputFile } from "../model/result.ts";
import { overLimit, type Reporter } from "./faults.ts";
import { LIMITS } from "./limits.ts";
import { type Place, positionOf } from "./source/line.ts";

/** What `%emp.info%` and `%lm.info%` stand for. */
export const ANNOTATION_FILE = "%emp.info%";

/** Its name on disk, which some models spell out as `%gams.scrDir%empinfo.%gams.scrExt%`. */
const ANNOTATION_PATH = /^empinfo\.dat$/i;

/** Pieces are joined in batches, because millions of short strings take many times the room of their text. */
const PIECES_IN_BATCH = 4096;

/** A file that `put` or `$echo` writes. The annotation file also remembers where each piece came from. */
export class WrittenFile implements AnnotationText {
  length = 0;
  private batches: string[] = [];
  private pieces: string[] = [];
  /** For each piece, where it begins and the number of its origin. A loop writes many pieces from few places. */
  private readonly offsets = new GrowingList(Int32Array);
  private readonly originNumbers = new GrowingList(Int32Array);
  private readonly numbers = new Map<Place, number>();
  private readonly origins: Place[] = [];
  readonly name: string;
  private readonly total: { characters: number };

  constructor(name: string, total: { characters: number }) {
    this.name = name;
    this.total = total;
  }

  write(text: string, origin: Place): void {
    this.total.characters += text.length;
    if (this.total.characters > LIMITS.writtenCharacters) {
      throw overLimit(origin, "writtenCharacters", "characters in written files", "Write less.");
    }
    if (this.name === ANNOTATION_FILE) {
      this.offsets.push(this.length);
      this.originNumbers.push(this.numberOf(origin));
    }
    this.length += text.length;
    if (this.pieces.push(text) >= PIECES_IN_BATCH) this.batches.push(this.pieces.splice(0).join(""));
  }

  /** A blank between two pieces. */
  separate(): void {
    this.total.characters++;
    this.length++;
    this.pieces.push(" ");
  }

  erase(): void {
    this.total.characters -= this.length;
    this.length = 0;
    [this.batches, this.pieces] = [[], []];
    this.offsets.length = this.originNumbers.length = 0;
  }

  text(): string {
    return [...this.batches, this.pieces.join("")].join("");
  }

  /** Within echoed or quoted text, the very character; otherwise the put item that wrote it. */
  positionAt(offset: number): SourcePosition {
    let low = 0;
    for (let high = this.offsets.length; high - low > 1; ) {
      const middle = (low + high) >> 1;
      if (this.offsets.items[middle] <= offset) low = middle;
      else high = middle;
    }
    const { line, start, end } = this.origins[this.originNumbers.items[low]];
    const exact = start + offset - this.offsets.items[low];
    return positionOf({ line, start: exact < end ? exact : start, end });
  }

  private numberOf(origin: Place): number {
    const known = this.numbers.get(origin);
    if (known !== undefined) return known;
    this.numbers.set(origin, this.origins.length);
    return this.origins.push(origin) - 1;
  }
}

/** The files that a model writes. They live in memory, and are handed over when the run ends. */
export class WrittenFiles {
  private readonly files = new Map<string, WrittenFile>();
  private readonly total = { characters: 0 };
  private readonly reporter: Reporter;

  constructor(reporter: Reporter) {
    this.reporter = reporter;
  }

  find(path: string): WrittenFile | undefined {
    return this.files.get(outputName(path).toLowerCase());
  }

  open(path: string, append: boolean, at: Place): WrittenFile {
    const name = outputName(path);
    const file = this.find(path) ?? this.create(path, name, at);
    if (!append) file.erase();
    return file;
  }

  outputs(): OutputFile[] {
    return [...this.files.values()]
      .filter((file) => file.name !== ANNOTATION_FILE)
      .map((file) => ({ name: file.name, text: file.text() }));
  }

  private create(path: string, name: string, at: Place): WrittenFile {
    if (this.files.size >= LIMITS.files) throw overLimit(at, "files", "written files", "Write fewer files.");
    if (leadsOutside(normalise(path))) {
      const message = `The path '${path}' leads outside the output folder, so the file is returned as '${name}'.`;
      this.reporter.warn(at, "output-path", message, "Use a relative path without '..'.");
    }
    if (/^(emp|lm)\.info$/i.test(name)) {
      const message = `'${name}' is an ordinary file: no disjunctions are read from it.`;
      this.reporter.warn(at, "annotations-unused", message, `Write to '%${name}%', with the percent signs.`);
    }
    const file = new WrittenFile(name, this.total);
    this.files.set(name.toLowerCase(), file);
    return file;
  }
}

function normalise(path: string): string {
  return posix.normalize(path.trim().replaceAll("\\", "/"));
}

function leadsOutside(path: string): boolean {
  return /^(\/|\.\.(\/|$)|[a-z]:)/i.test(path);
}

/** An empty name, which is the screen in GAMS, becomes `log.put`. */
function outputName(path: string): string {
  const normal = normalise(path);
  if (ANNOTATION_PATH.test(normal)) return ANNOTATION_FILE;
  const name = leadsOutside(normal) ? posix.basename(normal.replace(/^[a-z]:/i, "")) : normal;
  return name.replace(/\/$/, "").replace(/^\.{0,2}$/, "log.put");
}
