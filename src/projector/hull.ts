// A convex hull of what is not empty, as the space between pairs of parallel planes. Rays are clipped to it before
// their loop, so that skipping empty space costs the loop nothing.
import { createPacer } from '../core/event-loop.js';
import type { Vec3 } from '../core/vec.js';
import type { VoxelStatistics } from './statistics.js';

/** The points p with min < normal · p < max, in index space. */
export interface Slab {
  normal: Vec3;
  min: number;
  max: number;
}

/** Four numbers a slab, as ray.glsl takes them. */
export type Hull = Float32Array;

// A 16-gon about each axis, since any of them may be the patient's long one, and the four diagonals.
// prettier-ignore
const IN_PLANE = [[1, 0], [2, 1], [1, 1], [1, 2], [-1, 2], [-1, 1], [-2, 1]];
// prettier-ignore
const DIRECTIONS: Vec3[] = [
  ...IN_PLANE.flatMap(([a, b]): Vec3[] => [[a, b, 0], [0, a, b], [b, 0, a]]),
  [1, 1, 1], [1, 1, -1], [1, -1, 1], [-1, 1, 1],
];

/** As in ray.glsl. */
export const MAX_SLABS = 25;

/** The hull within up to `MAX_SLABS` slabs. With none, it is all of space. */
export function packHull(slabs: Slab[]): Hull {
  const hull = new Float32Array(4 * MAX_SLABS);
  slabs.forEach(({ normal, min, max }, k) => {
    const packed = [...normal, (min + max) / 2].map((value) => value / ((max - min) / 2));
    hull.set(packed, 4 * k);
  });
  return hull;
}

/** Makes a slab hold the rows of a slice, which lies at `offset` along its normal. */
function widen(slab: Slab, rows: Int32Array, count: number, offset: number): void {
  const [a, b] = slab.normal;
  const least = a < 0 ? 2 : 1;
  let { min, max } = slab;
  for (let at = 0; at < count; at += 3) {
    const across = b * rows[at] + offset;
    min = Math.min(min, across + a * rows[at + least]);
    max = Math.max(max, across + a * rows[at + 3 - least]);
  }
  slab.min = min;
  slab.max = max;
}

/** The hull of all that the voxels from `low` to `high` can add to a sample, or undefined if they are all empty. */
export async function hullOf(
  statistics: VoxelStatistics,
  low: Vec3,
  high: Vec3,
  signal?: AbortSignal,
): Promise<Hull | undefined> {
  const { spans, spanStarts } = statistics;
  const [, ny, nz] = statistics.volume.dims;
  const slabs = DIRECTIONS.map((direction) => ({
    normal: direction.map((part, axis) => part / (high[axis] - low[axis])) as Vec3,
    min: Infinity,
    max: -Infinity,
  }));

  /** The y, first x and last x of each of a slice's rows that is not empty. */
  const rows = new Int32Array(3 * ny);

  function include(z: number): void {
    let [count, left, right] = [0, high[0], low[0]];
    for (let y = Math.max(low[1], 0); y <= Math.min(high[1], ny - 1); y++) {
      const row = y + z * ny;
      if (spanStarts[row] === spanStarts[row + 1]) continue;
      rows[count] = y;
      rows[count + 1] = Math.max(spans[spanStarts[row]], low[0]);
      rows[count + 2] = Math.min(spans[spanStarts[row + 1] - 1] - 1, high[0]);
      if (rows[count + 1] > rows[count + 2]) continue;
      left = Math.min(left, rows[count + 1]);
      right = Math.max(right, rows[count + 2]);
      count += 3;
    }
    if (count === 0) return;
    for (const slab of slabs) {
      const [a, b, c] = slab.normal;
      // Most slabs are parallel to x or y, and for those the slice's bounding box tells all.
      if (a !== 0 && b !== 0) widen(slab, rows, count, c * z);
      else widen(slab, Int32Array.of(rows[0], left, right, rows[count - 3], left, right), 6, c * z);
    }
  }

  const pace = createPacer(signal);
  for (let z = Math.max(low[2], 0); z <= Math.min(high[2], nz - 1); z++) {
    include(z);
    await pace();
  }
  if (slabs[0].min > slabs[0].max) return undefined;
  return packHull(
    slabs.map(({ normal, min, max }) => {
      // Interpolation spreads a voxel by one step along each axis.
      const spread = normal.reduce((sum, part) => sum + Math.abs(part), 0);
      return { normal, min: min - spread, max: max + spread };
    }),
  );
}
