import type { Canvas } from './canvas.js';
import { clamp, merge, norm, ovoid, profile } from './shapes.js';
import { drawSolid } from './solids.js';

const halfWidth = profile(150, 155, 160, 163, 164, 163, 160, 150, 140);
const front = profile(-106, -109, -112, -112, -104, -88, -62, -42, -40);
const back = profile(96, 102, 112, 120, 123, 119, 107, 84, 66);

function trunk(x: number, y: number, z: number): number {
  const halfDepth = (back(z) - front(z)) / 2;
  const u = x / halfWidth(z);
  const v = Math.abs(y - front(z) - halfDepth) / halfDepth;
  // Between an ellipse and a rounded box, and squarer at the shoulder blades.
  const boxy = clamp(0.55 + z / 500, 0.3, 0.7);
  const level = (1 - boxy) * norm(u, v) + boxy * Math.sqrt(norm(u * u, v * v));
  const shoulderLine = (z - 176 + 0.17 * x + 0.004 * (y - 25) ** 2) * 0.8;
  return -merge((1 - level) * 115, -shoulderLine, 30);
}

/** The hands are on the hips, so the arms slope away from the lungs. */
function arm(x: number, y: number, z: number): number {
  const along = Math.max(0, 0.5 * (x - 170) - 0.866 * (z - 104));
  return norm(x - 170 - 0.5 * along, y - 8, z - 104 + 0.866 * along) - 47 + 0.05 * along;
}

function skin(signedX: number, y: number, z: number): number {
  const x = Math.abs(signedX);
  const neck = norm(x * 1.05, y - 12 + 0.2 * (z - 170), Math.min(0, z - 130)) - 56;
  const pectoral = ovoid(x - 82, y + 62, z - 18 - 0.25 * (x - 82), 78, 42, 62);
  return merge(merge(merge(trunk(x, y, z), neck, 24), pectoral, 14), arm(x, y, z), 16);
}

/** Muscle under a layer of fat. */
export function drawBody(canvas: Canvas): void {
  drawSolid(
    canvas,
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
