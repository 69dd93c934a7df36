// From runs to one byte a voxel, on as little of their grid as holds them.
import type { Vec3 } from '../../core/vec.js';
import { subgrid, type Bounds, type Grid } from '../bounds.js';
import type { Volume } from '../volume.js';
import { boundsOfRuns, forEachRun } from './runs.js';

export interface MaskBox extends Grid {
  data: Uint8Array;
  /** Visits the parts of these runs of the whole grid that are in the box, as ranges of `data`. */
  forEachRange(runs: Uint32Array, visit: (start: number, end: number) => void): void;
  paint(runs: Uint32Array, value: number): void;
}

/** Zeros on the part of `grid` within `bounds`: one zero if those are empty. */
export function createMaskBox(grid: Grid, bounds: Bounds): MaskBox {
  const { dims, indexToWorld } = subgrid(grid, bounds) ?? { dims: [1, 1, 1] as Vec3, indexToWorld: grid.indexToWorld };
  const data = new Uint8Array(dims[0] * dims[1] * dims[2]);
  const { low, high } = bounds;
  const forEachRange: MaskBox['forEachRange'] = (runs, visit) =>
    forEachRun(runs, grid.dims, (x, end, y, z) => {
      if (z < low[2] || z > high[2] || y < low[1] || y > high[1] || end <= low[0] || x > high[0]) return;
      const row = ((z - low[2]) * dims[1] + y - low[1]) * dims[0] - low[0];
      visit(row + Math.max(x, low[0]), row + Math.min(end, high[0] + 1));
    });
  const paint: MaskBox['paint'] = (runs, value) => forEachRange(runs, (start, end) => data.fill(value, start, end));
  return { dims, indexToWorld, data, forEachRange, paint };
}

/** 1 in any of these structures and 0 elsewhere, in their tight box. Its projection is their path length. */
export function structureMask(grid: Grid, structures: { runs: Uint32Array }[]): Volume & { data: Uint8Array } {
  const sets = structures.map(({ runs }) => runs);
  const { data, dims, indexToWorld, paint } = createMaskBox(grid, boundsOfRuns(sets, grid.dims));
  for (const runs of sets) paint(runs, 1);
  return { data, dims, indexToWorld, unit: 'relative', warnings: [] };
}
