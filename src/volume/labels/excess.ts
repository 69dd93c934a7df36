import { createPacer } from '../../core/event-loop.js';
import { emptyBounds, include, subgrid } from '../bounds.js';
import { emptyValue, type Volume } from '../volume.js';
import { allocateFor } from '../voxels.js';
import { TISSUE_HU } from './hide.js';

/** The density that `volume` has over `base`, which is on the same grid, in the smallest box that holds any. */
export async function excessOver(volume: Volume, base: Volume, signal?: AbortSignal): Promise<Volume | undefined> {
  const [nx, ny, nz] = volume.dims;
  const [high, low] = [volume.data, base.data];
  const pace = createPacer(signal);
  const bounds = emptyBounds();
  for (let z = 0, i = 0; z < nz; z++) {
    await pace();
    for (let y = 0; y < ny; y++) for (let x = 0; x < nx; x++, i++) if (high[i] > low[i]) include(bounds, x, x, y, z);
  }
  const grid = subgrid(volume, bounds);
  if (!grid) return undefined;

  const [width, height, depth] = grid.dims;
  const empty = emptyValue(volume.unit);
  const data = allocateFor(low, [empty], width * height * depth);
  for (let z = 0, at = 0; z < depth; z++) {
    await pace();
    for (let y = 0; y < height; y++) {
      const start = ((bounds.low[2] + z) * ny + bounds.low[1] + y) * nx + bounds.low[0];
      for (let i = start; i < start + width; i++) data[at++] = empty + (high[i] > low[i] ? high[i] - low[i] : 0);
    }
  }
  return { ...volume, ...grid, data, baseDensity: 1 + TISSUE_HU / 1000, warnings: [] };
}
