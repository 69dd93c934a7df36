import { refuseOption } from '../../core/error.js';
import { createPacer } from '../../core/pause.js';
import { emptyBounds, include, subgrid, type Bounds, type Grid } from '../bounds.js';
import type { Volume } from '../volume.js';

export type Regions = Map<number, Bounds>;

function scanSlice({ data, dims: [nx, ny] }: Volume, z: number, regions: Regions): void {
  for (let y = 0; y < ny; y++) {
    const row = (z * ny + y) * nx;
    for (let x = 0; x < nx; x++) {
      const id = data[row + x];
      if (!id) continue;
      const first = x;
      while (x + 1 < nx && data[row + x + 1] === id) x++;
      let bounds = regions.get(id);
      if (!bounds) {
        if (id < 0 || !Number.isInteger(id)) {
          refuseOption(`A label map holds whole numbers from 0 up, but this has ${id}.`);
        }
        regions.set(id, (bounds = emptyBounds()));
      }
      include(bounds, first, x, y, z);
    }
  }
}

/** Where each label lies. Zero and NaN are no label. */
export async function findRegions(labels: Volume, signal?: AbortSignal): Promise<Regions> {
  const regions: Regions = new Map();
  const pace = createPacer(signal);
  for (let z = 0; z < labels.dims[2]; z++) {
    await pace();
    scanSlice(labels, z, regions);
  }
  return regions;
}

/** The bounds of all these labels together. */
export function boundsOf(regions: Regions, ids: Iterable<number>): Bounds {
  const all = emptyBounds();
  for (const id of ids) {
    const { low, high } = regions.get(id) ?? {};
    if (low && high) for (const [, y, z] of [low, high]) include(all, low[0], high[0], y, z);
  }
  return all;
}

/** The part of a label map within `bounds`, with each label replaced by its code. */
export async function recode(
  labels: Volume,
  bounds: Bounds,
  codeOf: (id: number) => number,
  signal?: AbortSignal,
): Promise<Grid & { data: Uint8Array }> {
  const grid = subgrid(labels, bounds);
  if (!grid) return { data: new Uint8Array(1), dims: [1, 1, 1], indexToWorld: labels.indexToWorld };
  const [width, height, depth] = grid.dims;
  const [x0, y0, z0] = bounds.low;
  const data = new Uint8Array(width * height * depth);
  const pace = createPacer(signal);
  for (let z = 0; z < depth; z++) {
    await pace();
    for (let y = 0; y < height; y++) {
      const from = ((z0 + z) * labels.dims[1] + y0 + y) * labels.dims[0] + x0;
      const to = (z * height + y) * width;
      for (let x = 0, id = NaN, code = 0; x < width; x++) {
        if (labels.data[from + x] !== id) code = codeOf((id = labels.data[from + x] || 0));
        data[to + x] = code;
      }
    }
  }
  return { ...grid, data };
}
