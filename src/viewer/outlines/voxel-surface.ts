// A structure's surface, straight from its runs: Gibson's surface nets, without relaxation.
import { transformPoint, type Vec3 } from '../../core/vec.js';
import type { Surface } from '../../mesh/surface.js';
import type { Grid } from '../../volume/bounds.js';
import { findRun, forEachRun } from '../../volume/labels/runs.js';

/** Visits each x from `x` up to `end` whose voxel, in the row that starts at the index `row`, is not in `runs`. */
function forEachGap(runs: Uint32Array, row: number, x: number, end: number, visit: (x: number) => void): void {
  for (let next = findRun(runs, row + x); x < end; next += 2) {
    const stop = next < runs.length ? Math.min(end, runs[next] - row) : end;
    while (x < stop) visit(x++);
    if (x < end) x = runs[next + 1] - row;
  }
}

/**
 * Two triangles for each face between a voxel of the structure and one outside it. A vertex lies at the mean of the
 * centres of the faces around it, so flat sides stay where they are and steps are smoothed. In world millimetres.
 */
export function voxelSurface({ dims, indexToWorld }: Grid, runs: Uint32Array): Surface {
  const [nx, ny, nz] = dims;
  // Runs come slice by slice, so only two planes of voxel corners need be known at a time.
  const vertexAt = new Uint32Array(2 * (nx + 1) * (ny + 1));
  const planeAt = new Int32Array(vertexAt.length).fill(-1);
  /** Four numbers a vertex: the sum of its faces' centres, and their count. */
  const sums: number[] = [];
  const triangles: number[] = [];

  /** The face on the low side of the voxel (x, y, z) along `axis`. */
  function addFace(axis: number, x: number, y: number, z: number): void {
    const [a, b, c, d] = [0, 1, 2, 3].map((k) => {
      const [first, second] = [k & 1, k >> 1];
      const plane = z + (axis === 2 ? 0 : second);
      const row = y + (axis === 0 ? first : axis === 2 ? second : 0);
      const corner = ((plane & 1) * (ny + 1) + row) * (nx + 1) + x + (axis === 0 ? 0 : first);
      if (planeAt[corner] !== plane) {
        planeAt[corner] = plane;
        vertexAt[corner] = sums.push(0, 0, 0, 0) / 4 - 1;
      }
      const at = 4 * vertexAt[corner];
      sums[at] += x;
      sums[at + 1] += y;
      sums[at + 2] += z;
      sums[at + axis] -= 0.5;
      sums[at + 3]++;
      return vertexAt[corner];
    });
    triangles.push(a, b, d, a, d, c);
  }

  const none = new Uint32Array(0);
  forEachRun(runs, dims, (start, end, y, z) => {
    const row = (z * ny + y) * nx;
    addFace(0, start, y, z);
    addFace(0, end, y, z);
    forEachGap(y > 0 ? runs : none, row - nx, start, end, (x) => addFace(1, x, y, z));
    forEachGap(y < ny - 1 ? runs : none, row + nx, start, end, (x) => addFace(1, x, y + 1, z));
    forEachGap(z > 0 ? runs : none, row - nx * ny, start, end, (x) => addFace(2, x, y, z));
    forEachGap(z < nz - 1 ? runs : none, row + nx * ny, start, end, (x) => addFace(2, x, y, z + 1));
  });

  const positions = new Float32Array((3 * sums.length) / 4);
  for (let at = 0; at < sums.length; at += 4) {
    const mean: Vec3 = [sums[at] / sums[at + 3], sums[at + 1] / sums[at + 3], sums[at + 2] / sums[at + 3]];
    positions.set(transformPoint(indexToWorld, mean), (3 * at) / 4);
  }
  return { positions, triangles: Uint32Array.from(triangles) };
}
