import { clamp } from '../../core/math.js';
import { normalize } from '../../core/vec.js';
import type { VoxelCanvas } from './raster.js';
import { smoothUnion, norm, ellipsoidDistance, profile } from './shapes.js';
import { drawSolid } from './solids.js';

const halfWidth = profile(151, 155, 161, 166, 170, 174, 172, 158, 140);
const front = profile(-106, -109, -113, -114, -107, -92, -66, -42, -40);
const back = profile(96, 102, 112, 120, 123, 119, 107, 84, 66);

function trunk(x: number, y: number, z: number): number {
  const halfDepth = (back(z) - front(z)) / 2;
  const u = x / halfWidth(z);
  const v = Math.abs(y - front(z) - halfDepth) / halfDepth;
  // Between an ellipse and a rounded box, and squarer at the shoulder blades.
  const boxy = clamp(0.4 + z / 700 + y / 500, 0.15, 0.75);
  const level = (1 - boxy) * norm(u, v) + boxy * Math.sqrt(norm(u * u, v * v));
  const shoulderLine = (z - 176 + 0.17 * x + 0.004 * (y - 25) ** 2) * 0.8;
  return -smoothUnion((1 - level) * 115, -shoulderLine, 30);
}

/** The direction of the left arm. The hands are on the hips, so the arms slope away from the lungs. */
export const ARM = normalize([0.74, -0.12, -0.66]);

function arm(x: number, y: number, z: number): number {
  const along = Math.max(0, ARM[0] * (x - 170) + ARM[1] * (y - 8) + ARM[2] * (z - 106));
  return norm(x - 170 - ARM[0] * along, y - 8 - ARM[1] * along, z - 106 - ARM[2] * along) - 45 + 0.06 * along;
}

function skin(signedX: number, y: number, z: number): number {
  const x = Math.abs(signedX);
  const neck = norm(x * 1.05, y - 12 + 0.2 * (z - 170), Math.min(0, z - 130)) - 56;
  // It rises from the sternum to the arm, and its edge is the fold of the armpit.
  const pectoral = ellipsoidDistance(x - 96, y + 56 - 0.42 * (x - 96), z - 52 - 0.45 * (x - 96), 88, 27, 56);
  return smoothUnion(smoothUnion(smoothUnion(trunk(x, y, z), neck, 24), pectoral, 14), arm(x, y, z), 26);
}

/** Muscle under a layer of fat. */
export function drawBody(raster: VoxelCanvas): void {
  drawSolid(
    raster,
    { hu: 35, shellHu: -95, shellMm: 9 },
    {
      distance: skin,
      box: [
        [-220, -125, -200],
        [220, 130, 200],
      ],
    },
  );
}
