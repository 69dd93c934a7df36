import type { Vec3 } from '../../core/vec.js';
import type { Voxels } from '../../volume/volume.js';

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

function blend(below: Voxels, above: Voxels, weight: number, result: Voxels): void {
  const isInteger = !(result instanceof Float32Array || result instanceof Float64Array);
  for (let i = 0; i < result.length; i++) {
    const value = below[i] + weight * (above[i] - below[i]);
    result[i] = isInteger ? Math.floor(value + 0.5) : value;
  }
}

/**
 * Interpolates slices at uneven places linearly onto a regular grid, in place: `data` has the size of the result, and
 * starts with the slices. Going backwards, a slice has mostly been used before it is overwritten; the rest are saved.
 */
export function resample(data: Voxels, how: Resampling, progress: (fraction: number) => void): void {
  const { dims, places } = how;
  const area = dims[0] * dims[1];
  const slot = (k: number): Voxels => data.subarray(k * area, (k + 1) * area);
  const saved = new Map<number, Voxels>();
  function take(index: number): Voxels {
    const slice = saved.get(index) ?? slot(index).slice();
    saved.delete(index);
    return shifted(slice, places[index], how);
  }

  let index = places.length - 2;
  let [below, above] = [take(index), take(index + 1)];
  for (let k = dims[2] - 1; k >= 0; k--) {
    while (index > 0 && places[index][2] > k) [above, below] = [below, take(--index)];
    if (k < index) saved.set(k, slot(k).slice());
    const share = (k - places[index][2]) / (places[index + 1][2] - places[index][2]);
    const nearest = share < 0.5 ? below : above;
    const isOnSlice = Math.min(share, 1 - share) < 1e-6 && nearest.constructor === data.constructor;
    if (how.isNearest || isOnSlice) slot(k).set(nearest);
    else blend(below, above, share, slot(k));
    progress(1 - k / dims[2]);
  }
}
