import type { Vec3 } from '../../core/vec.js';
import type { Voxels, Warning } from '../volume.js';

/** What to empty in one scan. It is plain data, of about 1 MB. */
export interface Clearing {
  /** Voxels a cell, and cells, along each axis. */
  block: Vec3;
  dims: Vec3;
  /** The zone of each cell: `KEEP`, `CLEAR`, or one in which each voxel is judged by its value. */
  zones: Uint8Array;
  /** In zone z, a voxel stays if it is above `ranges[2z]` and at most `ranges[2z + 1]`. */
  ranges: Float64Array;
}

export interface TableSearch {
  /** Undefined where the scan stays as it is. */
  clearing?: Clearing;
  /** Whether a table goes. If not, no more is cleared than the noise of the air. */
  hasTable: boolean;
  warnings: Warning[];
}

export const KEEP = 0;
export const CLEAR = 1;

/** Passes over voxels eight at a time for as long as all eight are negative, as air is. Gives where it stopped. */
function skipNegative(data: Int16Array, at: number, end: number): number {
  for (; at + 8 <= end; at += 8) {
    const firstFour = data[at] & data[at + 1] & data[at + 2] & data[at + 3];
    if ((firstFour & data[at + 4] & data[at + 5] & data[at + 6] & data[at + 7]) >= 0) break;
  }
  return at;
}

/**
 * Finds the runs to empty in row (j, k) of the scan, whose `width` voxels begin at `data[start]`. It reads no other row.
 * Writes each run's first x and the x after its last into `runs`, which needs room for `width + 1` numbers, and returns
 * how many numbers it wrote.
 */
export function runsToClear(
  { block, dims, zones, ranges }: Clearing,
  data: Voxels,
  start: number,
  width: number,
  j: number,
  k: number,
  runs: Int32Array,
): number {
  const row = (Math.floor(k / block[2]) * dims[1] + Math.floor(j / block[1])) * dims[0];
  const cellCount = dims[0];
  const step = block[0];
  // An odd count means that a run is open.
  let count = 0;
  for (let cell = 0, x = 0; cell < cellCount;) {
    const zone = zones[row + cell];
    while (++cell < cellCount && zones[row + cell] === zone);
    const end = Math.min(width, cell * step);
    if (zone <= CLEAR) {
      if (zone !== (count & 1)) runs[count++] = x;
      x = end;
      continue;
    }
    const low = ranges[2 * zone];
    const high = ranges[2 * zone + 1];
    // Half of a scan is the air around the patient, in which only what is denser than flesh stays.
    if (low >= 0 && data instanceof Int16Array) {
      const skipped = skipNegative(data, start + x, start + end) - start;
      if (skipped > x && (count & 1) === KEEP) runs[count++] = x;
      x = skipped;
    }
    for (; x < end; x++) {
      const value = data[start + x];
      if ((value > low && value <= high ? KEEP : CLEAR) !== (count & 1)) runs[count++] = x;
    }
  }
  if (count & 1) runs[count++] = width;
  return count;
}
