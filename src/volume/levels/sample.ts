// A few thousand voxels that stand for a scan of any size.
import type { Volume } from '../volume.js';

export type VoxelGrid = Pick<Volume, 'data' | 'dims'>;

/** The lowest and the highest value that the file calls padding. */
export type Padding = [low: number, high: number];

/** The lists are sorted, and leave out NaN, infinities and padding. */
export interface VoxelSample {
  /** From all over the grid. */
  all: Float64Array;
  /** From its six faces. */
  faces: Float64Array;
  /** The one value that covers much of the faces, if any does: air without noise, or padding, which counts as NaN. */
  background?: number;
  /** Whether the background lies only outside a round field of view. */
  isBackgroundInCorners: boolean;
  /** `all` without the background. */
  foreground: Float64Array;
  /** From just inside the background. */
  rim: Float64Array;
  /** Whether the foreground varies from voxel to voxel, as measured values do and labels or drawn shapes do not. */
  isTextured: boolean;
  /** How many different values the foreground has. */
  distinct: number;
  isBytes: boolean;
}

const SAMPLES = 2 ** 14;
/** Lines from each face. */
const LINES = 200;
/** The voxels between the background and the rim, which may be a blend of both. */
const RIM_DEPTH = 2;

/** Fractions that fill a cube evenly and never fall into step with its rows: multiples of 1/g, 1/g², 1/g³ for g⁴ = g + 1. */
const STEPS = [1, 2, 3].map((power) => 1.2207440846057596 ** -power);
const spread = (n: number, axis: number): number => (0.5 + n * STEPS[axis]) % 1;

const sorted = (values: number[]): Float64Array => Float64Array.from(values.filter(Number.isFinite)).sort();

function commonest(values: number[]): { value: number; share: number } {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  const [value, count] = [...counts].reduce((best, entry) => (entry[1] > best[1] ? entry : best));
  return { value, share: count / values.length };
}

const offsetAlong = (dims: number[], axis: number, n: number): number =>
  Math.floor(spread(n, axis) * dims[axis]) * [1, dims[0], dims[0] * dims[1]][axis];

/** Lines of voxels that run inward from the six faces. */
function linesInward(dims: number[]): { start: number; step: number; count: number }[] {
  return dims.flatMap((count, axis) => {
    const step = [1, dims[0], dims[0] * dims[1]][axis];
    return Array.from({ length: 2 * LINES }, (_, n) => {
      const start = offsetAlong(dims, (axis + 1) % 3, n) + offsetAlong(dims, (axis + 2) % 3, n);
      return n % 2 ? { start, step, count } : { start: start + (count - 1) * step, step: -step, count };
    });
  });
}

/** Whether the faces show air at −1000, and nothing to doubt it. For most CTs this is all the search that is needed. */
export function liesInAir({ data, dims }: VoxelGrid): boolean {
  const faces = linesInward(dims).map(({ start }) => data[start]);
  const share = (counts: (value: number) => boolean): number => faces.filter(counts).length / faces.length;
  return share((value) => Math.abs(value + 1000) <= 60) > 0.3 && share((value) => value < -1150 || value === 0) < 0.05;
}

export function sampleVoxels({ data, dims }: VoxelGrid, [low, high]: Padding = [1, 0]): VoxelSample {
  const strides = [1, dims[0], dims[0] * dims[1]];
  const at = (index: number): number => {
    const value = data[index];
    // Adding 0 turns −0 into 0.
    return Number.isFinite(value) && (value < low || value > high) ? value + 0 : NaN;
  };
  const lines = linesInward(dims);
  const faces = lines.map(({ start }) => at(start));
  const { value, share } = commonest(faces);
  const background = share >= 0.2 ? value : undefined;
  const isBackground = (each: number): boolean => Object.is(each, background);
  const rim = lines.flatMap(({ start, step, count }) => {
    let depth = 0;
    while (depth < count && isBackground(at(start + depth * step))) depth++;
    return depth && depth + RIM_DEPTH < count ? at(start + (depth + RIM_DEPTH) * step) : [];
  });

  const all: number[] = [];
  let [changes, backgrounds] = [0, 0];
  /** For a field of view around each axis, how much background lies well within it. */
  const inField = [0, 0, 0];
  for (let n = 0; n < Math.min(SAMPLES, data.length); n++) {
    const index =
      data.length <= SAMPLES ? n : offsetAlong(dims, 0, n) + offsetAlong(dims, 1, n) + offsetAlong(dims, 2, n);
    all.push(at(index));
    if (isBackground(all[n])) {
      backgrounds++;
      const [x, y, z] = dims.map(
        (count, axis) => (((Math.floor(index / strides[axis]) % count) + 0.5) / count - 0.5) ** 2,
      );
      [y + z, x + z, x + y].forEach((squared, axis) => squared < 0.43 ** 2 && inField[axis]++);
    } else if (all[n] !== at(index + 1)) changes++;
  }
  const foreground = sorted(all.filter((each) => !isBackground(each)));
  const distinct = new Set(foreground).size;
  return {
    all: sorted(all),
    faces: sorted(faces),
    background,
    isBackgroundInCorners: Math.min(...inField) < 0.03 * backgrounds,
    foreground,
    rim: sorted(rim.filter((each) => !isBackground(each))),
    isTextured: changes > 0.4 * foreground.length && distinct >= 32,
    distinct,
    isBytes: data.BYTES_PER_ELEMENT === 1,
  };
}
