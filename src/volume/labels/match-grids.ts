import { createPacer } from '../../core/event-loop.js';
import { compose, invert, length, subtract, transformPoint, type Vec3 } from '../../core/vec.js';
import { emptyBounds, include, subgrid, type Bounds, type Grid } from '../bounds.js';

/** The eight outer corners of a grid, as indices. */
export const outerCorners = ({ dims }: Grid): Vec3[] =>
  Array.from({ length: 8 }, (_, corner) => dims.map((n, axis) => ((corner >> axis) & 1 ? n : 0) - 0.5) as Vec3);

/** Bounds that hold every voxel of a grid of `dims` that lies among these points, which are in its indices. */
export function voxelsAmong(dims: Vec3, points: Vec3[]): Bounds {
  const reach = emptyBounds();
  for (const [x, y, z] of points) include(reach, x, x, y, z);
  return {
    low: reach.low.map((n) => Math.max(0, Math.floor(n))) as Vec3,
    high: reach.high.map((n, axis) => Math.min(dims[axis] - 1, Math.ceil(n))) as Vec3,
  };
}

/** Bounds that hold every voxel of `grid` that `other` reaches. */
export function reachOf(grid: Grid, other: Grid): Bounds {
  const otherToGrid = compose(invert(grid.indexToWorld), other.indexToWorld);
  const corners = outerCorners(other).map((corner) => transformPoint(otherToGrid, corner));
  return voxelsAmong(grid.dims, corners);
}

export const overlaps = (grid: Grid, other: Grid): boolean => subgrid(grid, reachOf(grid, other)) !== undefined;

/** Whether the voxels of the two are at the same places, to a hundredth of a voxel. */
export function isSameGrid(grid: Grid, other: Grid): boolean {
  const otherToGrid = compose(invert(grid.indexToWorld), other.indexToWorld);
  const isInPlace = (corner: Vec3): boolean => length(subtract(transformPoint(otherToGrid, corner), corner)) < 0.01;
  return String(grid.dims) === String(other.dims) && outerCorners(other).every(isInPlace);
}

/** A centre on the face between two voxels goes to the upper one, whatever the rounding. */
export const HALF_VOXEL = 0.5 + 1e-6;

function matchRow(under: Int32Array, m: number[], [nx, ny, nz]: Vec3, first: Vec3): void {
  const [x0, y0, z0] = transformPoint(m, first).map((n) => n + HALF_VOXEL);
  const [dx, dy, dz] = m;
  for (let i = 0; i < under.length; i++) {
    const x = x0 + i * dx;
    const y = y0 + i * dy;
    const z = z0 + i * dz;
    const inside = x >= 0 && y >= 0 && z >= 0 && x < nx && y < ny && z < nz;
    under[i] = inside ? ((z | 0) * ny + (y | 0)) * nx + (x | 0) : -1;
  }
}

/**
 * Visits, in order and without blocking the page, the runs of `grid`'s voxels that `other` may reach. For the voxel at
 * `start + i` of the data, `under[i]` is where in `other`'s data its centre falls, or −1.
 */
export async function matchRows(
  grid: Grid,
  other: Grid,
  signal: AbortSignal | undefined,
  visit: (start: number, under: Int32Array) => void,
): Promise<void> {
  const { low, high } = reachOf(grid, other);
  if (low[0] > high[0]) return;
  const gridToOther = compose(invert(other.indexToWorld), grid.indexToWorld);
  const under = new Int32Array(high[0] - low[0] + 1);
  const pace = createPacer(signal);
  for (let z = low[2]; z <= high[2]; z++) {
    await pace();
    for (let y = low[1]; y <= high[1]; y++) {
      matchRow(under, gridToOther, other.dims, [low[0], y, z]);
      visit((z * grid.dims[1] + y) * grid.dims[0] + low[0], under);
    }
  }
}
