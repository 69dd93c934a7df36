import { createPacer } from '../core/event-loop.js';
import { affineOf, compose, type Vec3 } from '../core/vec.js';
import { runsToClear, type Clearing } from './table/clear.js';
import type { Volume, Voxels } from './volume.js';
import { spacingOf } from './voxels.js';

/** The fine voxels that each coarse one covers: two or three from `first`, with three weights that sum to 1. */
interface Taps {
  first: Int32Array;
  weights: Float64Array;
}

function tapsOf(fine: number, coarse: number): Taps {
  const first = Int32Array.from({ length: coarse }, (_, i) => Math.floor((i * fine) / coarse));
  const weights = Float64Array.from({ length: 3 * coarse }, (_, tap) => {
    const i = Math.floor(tap / 3);
    const voxel = first[i] + (tap % 3);
    // In units of 1 / coarse of a fine voxel, where every edge is an integer.
    const overlap = Math.min((voxel + 1) * coarse, (i + 1) * fine) - Math.max(voxel * coarse, i * fine);
    return Math.max(0, overlap) / fine;
  });
  return { first, weights };
}

/** Adds a row of max(0, HU + 1000), which is 1000 times the density. */
function addHounsfield(sum: Float64Array, data: Voxels, start: number, from: number, to: number, weight: number): void {
  for (let x = from; x < to; x++) {
    const value = data[start + x] + 1000;
    if (value > 0 && value < Infinity) sum[x] += weight * value;
  }
}

/** The same for the usual CT. Noise in air makes a branch on the sign unpredictable, so this has none. */
function addInt16(sum: Float64Array, data: Voxels, start: number, from: number, to: number, weight: number): void {
  for (let x = from; x < to; x++) {
    const value = data[start + x] + 1000;
    sum[x] += weight * (value & ~(value >> 31));
  }
}

function addRelative(sum: Float64Array, data: Voxels, start: number, from: number, to: number, weight: number): void {
  for (let x = from; x < to; x++) {
    const value = data[start + x];
    if (Number.isFinite(value)) sum[x] += weight * value;
  }
}

/** Averages a row of sums along x into `out`, and returns its highest value. */
function writeCoarseRow(
  out: Voxels,
  start: number,
  sum: Float64Array,
  { first, weights }: Taps,
  offset: number,
): number {
  const whole = out instanceof Int16Array;
  let peak = -Infinity;
  for (let x = 0; x < first.length; x++) {
    const i = first[x];
    const mean = weights[3 * x] * sum[i] + weights[3 * x + 1] * sum[i + 1] + weights[3 * x + 2] * sum[i + 2];
    const value = (whole ? Math.floor(mean + 0.5) : mean) + offset;
    out[start + x] = value;
    if (value > peak) peak = value;
  }
  return peak;
}

interface HalveOptions {
  /** From `findTable`: what it names counts as empty. */
  clearing?: Clearing;
  signal?: AbortSignal;
}

async function average(volume: Volume, dims: Vec3, out: Voxels, { clearing, signal }: HalveOptions): Promise<number> {
  const { data, unit } = volume;
  const [nx, ny] = volume.dims;
  const [tx, ty, tz] = dims.map((n, axis) => tapsOf(volume.dims[axis], n));
  const addRow = unit !== 'hu' ? addRelative : data instanceof Int16Array ? addInt16 : addHounsfield;
  const sum = new Float64Array(nx + 2);
  const cleared = new Int32Array(nx + 1);
  function addKept(y: number, z: number, weight: number): void {
    const start = (z * ny + y) * nx;
    const ends = clearing ? runsToClear(clearing, data, start, nx, y, z, cleared) : 0;
    for (let k = 0; k <= ends; k += 2)
      addRow(sum, data, start, k > 0 ? cleared[k - 1] : 0, k < ends ? cleared[k] : nx, weight);
  }
  const pace = createPacer(signal);
  let peak = -Infinity;
  for (let z = 0; z < dims[2]; z++) {
    for (let y = 0; y < dims[1]; y++) {
      if (y % 64 === 0) await pace();
      sum.fill(0);
      for (let k = 0; k < 3; k++) {
        for (let j = 0; j < 3; j++) {
          const weight = tz.weights[3 * z + k] * ty.weights[3 * y + j];
          if (weight) addKept(ty.first[y] + j, tz.first[z] + k, weight);
        }
      }
      peak = Math.max(peak, writeCoarseRow(out, (z * dims[1] + y) * dims[0], sum, tx, unit === 'hu' ? -1000 : 0));
    }
  }
  return peak;
}

/**
 * The same box of space with half as many voxels along each axis, each the mean density of what it covers. An axis
 * whose voxels are already twice as long as the shortest stays as it is. Integer Hounsfield units stay integers.
 */
export async function halve(volume: Volume, options: HalveOptions = {}): Promise<Volume> {
  const spacing = spacingOf(volume);
  const finest = Math.min(...spacing.filter((_, axis) => volume.dims[axis] > 1));
  const dims = volume.dims.map((n, axis) => (spacing[axis] < 1.99 * finest ? Math.ceil(n / 2) : n)) as Vec3;
  const count = dims[0] * dims[1] * dims[2];

  const isFloat = volume.data instanceof Float32Array || volume.data instanceof Float64Array;
  let data = volume.unit === 'hu' && !isFloat ? new Int16Array(count) : new Float32Array(count);
  const peak = await average(volume, dims, data, options);
  if (data instanceof Int16Array && peak > 32767)
    await average(volume, dims, (data = new Float32Array(count)), options);

  const [x, y, z] = dims.map((n, axis) => volume.dims[axis] / n);
  const coarseToFine = affineOf([x, 0, 0], [0, y, 0], [0, 0, z], [(x - 1) / 2, (y - 1) / 2, (z - 1) / 2]);
  return { ...volume, data, dims, indexToWorld: compose(volume.indexToWorld, coarseToFine) };
}
