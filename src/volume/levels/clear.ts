// Makes empty the voxels that hold no measurement. All of these work in place.
import type { Voxels } from '../volume.js';
import type { Padding, VoxelGrid } from './sample.js';

export function clearNonFinite(data: Voxels, empty: number): void {
  if (!(data instanceof Float32Array)) return;
  for (let i = 0; i < data.length; i++) if (!Number.isFinite(data[i])) data[i] = empty;
}

export function clearRange(data: Voxels, [low, high]: Padding, empty: number): void {
  for (let i = 0; i < data.length; i++) if (data[i] >= low && data[i] <= high) data[i] = empty;
}

/** For padding whose value is also a tissue's: only that which lies outside the field of view, at the ends of rows. */
export function clearRowEnds({ data, dims: [width] }: VoxelGrid, [low, high]: Padding, empty: number): void {
  for (let start = 0; start < data.length; start += width) {
    for (let i = start; i < start + width && data[i] >= low && data[i] <= high; i++) data[i] = empty;
    for (let i = start + width - 1; i > start && data[i] >= low && data[i] <= high; i--) data[i] = empty;
  }
}

/** Clears regions of `fill`. A voxel of tissue that has the same value by chance has few neighbours that do. */
export function clearFill({ data, dims: [nx, ny] }: VoxelGrid, fill: number, empty: number): void {
  // Past the grid's ends the value is undefined, and the voxels before this one may be cleared already.
  const counts = (i: number): number => (data[i] === fill || data[i] === empty || data[i] === undefined ? 1 : 0);
  for (let i = 0; i < data.length; i++) {
    if (data[i] !== fill) continue;
    const inRow = counts(i - 1) + counts(i + 1);
    if (inRow === 2 || inRow + counts(i - nx) + counts(i + nx) + counts(i - nx * ny) + counts(i + nx * ny) >= 2) {
      data[i] = empty;
    }
  }
}
