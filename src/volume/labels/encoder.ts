import type { Voxels } from '../volume.js';
import { RunWriter } from './runs.js';

/** The first of the words from `at` on that is not zero, or a few before it. Nearly all of a mask is zeros. */
function skipZeros(words: Int32Array, at: number): number {
  const last = words.length - 4;
  while (at <= last && (words[at] | words[at + 1] | words[at + 2] | words[at + 3]) === 0) at += 4;
  return at;
}

/** Turns a label map into each label's runs, as its numbers arrive. */
export class LabelEncoder {
  private readonly writers = new Map<number, RunWriter>();
  private position = 0;
  /** How many labelled voxels there have been, and in how many runs. */
  readonly counts = { voxels: 0, runs: 0 };

  /** `labelOf` gives the label that a stored number stands for, or 0 for none. It is asked once a run. */
  constructor(
    private readonly rowLength: number,
    private readonly labelOf: (stored: number) => number,
  ) {}

  get labelCount(): number {
    return this.writers.size;
  }

  write(samples: Voxels): void {
    const { length, byteOffset, BYTES_PER_ELEMENT: size } = samples;
    const words = byteOffset % 4 ? undefined : new Int32Array(samples.buffer, byteOffset, samples.byteLength >>> 2);
    for (let start = 0, end; start < length; start = end) {
      const stored = samples[start];
      end = start + 1;
      if (stored === 0 && words) {
        while (end < length && (end * size) % 4 && samples[end] === 0) end++;
        if ((end * size) % 4 === 0) end = Math.floor((4 * skipZeros(words, (end * size) / 4)) / size);
      }
      while (end < length && samples[end] === stored) end++;
      const label = this.labelOf(stored);
      if (!label) continue;
      let writer = this.writers.get(label);
      if (!writer) this.writers.set(label, (writer = new RunWriter(this.rowLength)));
      this.counts.voxels += end - start;
      this.counts.runs++;
      writer.add(this.position + start, this.position + end);
    }
    this.position += length;
  }

  /** The runs of each label that is present, in the order of the labels. */
  finish(): Map<number, Uint32Array> {
    return new Map([...this.writers].sort(([a], [b]) => a - b).map(([label, writer]) => [label, writer.finish()]));
  }
}
