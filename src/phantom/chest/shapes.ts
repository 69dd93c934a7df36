import { clamp } from '../../core/math.js';
import { addScaled, cross, dot, normalize, subtract, type Vec3 } from '../../core/vec.js';

/** An approximate signed distance to a shape's surface, in millimetres: negative inside. */
export type Distance = (x: number, y: number, z: number) => number;

export const SIDES = [
  { sign: -1, side: 'right' },
  { sign: 1, side: 'left' },
] as const;

/** Much faster than Math.hypot. */
export const norm = (x: number, y: number, z = 0): number => Math.sqrt(x * x + y * y + z * z);

/** The union of two shapes, with the crease between them filled over about `reach` millimetres. */
export function smoothUnion(a: number, b: number, reach: number): number {
  const near = Math.max(0, reach - Math.abs(a - b));
  return Math.min(a, b) - (near * near) / (4 * reach);
}

/** From an ellipsoid about the origin with these radii: its implicit function over the length of its gradient. */
export function ellipsoidDistance(x: number, y: number, z: number, rx: number, ry: number, rz: number): number {
  const u = x / rx;
  const v = y / ry;
  const w = z / rz;
  const level = norm(u, v, w);
  return level < 1e-6 ? -Math.min(rx, ry, rz) : ((level - 1) * level) / norm(u / rx, v / ry, w / rz);
}

/** From a triangle that has no thickness. */
export function triangle(corners: [Vec3, Vec3, Vec3]): Distance {
  const normal = normalize(cross(subtract(corners[1], corners[0]), subtract(corners[2], corners[0])));
  const plane = (facing: Vec3, point: Vec3): Distance => {
    const [a, b, c] = facing;
    const offset = dot(facing, point);
    return (x, y, z) => a * x + b * y + c * z - offset;
  };
  const face = plane(normal, corners[0]);
  const [p, q, r] = corners.map((from, i) =>
    plane(normalize(cross(subtract(corners[(i + 1) % 3], from), normal)), from),
  );
  return (x, y, z) => norm(face(x, y, z), Math.max(0, p(x, y, z), q(x, y, z), r(x, y, z)));
}

/** A Catmull–Rom curve through rows of numbers, with `steps` rows for each span. */
export function catmullRom(rows: number[][], steps: number): number[][] {
  const last = rows.length - 1;
  return Array.from({ length: last * steps + 1 }, (_, n) => {
    const i = Math.min(last - 1, Math.floor(n / steps));
    const t = n / steps - i;
    return rows[i].map((b, field) => {
      const c = rows[i + 1][field];
      const a = i > 0 ? rows[i - 1][field] : 2 * b - c;
      const d = i + 1 < last ? rows[i + 2][field] : 2 * c - b;
      return b + 0.5 * t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)));
    });
  });
}

const LOWEST = -250;
const HIGHEST = 250;

/** A smooth function of height, from its values at every 50 mm from z = −200 to 200. */
export function profile(...values: number[]): (z: number) => number {
  const rows = [values[0], ...values, values.at(-1)!].map((value) => [value]);
  const table = Float64Array.from(catmullRom(rows, 50).flat());
  return (z) => {
    const at = clamp(z, LOWEST, HIGHEST - 1) - LOWEST;
    const i = at | 0;
    return table[i] + (at - i) * (table[i + 1] - table[i]);
  };
}

export const lerp = (a: Vec3, b: Vec3, share: number): Vec3 => addScaled(a, subtract(b, a), share);
