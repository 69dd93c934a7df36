import type { Region } from '../../gl/device.js';
import { emptyIntegrals, type Job } from '../backend.js';
import type { Integrals } from '../types.js';
import type { Piece } from './cast-piece.js';

/** Columns that are turned back into rows together, so that both arrays are read and written in whole cache lines. */
const BLOCK = 16;

/** The last job's sums, until they are collected: touching new memory costs more than clearing old. */
let spare: WeakRef<Float64Array> | undefined;

export interface Accumulator {
  add(strip: Region, piece: Piece): void;
  finish(): Integrals;
}

function addRow(sums: Float64Array, to: number, data: Float32Array, from: number, length: number): void {
  for (let i = 0; i < length; i++) sums[to + i] += data[from + i];
}

/** Fills the image's columns from `left`, whose pixel (x, y) is at start + x · perX + y · perY in `sums`. */
function copyBlock(
  image: Float32Array,
  width: number,
  left: number,
  sums: Float64Array,
  start: number,
  perX: number,
  perY: number,
): void {
  const right = Math.min(left + BLOCK, width);
  for (let row = 0, from = start; row < image.length; row += width, from += perY) {
    for (let x = left; x < right; x++) image[row + x] = sums[from + x * perX];
  }
}

/**
 * Adds up a job's pieces in float64, so that the order in which the workers answer does not show in the result.
 * With `isTransposed`, the pieces are of the transposed job.
 */
export function createAccumulator(job: Job, isTransposed: boolean): Accumulator {
  const { width, height } = job;
  const channels = job.knee === undefined ? 1 : 2;
  const length = width * height * channels;
  const perRow = (isTransposed ? height : width) * channels;
  const kept = spare?.deref();
  const sums = kept && kept.length >= length ? kept.fill(0, 0, length) : new Float64Array(length);
  spare = undefined;
  return {
    add(strip, { rows, data }) {
      const count = strip.width * channels;
      for (let y = 0; y < rows; y++) addRow(sums, (strip.y + y) * perRow + strip.x * channels, data, y * count, count);
    },
    finish() {
      const result = emptyIntegrals(job);
      const [perX, perY] = isTransposed ? [perRow, channels] : [channels, perRow];
      for (let left = 0; left < width; left += BLOCK) {
        copyBlock(result.data, width, left, sums, 0, perX, perY);
        if (result.excess) copyBlock(result.excess, width, left, sums, 1, perX, perY);
      }
      spare = new WeakRef(sums);
      return result;
    },
  };
}
