/** Numbers triples of 32-bit integers in the order in which they are first added. A Map takes ten times the memory. */
export class TripleTable {
  size = 0;
  private readonly keys: Int32Array;
  /** Open addressing. A slot holds a triple's number plus 1, or 0. */
  private readonly slots: Int32Array;

  constructor(capacity: number) {
    this.keys = new Int32Array(3 * capacity);
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(1.5 * capacity + 2)));
  }

  private slotOf(a: number, b: number, c: number): number {
    const { keys, slots } = this;
    const mix = (value: number): number => Math.imul(value ^ (value >>> 15), 0x9e3779b1);
    const hash = mix(mix(mix(mix(a) + b) + c));
    for (let slot = hash ^ (hash >>> 16); ; slot++) {
      slot &= slots.length - 1;
      const at = 3 * (slots[slot] - 1);
      if (at < 0 || (keys[at] === a && keys[at + 1] === b && keys[at + 2] === c)) return slot;
    }
  }

  /** The triple's number, or −1. */
  find(a: number, b: number, c: number): number {
    return this.slots[this.slotOf(a, b, c)] - 1;
  }

  add(a: number, b: number, c: number): number {
    const slot = this.slotOf(a, b, c);
    if (!this.slots[slot]) {
      this.keys[3 * this.size] = a;
      this.keys[3 * this.size + 1] = b;
      this.keys[3 * this.size + 2] = c;
      this.slots[slot] = ++this.size;
    }
    return this.slots[slot] - 1;
  }
}
