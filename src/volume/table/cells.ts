import { createPacer } from '../../core/event-loop.js';
import { invert, transformVector, type Vec3 } from '../../core/vec.js';
import { emptyValue, type Unit, type Volume } from '../volume.js';
import { spacingOf } from '../voxels.js';
import { nearestAxis, type Lattice } from './masks.js';

/** The scan in about a million boxes of voxels: fine across the patient, to show a table's shell, and coarse along. */
export interface Cells extends Lattice {
  /** Voxels a cell, along each axis. */
  block: Vec3;
  /** The mean and the highest of a cell's samples. 0 is empty, and `FULL` is `fullValue`. */
  mean: Uint8Array;
  peak: Uint8Array;
  unit: Unit;
  /** The scan's typical matter, as a value above empty. */
  typicalValue: number;
  /** The same, but no more than water where that is known: flesh or plastic beside bone or metal is matter too. */
  fullValue: number;
  /** The patient's long axis, in cells. */
  headward: Vec3;
  /** The grid's axis that is nearest to it. */
  along: number;
  /** The longer side of the scan across the patient, in millimetres. */
  widthMm: number;
}

export const FULL = 80;

const CELLS_ACROSS = 160;
const CELLS_ALONG = 64;
const SAMPLES_ACROSS_A_CELL = 2;

/** The value above empty that halves the scan's mass, once air and its noise are left out. 0 in an empty scan. */
function typicalValueOf({ data, unit }: Volume): number {
  // Steps of the golden ratio fall in line with no row or slice.
  const sample = (_: unknown, i: number): number => data[Math.floor(((i * 0.6180339887498949) % 1) * data.length)];
  const values = Float32Array.from({ length: Math.min(data.length, 8000) }, sample)
    .map((value) => value - emptyValue(unit))
    .filter((value) => value > 0 && value < Infinity)
    .sort();
  const sumOf = (list: Float32Array): number => list.reduce((sum, value) => sum + value, 0);
  const floor = values[Math.floor(0.995 * values.length)] / 20;
  const matter = values.subarray(values.findIndex((value) => value > floor));
  let rest = sumOf(matter) / 2;
  return matter.find((value) => (rest -= value) <= 0) ?? 0;
}

/** For each cell along an axis, `count` voxels that are spread over it, as offsets into the data. */
function sampleOffsets(voxels: number, block: number, count: number, stride: number): Int32Array {
  return Int32Array.from({ length: Math.ceil(voxels / block) * count }, (_, i) => {
    const first = Math.floor(i / count) * block;
    return stride * (first + Math.floor((((i % count) + 0.5) * Math.min(block, voxels - first)) / count));
  });
}

/** Adds the samples of one row of voxels to a row of cells. */
function addRow(
  data: Volume['data'],
  start: number,
  xs: Int32Array,
  gain: number,
  offset: number,
  sums: Int32Array,
  peaks: Int32Array,
): void {
  const count = xs.length / sums.length;
  for (let cell = 0, x = 0; cell < sums.length; cell++) {
    let sum = sums[cell];
    let peak = peaks[cell];
    for (const end = x + count; x < end; x++) {
      // NaN and infinity become 0. The maxima have no branch, which noise would make unpredictable.
      const level = (gain * data[start + xs[x]] + offset) | 0;
      sum += level & ~(level >> 31);
      peak -= (peak - level) & ((peak - level) >> 31);
    }
    sums[cell] = sum;
    peaks[cell] = peak;
  }
}

/** Moves a finished row to its place among the cells, and leaves zeros for the next. */
function storeRow(row: Int32Array, factor: number, levels: Uint8Array, start: number): void {
  for (let i = 0; i < row.length; i++) {
    levels[start + i] = Math.min(255, (factor * row[i] + 0.5) | 0);
    row[i] = 0;
  }
}

/** Reads one slice in each layer of cells, and at most 2 × 2 voxels of it in each cell. */
export async function sampleCells(volume: Volume, signal?: AbortSignal): Promise<Cells> {
  const { data, dims: voxels, unit } = volume;
  const voxelMm = spacingOf(volume);
  const headward = transformVector(invert(volume.indexToWorld), [0, 0, 1]);
  const along = nearestAxis(headward, voxelMm);
  const widthMm = Math.max(...voxels.map((n, axis) => (axis === along ? 0 : n * voxelMm[axis])));
  const block = voxels.map((n, axis) => {
    const across = widthMm / CELLS_ACROSS / voxelMm[axis];
    return Math.ceil((axis === along ? Math.max(across, n / CELLS_ALONG) : across) - 0.1) || 1;
  }) as Vec3;
  const dims = voxels.map((n, axis) => Math.ceil(n / block[axis])) as Vec3;
  const counts = block.map((n, axis) => (axis === along ? 1 : Math.min(n, SAMPLES_ACROSS_A_CELL)));
  const strides = [1, voxels[0], voxels[0] * voxels[1]];
  const [xs, ys, zs] = voxels.map((n, axis) => sampleOffsets(n, block[axis], counts[axis], strides[axis]));

  const typicalValue = typicalValueOf(volume);
  const fullValue = unit === 'hu' ? Math.min(typicalValue || 1000, 1000) : typicalValue;
  const gain = FULL / fullValue;
  const [mean, peak] = [0, 1].map(() => new Uint8Array(dims[0] * dims[1] * dims[2]));
  const [sums, peaks] = [0, 1].map(() => new Int32Array(dims[0]));
  const samples = counts[0] * counts[1] * counts[2];
  const pace = createPacer(signal);
  for (let k = 0, cell = 0; k < dims[2]; k++) {
    await pace();
    for (let j = 0; j < dims[1]; j++, cell += dims[0]) {
      for (let z = k * counts[2]; z < (k + 1) * counts[2]; z++) {
        for (let y = j * counts[1]; y < (j + 1) * counts[1]; y++) {
          addRow(data, zs[z] + ys[y], xs, gain, 0.5 - gain * emptyValue(unit), sums, peaks);
        }
      }
      storeRow(sums, 1 / samples, mean, cell);
      storeRow(peaks, 1, peak, cell);
    }
  }
  const spacing = voxelMm.map((mm, axis) => mm * block[axis]) as Vec3;
  const headwardInCells = headward.map((n, axis) => n / block[axis]) as Vec3;
  return { dims, spacing, block, mean, peak, unit, typicalValue, fullValue, headward: headwardInCells, along, widthMm };
}
