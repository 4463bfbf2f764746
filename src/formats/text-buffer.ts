/** Text is handed on in pieces of about this many characters. V8 would map fresh memory for each larger one. */
const CHUNK_LENGTH = 1 << 16;

const ZERO = "0".charCodeAt(0);

/** The longest number that `putNumber` writes. */
export const LONGEST_NUMBER = 25;

/** ASCII text that grows at its end. Millions of small strings would take several times as long. */
export class TextBuffer {
  view: DataView;
  length = 0;

  constructor(expectedLength = 2 * CHUNK_LENGTH) {
    this.view = new DataView(new ArrayBuffer(expectedLength));
  }

  add(text: string): this {
    this.length = putText(this.roomFor(text.length), this.length, text);
    return this;
  }

  addNumber(value: number): this {
    this.length = putNumber(this.roomFor(LONGEST_NUMBER), this.length, value);
    return this;
  }

  text(from: number, to: number): string {
    return Buffer.from(this.view.buffer).toString("latin1", from, to);
  }

  /** Gives the text so far, and starts anew. */
  take(): string {
    const text = this.text(0, this.length);
    this.length = 0;
    return text;
  }

  /** Makes room for so many more characters, and for the three that `putPart` may touch beyond them. */
  roomFor(count: number): DataView {
    if (this.length + count + 3 > this.view.byteLength) {
      const larger = new Uint8Array(2 * (this.length + count + 3));
      larger.set(new Uint8Array(this.view.buffer));
      this.view = new DataView(larger.buffer);
    }
    return this.view;
  }
}

/** Writes the items from 0 up to `count`, and hands on the text whenever there is enough of it. */
export function* inChunks(out: TextBuffer, count: number, write: (item: number) => void): Generator<string> {
  // V8 optimises a loop in a plain function sooner than one in a generator.
  const fill = (first: number) => {
    let item = first;
    while (item < count && out.length < CHUNK_LENGTH) write(item++);
    return item;
  };
  for (let item = fill(0); item < count; item = fill(item)) yield out.take();
}

// Each of these writes at `at`, where there must be room, and returns the place after what it wrote.

export function putText(view: DataView, at: number, text: string): number {
  for (let k = 0; k < text.length; k++) view.setUint8(at + k, text.charCodeAt(k));
  return at + text.length;
}

/** With the fewest digits that read back as the same number. */
export function putNumber(view: DataView, at: number, value: number): number {
  if (!(value >= 0 && value < 1e9 && Number.isInteger(value))) return putText(view, at, String(value));
  let rest = value | 0;
  let end = at + 1;
  for (let limit = 10; limit <= rest; limit *= 10) end++;
  for (let place = end - 1; place >= at; place--) {
    const tens = (rest / 10) | 0;
    view.setUint8(place, ZERO + rest - 10 * tens);
    rest = tens;
  }
  return end;
}

/** Copies four characters at a time. */
export function putPart(view: DataView, at: number, source: DataView, from: number, to: number): number {
  for (let k = 0; k < to - from; k += 4) view.setInt32(at + k, source.getInt32(from + k, true), true);
  return at + to - from;
}
