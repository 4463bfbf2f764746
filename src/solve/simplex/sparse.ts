/** A dense vector with a list of the places that are not 0. */
export class SparseVector {
  count = 0;
  readonly places: Int32Array;
  readonly values: Float64Array;

  constructor(size: number) {
    this.places = new Int32Array(size);
    this.values = new Float64Array(size);
  }

  clear(): void {
    const { places, values } = this;
    for (let k = 0; k < this.count; k++) values[places[k]] = 0;
    this.count = 0;
  }
}

/** Sparse lines, each with a pivot, packed one after another. The line after the last is open for writing. */
export class Lines {
  count = 0;
  /** Where the open line ends. */
  end = 0;
  readonly starts: Int32Array;
  readonly pivots: Int32Array;
  readonly places: Int32Array;
  readonly values: Float64Array;

  constructor(lines: number, entries: number) {
    this.starts = new Int32Array(lines + 1);
    this.pivots = new Int32Array(lines);
    this.places = new Int32Array(entries);
    this.values = new Float64Array(entries);
  }

  hasRoomFor(entries: number): boolean {
    return this.end + entries <= this.places.length;
  }

  get isOpenLineEmpty(): boolean {
    return this.end === this.starts[this.count];
  }

  clear(): void {
    this.count = this.end = 0;
  }

  clearOpenLine(): void {
    this.end = this.starts[this.count];
  }

  add(place: number, value: number): void {
    this.places[this.end] = place;
    this.values[this.end++] = value;
  }

  close(pivot: number): void {
    this.pivots[this.count++] = pivot;
    this.starts[this.count] = this.end;
  }
}
