// The inside of the chest wall. Each half is a tall dome, and the lungs and the ribs are both fitted to it.
import { normalize, type Vec3 } from '../../core/vec.js';
import { norm, profile } from './shapes.js';

const BASE = -70;
const HEIGHT = 212;
const middleX = profile(44, 46, 47, 46, 43, 39, 35, 32, 32);
const middleY = profile(-12, -8, -3, 2, 8, 14, 19, 24, 24);
const radiusX = profile(84, 90, 93, 94, 93, 91, 89, 88, 88);
const radiusY = profile(80, 86, 91, 92, 89, 83, 76, 70, 70);

/** How far the dome has closed at a height: 0 at its base, 1 at the apex. */
function closure(z: number): number {
  const t = Math.max(0, z - BASE) / HEIGHT;
  return t * t * (0.3 + 0.7 * t);
}

export function cage(x: number, y: number, z: number): number {
  const inward = Math.abs(x) - middleX(z);
  // Towards the midline the wall is flat below, and closes around each apex above.
  const u = (inward > 0 ? inward : inward * closure(z) * 1.3) / radiusX(z);
  const v = (y - middleY(z)) / radiusY(z);
  const level = Math.sqrt(u * u + v * v + closure(z));
  const gradient = norm(u / radiusX(z), v / radiusY(z), (closure(z + 0.5) - closure(z - 0.5)) / 2);
  return Math.max(-40, ((level - 1) * level) / (gradient + 1e-9) - (level < 0.1 ? 40 : 0));
}

/** The point of the left wall at a height and an angle (0 is the back, π the front), and the wall's normal there. */
export function onCage(angle: number, z: number): { point: Vec3; normal: Vec3 } {
  const open = Math.sqrt(1 - closure(z));
  const x = middleX(z) + open * radiusX(z) * Math.sin(angle);
  const y = middleY(z) + open * radiusY(z) * Math.cos(angle);
  return { point: [x, y, z], normal: normalize([cage(x + 0.1, y, z), cage(x, y + 0.1, z), cage(x, y, z + 0.1)]) };
}
