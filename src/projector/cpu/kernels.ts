// The shaders' loops on the CPU. Here a branch is cheap, so the driving axis is resolved once, into strides.
import type { Vec3 } from '../../core/vec.js';
import type { Brick } from '../bricks.js';
import type { Texels } from '../encoding.js';
import { reciprocal, type IndexRay } from '../ray.js';

export interface CpuBrick extends Brick {
  texels: Texels;
  /** From one texel to the next along each axis. */
  strides: Vec3;
}

/** For each pixel, its sum and then its excess over the knee, in texel values times millimetres. */
export type Sums = Float64Array;

/** Some samples of a ray in one brick, on successive planes of the driving axis. Offsets and strides count texels. */
export class Run {
  plane = 0;
  count = 0;
  strideM = 0;
  /** Of the plane's two axes, a has the shorter stride. */
  strideA = 0;
  strideB = 0;
  /** The first sample's place along a and b, and the way to the next. */
  u = 0.5;
  v = 0.5;
  du = 0.5;
  dv = 0.5;

  /** Makes this the ray's samples from `first` to `last`. */
  cover({ strides, low, high }: CpuBrick, { m, origin, step }: IndexRay, first: number, last: number): this {
    const one = m === 0 ? 1 : 0;
    const other = m === 2 ? 1 : 2;
    const a = strides[one] < strides[other] ? one : other;
    const b = one + other - a;
    const perSample = 1 / (last - first || 1);
    this.plane = (first - low[m]) * strides[m];
    this.count = last - first + 1;
    this.strideM = strides[m];
    this.strideA = strides[a];
    this.strideB = strides[b];
    this.u = within(origin[a] + first * step[a], low[a], high[a]);
    this.v = within(origin[b] + first * step[b], low[b], high[b]);
    this.du = (within(origin[a] + last * step[a], low[a], high[a]) - this.u) * perSample;
    this.dv = (within(origin[b] + last * step[b], low[b], high[b]) - this.v) * perSample;
    return this;
  }
}

/** A place counted from `low`, drawn in by a hair, so that rounding cannot put it on or beyond the brick's far face. */
function within(place: number, low: number, high: number): number {
  return place < low ? 0 : place < high - 1e-7 ? place - low : high - low - 1e-7;
}

/** Adds the run's samples to a pixel's sums, each times `weight`. */
export function addRun(
  texels: Texels,
  run: Run,
  isSpline: boolean,
  knee: number,
  sums: Sums,
  pixel: number,
  weight: number,
): void {
  const strideA = run.strideA | 0;
  const strideB = run.strideB | 0;
  const strideM = run.strideM | 0;
  const { du, dv } = run;
  let { u, v } = run;
  let total = 0;
  let excess = 0;
  const end = (run.plane + run.count * strideM) | 0;
  for (let plane = run.plane | 0; plane < end; plane = (plane + strideM) | 0, u += du, v += dv) {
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
  sums[2 * pixel] += weight * total;
  sums[2 * pixel + 1] += weight * excess;
}

/** Adds each voxel by the length of the clipped ray within it. */
export function addBoxes(
  { texels, strides, low }: CpuBrick,
  ray: IndexRay,
  knee: number,
  sums: Sums,
  pixel: number,
): void {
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
  let at = ((x - low[0]) * strides[0] + (y - low[1]) * strides[1] + (z - low[2]) * strides[2]) | 0;

  let total = 0;
  let excess = 0;
  while (i < last) {
    const value = texels[at];
    let face: number;
    if (faceX <= faceY && faceX <= faceZ) {
      face = faceX;
      faceX += Math.abs(perX);
      at += perX > 0 ? strides[0] : -strides[0];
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
  sums[2 * pixel] += total * ray.stepMm;
  sums[2 * pixel + 1] += excess * ray.stepMm;
}
