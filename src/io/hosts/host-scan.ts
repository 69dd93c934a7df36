import type { Vec3 } from '../../core/vec.js';
import type { ValueHints } from '../../volume/levels/calibrate.js';
import type { Volume, Voxels } from '../../volume/volume.js';
import type { Rescale } from '../raster/voxel-store.js';

/** One slice in the host's own memory, and what is still to be done to its numbers. */
export interface HostSlice extends Rescale {
  samples: Voxels;
}

/** What another viewer holds of a scan, before any of it is copied. */
export interface HostScan extends Omit<Volume, 'data' | 'unit'> {
  /** The subject of a message's sentence. */
  name: string;
  slices: HostSlice[];
  /** Where each slice falls in the grid's index space. Only if the slices are not on the grid. */
  places?: Vec3[];
  hints?: ValueHints;
}

export function splitIntoSlices(data: Voxels, dims: Vec3, rescale: Rescale = { slope: 1, intercept: 0 }): HostSlice[] {
  const area = dims[0] * dims[1];
  return Array.from({ length: dims[2] }, (_, k) => ({ samples: data.subarray(k * area, (k + 1) * area), ...rescale }));
}
