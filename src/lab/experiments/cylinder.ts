// The speed table's object: a cylinder that fills size³ voxels, with the axis of rotation along the fastest index.
import { createPacer } from '../../core/event-loop.js';
import { invert, transformPoint, transformVector, type Vec3 } from '../../core/vec.js';
import type { Geometry } from '../../geometry/geometry.js';
import type { Texture3d } from '../../gl/texture-3d.js';
import { phantomIndexToWorld } from '../../phantom/shepp-logan-shapes.js';
import { MAX_SLABS, packHull, type Hull } from '../../projector/hull.js';
import { rayAt } from '../rays.js';

const UPLOAD_VOXELS = 2 ** 23;
/** Rays on each side of the grid that stands for a view when reads are counted. */
const COUNTED_SIDE = 64;

/** The phantom's cube, with the index's x along the world's z. */
export function cylinderIndexToWorld(size: number): number[] {
  const cube = phantomIndexToWorld(size);
  return [...cube.slice(8, 12), ...cube.slice(0, 8), ...cube.slice(12)];
}

/** The ray shaders clip to slabs, so the cylinder clip is the prism of 48 sides about it, and its two caps. */
export function cylinderHull(size: number): Hull {
  const angles = Array.from({ length: MAX_SLABS - 1 }, (_, k) => (Math.PI * k) / (MAX_SLABS - 1));
  const normals: Vec3[] = [[1, 0, 0], ...angles.map((angle): Vec3 => [0, Math.cos(angle), Math.sin(angle)])];
  return packHull(
    normals.map((normal) => {
      const middle = ((normal[0] + normal[1] + normal[2]) * (size - 1)) / 2;
      return { normal, min: middle - size / 2, max: middle + size / 2 };
    }),
  );
}

/** Writes the cylinder into voxels with a border. Its densities vary about 1, lest a GPU compress them. */
export async function uploadCylinder(voxels: Texture3d, size: number, signal?: AbortSignal): Promise<void> {
  const pace = createPacer(signal);
  const noise = Float32Array.from({ length: size + 4096 }, (_, i) => 1 + 0.5 * Math.sin(i * i));
  const side = size + 2;
  const perUpload = Math.min(size, Math.ceil(UPLOAD_VOXELS / side ** 2));
  const texels = new Float32Array(perUpload * side * side);
  const middle = (size - 1) / 2;
  for (let first = 0; first < size; first += perUpload) {
    const slices = Math.min(perUpload, size - first);
    texels.fill(0);
    for (let z = 0; z < slices; z++) {
      await pace();
      for (let y = 0; y < size; y++) {
        if (Math.hypot(y - middle, first + z - middle) > size / 2) continue;
        const from = (61 * y + 977 * (first + z)) % 4096;
        texels.set(noise.subarray(from, from + size), 1 + side * (1 + y + side * z));
      }
    }
    voxels.write(texels, [side, side, slices], 1 + first);
  }
}

/** How many voxels a ray crosses along each axis of the index, inside the cylinder. */
function extentOf(point: Vec3, direction: Vec3, size: number): number[] {
  const [x, y, z] = point.map((at) => at - (size - 1) / 2);
  const [dx, dy, dz] = direction;
  const squared = dy * dy + dz * dz;
  const middle = -(y * dy + z * dz) / squared;
  const reach = Math.sqrt(Math.max(0, middle ** 2 + ((size / 2) ** 2 - y * y - z * z) / squared));
  const caps = [(-size / 2 - x) / dx, (size / 2 - x) / dx];
  const span = Math.min(middle + reach, Math.max(...caps)) - Math.max(middle - reach, Math.min(...caps));
  return direction.map((along) => Math.max(0, span) * Math.abs(along));
}

/**
 * The voxels that one view reads inside the cylinder, on average, at one ray a pixel: the DDA reads one for each face
 * that it crosses, and the GJP four for each plane along its driving axis.
 */
export async function countReads(
  scan: Geometry[],
  size: number,
  signal?: AbortSignal,
): Promise<{ dda: number; gjp: number }> {
  const worldToIndex = invert(cylinderIndexToWorld(size));
  const pace = createPacer(signal);
  const pixelAt = (i: number): number => ((i + 0.5) * size) / COUNTED_SIDE - 0.5;
  const weight = (size / COUNTED_SIDE) ** 2 / scan.length;
  const reads = { dda: 0, gjp: 0 };
  for (const geometry of scan) {
    await pace();
    for (let i = 0; i < COUNTED_SIDE ** 2; i++) {
      const { point, direction } = rayAt(geometry, pixelAt(i % COUNTED_SIDE), pixelAt(Math.floor(i / COUNTED_SIDE)));
      const [x, y, z] = extentOf(transformPoint(worldToIndex, point), transformVector(worldToIndex, direction), size);
      reads.dda += weight * (x + y + z);
      reads.gjp += weight * 4 * Math.max(x, y, z);
    }
  }
  return reads;
}
