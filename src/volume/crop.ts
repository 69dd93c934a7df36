import { refuseOption } from '../core/error.js';
import { createPacer } from '../core/event-loop.js';
import type { Vec3 } from '../core/vec.js';
import { emptyBounds, include, subgrid } from './bounds.js';
import { emptyValue, type Volume } from './volume.js';
import { allocateFor, checkVolume } from './voxels.js';

/** A box along the patient's axes, in LPS millimetres. An infinite side cuts nothing. */
export interface Box {
  min: Vec3;
  max: Vec3;
}

function checkBox(box: Box): void {
  const isCorner = (corner: Vec3): boolean =>
    corner?.length === 3 && [0, 1, 2].every((axis) => typeof corner[axis] === 'number' && !Number.isNaN(corner[axis]));
  if (!isCorner(box?.min) || !isCorner(box.max)) {
    refuseOption('box must be { min: [x, y, z], max: [x, y, z] }, in millimetres.');
  }
  const axis = [0, 1, 2].findIndex((axis) => box.min[axis] > box.max[axis]);
  if (axis >= 0) refuseOption(`box.min is above box.max in ${'xyz'[axis]}.`);
}

/** Keeps a centre that lies on a side of the box from being lost to rounding. */
const SLACK_MM = 1e-6;

/** The first and last voxel of a row whose centres lie in the box. The first is past the last if there is none. */
function spanOf({ indexToWorld: m, dims }: Volume, box: Box, y: number, z: number): [number, number] {
  let [first, last] = [0, dims[0] - 1];
  for (let axis = 0; axis < 3; axis++) {
    const start = m[4 + axis] * y + m[8 + axis] * z + m[12 + axis];
    const [low, high] = [box.min[axis] - start - SLACK_MM, box.max[axis] - start + SLACK_MM];
    const step = m[axis];
    if (step === 0) {
      if (low > 0 || high < 0) return [0, -1];
    } else {
      first = Math.max(first, Math.ceil((step > 0 ? low : high) / step));
      last = Math.min(last, Math.floor((step > 0 ? high : low) / step));
    }
  }
  return [first, last];
}

/**
 * The voxels whose centres lie in `box`, each where it was, on the smallest part of the grid that holds them. Where
 * the grid is oblique to the box, the corners of that part are empty.
 */
export async function cropVolume(volume: Volume, box: Box, { signal }: { signal?: AbortSignal } = {}): Promise<Volume> {
  checkVolume('volume', volume);
  checkBox(box);
  const [nx, ny, nz] = volume.dims;
  const pace = createPacer(signal);
  const bounds = emptyBounds();
  for (let z = 0; z < nz; z++) {
    await pace();
    for (let y = 0; y < ny; y++) {
      const [first, last] = spanOf(volume, box, y, z);
      if (first <= last) include(bounds, first, last, y, z);
    }
  }
  const grid = subgrid(volume, bounds);
  if (!grid) refuseOption('box holds no voxel of the volume. It is in LPS millimetres.');

  const [width, height, depth] = grid.dims;
  const [x0, y0, z0] = bounds.low;
  const empty = emptyValue(volume.unit);
  const data = allocateFor(volume.data, [empty], width * height * depth);
  for (let z = 0; z < depth; z++) {
    await pace();
    data.fill(empty, z * height * width, (z + 1) * height * width);
    for (let y = 0; y < height; y++) {
      const [first, last] = spanOf(volume, box, y0 + y, z0 + z);
      if (first > last) continue;
      const row = ((z0 + z) * ny + y0 + y) * nx;
      data.set(volume.data.subarray(row + first, row + last + 1), (z * height + y) * width + first - x0);
    }
  }
  return { ...volume, ...grid, data };
}
