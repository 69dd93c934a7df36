import { emptyValue } from '../volume.js';
import type { Cells, Scan } from './cells.js';
import { SKIN_HU, type Found } from './find-body.js';
import { growByOne, not, without } from './masks.js';

/**
 * Empties every voxel outside the body. In the cells along the skin it judges voxel by voxel, and keeps the one voxel
 * of blur beyond the skin, so that the outline stays as smooth as it was.
 */
export function clearOutside({ data, dims: [nx, ny, nz], unit }: Scan, cells: Cells, { body, plates }: Found): void {
  const inner = without(body, growByOne(not(body), cells));
  const reach = without(growByOne(body, cells), without(plates, body));
  const skin = (SKIN_HU - cells.offset) / cells.gain;
  const empty = emptyValue(unit);
  const [bx, by, bz] = cells.block;
  const [width, height] = cells.dims;

  for (let z = 0; z < nz; z++) {
    for (let y = 0; y < ny; y++) {
      const row = (z * ny + y) * nx;
      const cellRow = (Math.floor(z / bz) * height + Math.floor(y / by)) * width;
      const [front, back] = [y > 0 ? nx : 0, y < ny - 1 ? nx : 0];
      const [below, over] = [z > 0 ? nx * ny : 0, z < nz - 1 ? nx * ny : 0];
      for (let i = 0; i < width; i++) {
        if (inner[cellRow + i]) continue;
        const start = row + i * bx;
        if (!reach[cellRow + i]) {
          while (i + 1 < width && !reach[cellRow + i + 1]) i++;
          data.fill(empty, start, row + Math.min(nx, (i + 1) * bx));
          continue;
        }
        for (let at = start; at < Math.min(row + nx, start + bx); at++) {
          const kept =
            data[at] > skin ||
            (at > row && data[at - 1] > skin) ||
            (at < row + nx - 1 && data[at + 1] > skin) ||
            data[at - front] > skin ||
            data[at + back] > skin ||
            data[at - below] > skin ||
            data[at + over] > skin;
          if (!kept) data[at] = empty;
        }
      }
    }
  }
}
