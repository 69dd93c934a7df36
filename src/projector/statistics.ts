import { createPacer } from '../core/event-loop.js';
import type { Vec3 } from '../core/vec.js';
import { runsToClear, type Clearing } from '../volume/table/clear.js';
import { emptyValue, type Unit, type Volume, type Voxels } from '../volume/volume.js';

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

/** Where the voxels are not empty, and how they can be stored. */
export interface VoxelStatistics extends LevelRange {
  volume: Volume;
  /** If not, the range is that of the voxels' type, which is all that the CPU backend needs to know of a CT. */
  isRangeExact: boolean;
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

/** The usual CT, whose levels fit 16 bits whatever they are. */
export const isInt16Ct = ({ data, unit }: Volume): boolean =>
  unit === 'hu' && data[Symbol.toStringTag] === 'Int16Array';

/** Visits each stretch of slice z within the box: where it starts in the volume and in the box's slice, and its length. */
export function forEachSpan(
  { volume: { dims }, spans, spanStarts }: VoxelStatistics,
  { low, high }: { low: Vec3; high: Vec3 },
  z: number,
  visit: (from: number, to: number, count: number) => void,
): void {
  if (z < 0 || z >= dims[2]) return;
  const width = high[0] - low[0] + 1;
  for (let y = Math.max(low[1], 0); y <= Math.min(high[1], dims[1] - 1); y++) {
    const row = y + z * dims[1];
    for (let span = spanStarts[row]; span < spanStarts[row + 1]; span += 2) {
      const x = Math.max(spans[span], low[0]);
      const count = Math.min(spans[span + 1], high[0] + 1) - x;
      if (count > 0) visit(row * dims[0] + x, (y - low[1]) * width + x - low[0], count);
    }
  }
}

/** The same with the range of the levels measured, which takes a pass over the voxels that are not empty. */
export async function withExactRange(statistics: VoxelStatistics, signal?: AbortSignal): Promise<VoxelStatistics> {
  if (statistics.isRangeExact) return statistics;
  const { volume, box } = statistics;
  const { data, unit } = volume;
  const range: LevelRange = { peak: 0, largest: 0, smallest: Infinity, fitsUint16: true };
  const widen = /Float/.test(data[Symbol.toStringTag]) ? widenByFloats : widenByIntegers;
  const pace = createPacer(signal);
  for (let z = 0; box && z <= box.high[2]; z++) {
    forEachSpan(statistics, box, z, (from, _, count) => widen(range, data, from, from + count, unit));
    await pace();
  }
  return { ...statistics, ...range, isRangeExact: true };
}

/** From `at` by steps of 1 or −1, the first voxel that is not empty, or `end`. Values up to `floor` are empty too. */
function skipEmpty(data: Voxels, at: number, end: number, step: number, empty: number, floor: number): number {
  for (; at !== end; at += step) {
    const value = data[at];
    if (value > floor && value < Infinity && value !== empty) break;
  }
  return at;
}

/** What `clearing` names counts as empty, so a scan loses its table with no copy of it. */
export async function voxelStatistics(
  volume: Volume,
  { clearing, signal }: { clearing?: Clearing; signal?: AbortSignal } = {},
): Promise<VoxelStatistics> {
  const { data, unit } = volume;
  const [nx, ny, nz] = volume.dims;
  const [empty, floor] = [emptyValue(unit), unit === 'hu' ? emptyValue(unit) : -Infinity];
  const spanStarts = new Int32Array(ny * nz + 1);
  let spans = new Int32Array(2 * ny * nz);
  let count = 0;
  const cleared = new Int32Array(nx + 1);
  const low: Vec3 = [nx, ny, nz];
  const high: Vec3 = [-1, -1, -1];

  function addSpan(start: number, from: number, to: number): void {
    const first = skipEmpty(data, start + from, start + to, 1, empty, floor);
    if (first === start + to) return;
    if (count === spans.length) {
      const grown = new Int32Array(2 * count);
      grown.set(spans);
      spans = grown;
    }
    spans[count++] = first - start;
    spans[count++] = skipEmpty(data, start + to - 1, first, -1, empty, floor) + 1 - start;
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
  const most = levelOf(0x7fff, 'hu');
  const bounds = { peak: most, largest: most, smallest: 1, fitsUint16: true, isRangeExact: false };
  const statistics = { volume, spans, spanStarts, box: high[2] < 0 ? undefined : { low, high }, ...bounds };
  return isInt16Ct(volume) ? statistics : withExactRange(statistics, signal);
}
