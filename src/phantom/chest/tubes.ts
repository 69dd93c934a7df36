import { clamp } from '../../core/math.js';
import {
  blend,
  BLUR_MM,
  paintOf,
  NX,
  NY,
  ORIGIN,
  VOXEL_MM,
  voxelFrom,
  type VoxelCanvas,
  type Tissue,
} from './raster.js';
import { norm, catmullRom } from './shapes.js';

/**
 * A point of a tube: x, y, z and the radius. Three more numbers flatten it: they point across its thin side, which is
 * 1 + their length times thinner.
 */
export type Knot = number[];

/** Depths are held in bytes, counted from the outside of the blur. */
const STEPS_PER_MM = 32;

let touched = new Int32Array(2 ** 16);
let touchedCount = 0;

function touch(voxel: number): void {
  if (touchedCount === touched.length) {
    const longer = new Int32Array(2 * touched.length);
    longer.set(touched);
    touched = longer;
  }
  touched[touchedCount++] = voxel;
}

/** Raises the depth of the voxels in a straight piece of tube. */
function rasterizeSegment(depths: Uint8Array, a: Knot, b: Knot): void {
  const dx = b[0] - a[0];
  const dy = b[1] - a[1];
  const dz = b[2] - a[2];
  const radius = a[3];
  const taper = b[3] - radius;
  const perLength = 1 / (dx * dx + dy * dy + dz * dz || 1);
  const perSeenLength = 1 / (dy * dy + dz * dz || 1);
  const fx = a.length > 4 ? (a[4] + b[4]) / 2 : 0;
  const fy = a.length > 4 ? (a[5] + b[5]) / 2 : 0;
  const fz = a.length > 4 ? (a[6] + b[6]) / 2 : 0;
  const flatness = norm(fx, fy, fz);
  // The squash as it acts on squared lengths, and on the squared gradient.
  const stretch = flatness && ((1 + flatness) ** 2 - 1) / flatness ** 2;
  const steepen = flatness && ((1 + flatness) ** 4 - 1) / flatness ** 2;
  const reach = Math.max(radius, b[3]) + BLUR_MM;
  const i0 = voxelFrom(Math.min(a[0], b[0]) - reach, 0);
  const i1 = voxelFrom(Math.max(a[0], b[0]) + reach, 0);
  const j0 = voxelFrom(Math.min(a[1], b[1]) - reach, 1);
  const j1 = voxelFrom(Math.max(a[1], b[1]) + reach, 1);
  const k1 = voxelFrom(Math.max(a[2], b[2]) + reach, 2);
  const x0 = ORIGIN[0] - a[0];

  for (let k = voxelFrom(Math.min(a[2], b[2]) - reach, 2); k < k1; k++) {
    const z = ORIGIN[2] + k * VOXEL_MM - a[2];
    for (let j = j0; j < j1; j++) {
      const y = ORIGIN[1] + j * VOXEL_MM - a[1];
      // A row that passes wide of the piece, as seen along x, cannot touch it.
      const seen = clamp((y * dy + z * dz) * perSeenLength, 0, 1);
      if (norm(y - seen * dy, z - seen * dz) >= reach) continue;
      for (let i = i0; i < i1; i++) {
        const x = x0 + i * VOXEL_MM;
        const t = clamp((x * dx + y * dy + z * dz) * perLength, 0, 1);
        const u = x - t * dx;
        const v = y - t * dy;
        const w = z - t * dz;
        const square = u * u + v * v + w * w + 1e-9;
        if (square >= reach * reach) continue;
        const across = u * fx + v * fy + w * fz;
        const squashed = square + stretch * across * across;
        let distance = Math.sqrt(squashed) - radius - t * taper;
        if (flatness) distance *= Math.sqrt(squashed / (square + steepen * across * across));
        const depth = Math.min(255, (BLUR_MM - distance) * STEPS_PER_MM) | 0;
        const voxel = (k * NY + j) * NX + i;
        if (depth <= depths[voxel]) continue;
        if (!depths[voxel]) touch(voxel);
        depths[voxel] = depth;
      }
    }
  }
}

/** Visits each voxel in or at the edge of the union of these tubes, once, with its signed distance. */
export function traceTubes(
  { depths }: VoxelCanvas,
  tubes: Knot[][],
  visit: (voxel: number, distance: number) => void,
): void {
  touchedCount = 0;
  for (const knots of tubes) {
    for (let i = 1; i < knots.length; i++) rasterizeSegment(depths, knots[i - 1], knots[i]);
  }
  for (let n = 0; n < touchedCount; n++) {
    const voxel = touched[n];
    visit(voxel, BLUR_MM - (depths[voxel] + 0.5) / STEPS_PER_MM);
    depths[voxel] = 0;
  }
}

/** Draws tubes as one thing, with one shell around them all. Each is a smooth curve through its knots. */
export function drawTubes(raster: VoxelCanvas, tissue: Tissue, tubes: Knot[][], steps = 3): void {
  const paint = paintOf(raster, tissue);
  const curves = tubes.map((knots) => (knots.length > 2 ? catmullRom(knots, steps) : knots));
  traceTubes(raster, curves, (voxel, distance) => blend(raster, paint, voxel, distance));
}

/** Tubes that were written for the left side, on the side with this sign of x, and `rise` higher. */
export const mirrorTubes = (sign: number, tubes: Knot[][], rise = 0): Knot[][] =>
  tubes.map((knots) =>
    knots.map((knot) => knot.map((n, i) => (i === 0 || i === 4 ? sign * n : i === 2 ? n + rise : n))),
  );
