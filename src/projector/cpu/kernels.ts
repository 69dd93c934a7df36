// The shaders' loops on the CPU. Here a branch is cheap, so the driving axis is resolved once, into strides.
import type { Brick } from '../bricks.js';
import type { Texels } from '../encoding.js';
import { reciprocal, type Ray } from '../ray.js';

export interface CpuBrick extends Brick {
  texels: Texels;
  /** From one texel to the next along each axis. */
  strides: [number, number, number];
}

/** In texel values times steps. */
export class Sums {
  total = 0;
  excess = 0;
}

/** Adds the samples from `first` to `last`, each times `weight`. */
function addSamples(
  { texels, strides, low, high }: CpuBrick,
  { m, origin, step }: Ray,
  first: number,
  last: number,
  weight: number,
  isSpline: boolean,
  knee: number,
  sums: Sums,
): void {
  const a = m === 0 ? 1 : 0;
  const b = m === 2 ? 1 : 2;
  const strideA = strides[a] | 0;
  const strideB = strides[b] | 0;
  const strideM = strides[m] | 0;
  // Drawn in by a hair, so that rounding cannot put a sample on or beyond the brick's far face.
  const farA = high[a] - low[a] - 1e-7;
  const farB = high[b] - low[b] - 1e-7;
  let u = Math.min(origin[a] - low[a] + first * step[a], farA);
  let v = Math.min(origin[b] - low[b] + first * step[b], farB);
  const du = (Math.min(origin[a] - low[a] + last * step[a], farA) - u) / (last - first || 1);
  const dv = (Math.min(origin[b] - low[b] + last * step[b], farB) - v) / (last - first || 1);

  let total = 0;
  let excess = 0;
  const end = ((last - low[m]) * strideM) | 0;
  for (let plane = ((first - low[m]) * strideM) | 0; plane <= end; plane = (plane + strideM) | 0, u += du, v += dv) {
    const column = u | 0;
    const row = v | 0;
    let f = u - column;
    let g = v - row;
    if (isSpline) {
      f = f * f * (3 - 2 * f);
      g = g * g * (3 - 2 * g);
    }
    const at = (plane + Math.imul(column, strideA) + Math.imul(row, strideB)) | 0;
    const near = texels[at];
    const far = texels[(at + strideB) | 0];
    const upper = near + f * (texels[(at + strideA) | 0] - near);
    const lower = far + f * (texels[(at + strideA + strideB) | 0] - far);
    const value = upper + g * (lower - upper);
    total += value;
    if (value > knee) excess += value - knee;
  }
  sums.total += weight * total;
  sums.excess += weight * excess;
}

/** Adds the generalized Joseph sum of a ray that has been clipped to the brick. */
export function addJoseph(brick: CpuBrick, ray: Ray, isSpline: boolean, knee: number, sums: Sums): void {
  const first = Math.max(Math.ceil(ray.enter), Math.floor(ray.from + 0.5));
  const last = Math.min(Math.ceil(ray.leave) - 1, Math.floor(ray.to + 0.5));
  if (first > last) return;
  addSamples(brick, ray, first, last, 1, isSpline, knee, sums);
  // Take back the share of an end slab that the ray does not cover.
  if (ray.from > first - 0.5) addSamples(brick, ray, first, first, first - 0.5 - ray.from, isSpline, knee, sums);
  if (ray.to < last + 0.5) addSamples(brick, ray, last, last, ray.to - last - 0.5, isSpline, knee, sums);
}

/** Adds each voxel by the length of the clipped ray within it. */
export function addBoxes({ texels, strides, low }: CpuBrick, ray: Ray, knee: number, sums: Sums): void {
  const { origin, step } = ray;
  let i = Math.max(ray.enter, ray.from);
  const last = Math.min(ray.leave, ray.to);
  const x = Math.round(origin[0] + i * step[0]);
  const y = Math.round(origin[1] + i * step[1]);
  const z = Math.round(origin[2] + i * step[2]);
  const perX = reciprocal(step[0]);
  const perY = reciprocal(step[1]);
  const perZ = reciprocal(step[2]);
  let faceX = (x + Math.sign(perX) / 2 - origin[0]) * perX;
  let faceY = (y + Math.sign(perY) / 2 - origin[1]) * perY;
  let faceZ = (z + Math.sign(perZ) / 2 - origin[2]) * perZ;
  let at = (x - low[0] + (y - low[1]) * strides[1] + (z - low[2]) * strides[2]) | 0;

  let total = 0;
  let excess = 0;
  while (i < last) {
    const value = texels[at];
    let face: number;
    if (faceX <= faceY && faceX <= faceZ) {
      face = faceX;
      faceX += Math.abs(perX);
      at += perX > 0 ? 1 : -1;
    } else if (faceY <= faceZ) {
      face = faceY;
      faceY += Math.abs(perY);
      at += perY > 0 ? strides[1] : -strides[1];
    } else {
      face = faceZ;
      faceZ += Math.abs(perZ);
      at += perZ > 0 ? strides[2] : -strides[2];
    }
    const leave = face < last ? face : last;
    if (leave <= i) continue;
    total += (leave - i) * value;
    if (value > knee) excess += (leave - i) * (value - knee);
    i = leave;
  }
  sums.total += total;
  sums.excess += excess;
}
