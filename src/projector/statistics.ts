import { createPacer } from '../core/pause.js';
import type { Vec3 } from '../core/vec.js';
import { runsToClear, type Clearing } from '../volume/table/clear.js';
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

interface LevelRange {
  /** The greatest level, and the greatest and the least magnitude of those that are not zero. */
  peak: number;
  largest: number;
  smallest: number;
  /** Whether every level is one of 0, 1, … 65535. */
  fitsUint16: boolean;
}

/** What one pass over the voxels tells about where they are not empty, and how they can be stored. */
export interface VoxelStatistics extends LevelRange {
  volume: Volume;
  /**
   * The stretches of each row outside which all counts as empty, as pairs of a first x and the x after the last. Those
   * of row y + z · dims[1] lie in `spans` from `spanStarts[row]` up to `spanStarts[row + 1]`.
   */
  spans: Int32Array;
  spanStarts: Int32Array;
  /** The box of the voxels that are not empty, both corners included; undefined if all are. */
  box?: { low: Vec3; high: Vec3 };
}

function widenByIntegers(range: LevelRange, data: Voxels, from: number, to: number, unit: Unit): void {
  let least = data[from];
  let most = least;
  // Nothing in Hounsfield units is below empty, which saves half of the comparing.
  if (unit !== 'hu') for (let i = from; i < to; i++) if (data[i] < least) least = data[i];
  for (let i = from; i < to; i++) if (data[i] > most) most = data[i];
  least = levelOf(least, unit);
  most = levelOf(most, unit);
  range.peak = Math.max(range.peak, most);
  range.largest = Math.max(range.largest, most, -least);
  range.smallest = 1;
  range.fitsUint16 &&= least >= 0 && most <= 0xffff;
}

function widenByFloats(range: LevelRange, data: Voxels, from: number, to: number, unit: Unit): void {
  let { peak, largest, smallest, fitsUint16 } = range;
  for (let i = from; i < to; i++) {
    const level = levelOf(data[i], unit);
    const size = Math.abs(level);
    if (level > peak) peak = level;
    if (size > largest) largest = size;
    if (size < smallest && size > 0) smallest = size;
    if (fitsUint16 && (level & 0xffff) !== level) fitsUint16 = false;
  }
  Object.assign(range, { peak, largest, smallest, fitsUint16 });
}

/** What `clearing` names counts as empty, so a scan loses its table with no copy of it. */
export async function voxelStatistics(
  volume: Volume,
  { clearing, signal }: { clearing?: Clearing; signal?: AbortSignal } = {},
): Promise<VoxelStatistics> {
  const { data, unit } = volume;
  const [nx, ny, nz] = volume.dims;
  const spanStarts = new Int32Array(ny * nz + 1);
  let spans = new Int32Array(2 * ny * nz);
  let count = 0;
  const cleared = new Int32Array(nx + 1);
  const range: LevelRange = { peak: 0, largest: 0, smallest: Infinity, fitsUint16: true };
  const widen = /Float/.test(data[Symbol.toStringTag]) ? widenByFloats : widenByIntegers;
  const low: Vec3 = [nx, ny, nz];
  const high: Vec3 = [-1, -1, -1];

  function addSpan(start: number, from: number, to: number): void {
    while (from < to && levelOf(data[start + from], unit) === 0) from++;
    while (from < to && levelOf(data[start + to - 1], unit) === 0) to--;
    if (from === to) return;
    if (count === spans.length) {
      const grown = new Int32Array(2 * count);
      grown.set(spans);
      spans = grown;
    }
    spans[count++] = from;
    spans[count++] = to;
    widen(range, data, start + from, start + to, unit);
  }

  function scanRow(y: number, z: number): void {
    const row = y + z * ny;
    const ends = clearing ? runsToClear(clearing, data, row * nx, nx, y, z, cleared) : 0;
    for (let k = 0; k <= ends; k += 2) addSpan(row * nx, k > 0 ? cleared[k - 1] : 0, k < ends ? cleared[k] : nx);
    spanStarts[row + 1] = count;
    if (count === spanStarts[row]) return;
    low[0] = Math.min(low[0], spans[spanStarts[row]]);
    low[1] = Math.min(low[1], y);
    low[2] = Math.min(low[2], z);
    high[0] = Math.max(high[0], spans[count - 1] - 1);
    high[1] = Math.max(high[1], y);
    high[2] = z;
  }

  const pace = createPacer(signal);
  for (let z = 0; z < nz; z++) {
    for (let y = 0; y < ny; y++) scanRow(y, z);
    await pace();
  }
  return { volume, spans, spanStarts, box: high[2] < 0 ? undefined : { low, high }, ...range };
}
