/**
 * A typed array that can be appended to. Room that is never written costs no memory, while each doubling touches fresh
 * pages, so the expected length is best set high.
 */
export class GrowingList<List extends Int32Array | Float64Array> {
  length = 0;
  items: List;
  private readonly Kind: new (
    size: number,
  ) => List;

  constructor(Kind: new (size: number) => List, expectedLength = 0) {
    this.Kind = Kind;
    this.items = new Kind(expectedLength + 16);
  }

  push(value: number): void {
    if (this.length === this.items.length) this.grow();
    this.items[this.length++] = value;
  }

  view(): List {
    return this.items.subarray(0, this.length) as List;
  }

  private grow(): void {
    const larger = new this.Kind(2 * this.length);
    larger.set(this.items);
    this.items = larger;
  }
}
