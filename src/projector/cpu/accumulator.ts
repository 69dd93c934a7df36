import { emptyIntegrals, type Job } from '../backend.js';
import type { Integrals } from '../types.js';
import type { Piece } from './cast-piece.js';
import type { Strip } from './strips.js';

/** Columns that are turned back into rows together, so that both arrays are read and written in whole cache lines. */
const BLOCK = 16;

/** The last job's sums, until they are collected: touching new memory costs more than clearing old. */
let spare: WeakRef<Float64Array> | undefined;

/** Adds up a job's pieces, in float64, so that the order in which the workers answer does not show in the result. */
export class Accumulator {
  private readonly channels: number;
  private readonly sums: Float64Array;

  /** With `isTransposed`, the pieces are of the transposed job. */
  constructor(
    private readonly job: Job,
    private readonly isTransposed: boolean,
  ) {
    this.channels = job.knee === undefined ? 1 : 2;
    const length = job.width * job.height * this.channels;
    const kept = spare?.deref();
    this.sums = kept && kept.length >= length ? kept.fill(0, 0, length) : new Float64Array(length);
    spare = undefined;
  }

  add({ x, y, width }: Strip, { rows, data }: Piece): void {
    const { sums, channels, job } = this;
    const length = width * channels;
    for (let row = 0; row < rows; row++) {
      const start = ((y + row) * (this.isTransposed ? job.height : job.width) + x) * channels;
      for (let i = 0; i < length; i++) sums[start + i] += data[row * length + i];
    }
  }

  finish(): Integrals {
    const { sums, channels, job } = this;
    const result = emptyIntegrals(job);
    const { width, height, data, excess } = result;
    const [perX, perY] = this.isTransposed ? [height, 1] : [1, width];
    for (let left = 0; left < width; left += BLOCK) {
      const right = Math.min(left + BLOCK, width);
      for (let y = 0; y < height; y++) {
        for (let x = left; x < right; x++) {
          const from = (x * perX + y * perY) * channels;
          data[y * width + x] = sums[from];
          if (excess) excess[y * width + x] = sums[from + 1];
        }
      }
    }
    spare = new WeakRef(sums);
    return result;
  }
}
