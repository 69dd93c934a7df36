import type { Grid } from '../core/grid.js';
import { affineOf, column, transformPoint, type Vec3 } from '../core/vec.js';

export type { Grid };

/** A box of voxel indices. Both ends belong to it. */
export interface Bounds {
  low: Vec3;
  high: Vec3;
}

export const emptyBounds = (): Bounds => ({
  low: [Infinity, Infinity, Infinity],
  high: [-Infinity, -Infinity, -Infinity],
});

/** Grows the bounds to hold a run of one row. */
export function include({ low, high }: Bounds, first: number, last: number, y: number, z: number): void {
  low[0] = Math.min(low[0], first);
  low[1] = Math.min(low[1], y);
  low[2] = Math.min(low[2], z);
  high[0] = Math.max(high[0], last);
  high[1] = Math.max(high[1], y);
  high[2] = Math.max(high[2], z);
}

/** The part of a grid within the bounds, or undefined if they are empty. */
export function subgrid({ indexToWorld: m }: Grid, { low, high }: Bounds): Grid | undefined {
  if (low.some((start, axis) => start > high[axis])) return undefined;
  return {
    dims: low.map((start, axis) => high[axis] - start + 1) as Vec3,
    indexToWorld: affineOf(column(m, 0), column(m, 1), column(m, 2), transformPoint(m, low)),
  };
}
