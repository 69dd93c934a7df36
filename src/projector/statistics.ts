import { createPacer } from '../core/pause.js';
import type { Vec3 } from '../core/vec.js';
import type { Unit, Volume, Voxels } from '../volume/volume.js';

/**
 * A voxel's density times `levelsPerDensity`. Whole Hounsfield units give whole levels, which 16 bits can hold
 * without loss.
 */
export function levelOf(value: number, unit: Unit): number {
  if (!Number.isFinite(value)) return 0;
  return unit === 'hu' ? Math.max(0, value + 1000) : value;
}

export const levelsPerDensity = (unit: Unit): number => (unit === 'hu' ? 1000 : 1);

/** What one pass over the voxels tells about where they are not empty, and how they can be stored. */
export interface VoxelStatistics {
  volume: Volume;
  /** For each row y + z · dims[1], its first and last x that is not empty; last < first if there is none. */
  first: Int32Array;
  last: Int32Array;
  /** The box of the voxels that are not empty, both corners included; undefined if all are. */
  box?: { low: Vec3; high: Vec3 };
  /** The greatest level, and the greatest and the least magnitude of those that are not zero. */
  peak: number;
  largest: number;
  smallest: number;
  /** Whether every level is one of 0, 1, … 65535. */
  fitsUint16: boolean;
}

type Range = Pick<VoxelStatistics, 'peak' | 'largest' | 'smallest' | 'fitsUint16'>;

function widenByIntegers(range: Range, data: Voxels, from: number, to: number, unit: Unit): void {
  let [least, most] = [data[from], data[from]];
  for (let i = from; i <= to; i++) {
    const value = data[i];
    if (value > most) most = value;
    if (value < least) least = value;
  }
  [least, most] = [levelOf(least, unit), levelOf(most, unit)];
  range.peak = Math.max(range.peak, most);
  range.largest = Math.max(range.largest, most, -least);
  range.smallest = 1;
  range.fitsUint16 &&= least >= 0 && most <= 0xffff;
}

function widenByFloats(range: Range, data: Voxels, from: number, to: number, unit: Unit): void {
  let { peak, largest, smallest, fitsUint16 } = range;
  for (let i = from; i <= to; i++) {
    const level = levelOf(data[i], unit);
    const size = Math.abs(level);
    if (level > peak) peak = level;
    if (size > largest) largest = size;
    if (size < smallest && size > 0) smallest = size;
    if (fitsUint16 && (level & 0xffff) !== level) fitsUint16 = false;
  }
  Object.assign(range, { peak, largest, smallest, fitsUint16 });
}

export async function voxelStatistics(volume: Volume, signal?: AbortSignal): Promise<VoxelStatistics> {
  const { data, unit } = volume;
  const [nx, ny, nz] = volume.dims;
  const [first, last] = [new Int32Array(ny * nz), new Int32Array(ny * nz)];
  const range: Range = { peak: 0, largest: 0, smallest: Infinity, fitsUint16: true };
  const widen = /Float/.test(data[Symbol.toStringTag]) ? widenByFloats : widenByIntegers;
  const low: Vec3 = [nx, ny, nz];
  const high: Vec3 = [-1, -1, -1];

  function scanSlice(z: number): void {
    for (let y = 0, row = z * ny; y < ny; y++, row++) {
      const start = row * nx;
      let [from, to] = [0, nx - 1];
      while (from <= to && levelOf(data[start + from], unit) === 0) from++;
      while (from < to && levelOf(data[start + to], unit) === 0) to--;
      [first[row], last[row]] = [from, to];
      if (to < from) continue;
      widen(range, data, start + from, start + to, unit);
      [low[0], low[1], low[2]] = [Math.min(low[0], from), Math.min(low[1], y), Math.min(low[2], z)];
      [high[0], high[1], high[2]] = [Math.max(high[0], to), Math.max(high[1], y), z];
    }
  }

  const pace = createPacer(signal);
  for (let z = 0; z < nz; z++) {
    scanSlice(z);
    await pace();
  }
  return { volume, first, last, box: high[2] < 0 ? undefined : { low, high }, ...range };
}
