import { compose, invert, transformPoint, type Vec3 } from '../../core/vec.js';
import type { Grid } from '../bounds.js';
import { structureMask } from './mask.js';
import { HALF_VOXEL, isSameGrid, reachOf } from './match-grids.js';
import { RunWriter } from './runs.js';

/** The t between which `start + t · step` is from 0 to `dims` on all axes. The first is the greater if it never is. */
export function clipLine(start: Vec3, step: ArrayLike<number>, dims: Vec3): [enter: number, leave: number] {
  let [enter, leave] = [-Infinity, Infinity];
  for (let axis = 0; axis < 3; axis++) {
    if (!step[axis]) {
      if (start[axis] < 0 || start[axis] >= dims[axis]) return [Infinity, -Infinity];
      continue;
    }
    const [near, far] = [-start[axis] / step[axis], (dims[axis] - start[axis]) / step[axis]];
    enter = Math.max(enter, Math.min(near, far));
    leave = Math.min(leave, Math.max(near, far));
  }
  return [enter, leave];
}

/** The voxels of `target` whose centres lie in the voxels that `runs` has on `source`. */
export function resampleRuns(runs: Uint32Array, source: Grid, target: Grid): Uint32Array {
  if (!runs.length || isSameGrid(source, target)) return runs;
  const mask = structureMask(source, [{ runs }]);
  const { data } = mask;
  const [nx, ny, nz] = mask.dims;
  const targetToMask = compose(invert(mask.indexToWorld), target.indexToWorld);
  const [dx, dy, dz] = targetToMask;
  const { low, high } = reachOf(target, mask);
  const writer = new RunWriter(target.dims[0]);

  function resampleRow(row: number, start: Vec3): void {
    const [enter, leave] = clipLine(start, targetToMask, mask.dims);
    const [x0, y0, z0] = start;
    const last = Math.min(high[0], Math.ceil(leave));
    let runStart = -1;
    for (let i = Math.max(low[0], Math.floor(enter)); i <= last; i++) {
      const x = x0 + i * dx;
      const y = y0 + i * dy;
      const z = z0 + i * dz;
      const isInBox = x >= 0 && y >= 0 && z >= 0 && x < nx && y < ny && z < nz;
      if (isInBox && data[((z | 0) * ny + (y | 0)) * nx + (x | 0)]) {
        if (runStart < 0) runStart = i;
      } else if (runStart >= 0) {
        writer.add(row + runStart, row + i);
        runStart = -1;
      }
    }
    if (runStart >= 0) writer.add(row + runStart, row + last + 1);
  }

  for (let z = low[2]; z <= high[2]; z++) {
    for (let y = low[1]; y <= high[1]; y++) {
      const start = transformPoint(targetToMask, [0, y, z]).map((n) => n + HALF_VOXEL) as Vec3;
      resampleRow((z * target.dims[1] + y) * target.dims[0], start);
    }
  }
  return writer.finish();
}
