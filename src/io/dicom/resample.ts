import type { Vec3 } from '../../core/vec.js';
import type { Voxels } from '../../volume/volume.js';
import { allocate, type VoxelArray } from '../raster/voxel-store.js';

interface Resampling {
  /** The size of the result. */
  dims: Vec3;
  /** Where each slice of the data lies in the result's index space, in rising order. */
  places: Vec3[];
  /** The value outside a slice. */
  empty: number;
  /** Takes the nearest value, so that no new ones arise: a blend of two labels would be a third. */
  isNearest: boolean;
}

/** The slice moved by a fraction of a pixel or more, with bilinear weights. */
function shifted(slice: Voxels, place: Vec3, { dims: [width, height], empty, isNearest }: Resampling): Voxels {
  const [dx, dy] = place.map((shift) => (isNearest ? -Math.round(shift) : -shift));
  if (Math.abs(dx) + Math.abs(dy) < 1e-3) return slice;
  const [left, top] = [Math.floor(dx), Math.floor(dy)];
  const [fx, fy] = [dx - left, dy - top];
  const at = (x: number, y: number): number =>
    x >= 0 && x < width && y >= 0 && y < height ? slice[y * width + x] : empty;
  const row = (x: number, y: number): number => (1 - fx) * at(x, y) + fx * at(x + 1, y);
  const result = new Float64Array(slice.length);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++)
      result[y * width + x] = (1 - fy) * row(x + left, y + top) + fy * row(x + left, y + top + 1);
  }
  return result;
}

/** Slices at uneven places, interpolated linearly onto a regular grid. */
export function resample(name: string, data: Voxels, how: Resampling, progress: (fraction: number) => void): Voxels {
  const { dims, places } = how;
  const area = dims[0] * dims[1];
  const result = allocate(name, data.constructor as VoxelArray, dims);
  const isInteger = !(data instanceof Float32Array || data instanceof Float64Array);
  const sliceAt = (index: number): Voxels =>
    shifted(data.subarray(index * area, (index + 1) * area), places[index], how);
  let [index, below, above] = [0, sliceAt(0), sliceAt(1)];
  for (let k = 0; k < dims[2]; k++) {
    while (index + 2 < places.length && places[index + 1][2] <= k) [below, above] = [above, sliceAt(++index + 1)];
    const share = (k - places[index][2]) / (places[index + 1][2] - places[index][2]);
    const weight = how.isNearest ? Math.round(share) : share;
    for (let i = 0, to = k * area; i < area; i++, to++) {
      const value = below[i] + weight * (above[i] - below[i]);
      result[to] = isInteger ? Math.floor(value + 0.5) : value;
    }
    progress((k + 1) / dims[2]);
  }
  return result;
}
