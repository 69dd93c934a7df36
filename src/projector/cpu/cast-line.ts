import type { Job } from '../backend.js';
import { IndexRay } from '../ray.js';
import type { Rays } from '../rays.js';
import { addFan } from './fan.js';
import type { HeldBrick } from './heap.js';
import { addBoxes, addRun, Run, type Sums } from './kernels.js';

/** As `MAX_PIXELS` in wasm/projector/sums.ts. */
export const MAX_LINE_PIXELS = 256;
/** One ray in so many is clipped to all of the hull. */
const FULL_CLIP_PIXELS = 8;

// V8 throws a function's compiled code away whenever the shape of an object that it has read is collected. So these
// last, and `addRays` reads nothing of a message.
const [ray, run] = [new IndexRay(), new Run()];
const plainSums = new Float64Array(2 * MAX_LINE_PIXELS);
let aimedAmong: Rays | undefined;

/** Adds one of `ray`'s rays for each of `width` pixels, from (x, y) to the right. `knee` is a texel value. */
function addRays(
  brick: HeldBrick,
  x: number,
  y: number,
  width: number,
  method: Job['method'],
  knee: number,
  sums: Sums,
): void {
  const { texels, place, bytesPerTexel: bytes } = brick;
  const isSpline = method === 'gjp-spline';
  place?.simd.begin(bytes, isSpline, knee);
  for (let pixel = 0; pixel < width; pixel++) {
    ray.aim(x + pixel + 0.5, y + 0.5);
    if (!(pixel % FULL_CLIP_PIXELS ? ray.clipLikeLast(brick) : ray.clip(brick))) continue;
    if (method === 'dda') {
      addBoxes(brick, ray, knee, sums, pixel);
      continue;
    }
    const { from, to, stepMm } = ray;
    const firstSlab = Math.max(Math.ceil(ray.enter), Math.floor(from + 0.5));
    const lastSlab = Math.min(Math.ceil(ray.leave) - 1, Math.floor(to + 0.5));
    if (firstSlab > lastSlab) continue;
    // `ceil` can give −0, which would turn all that is computed from it into floats.
    const first = firstSlab | 0;
    const last = lastSlab | 0;
    const { plane, count, strideM, strideA, strideB, u, v, du, dv } = run.cover(brick, ray, first, last);
    if (!place) addRun(texels, run, isSpline, knee, sums, pixel, stepMm);
    else {
      const at = place.address + plane * bytes;
      place.simd.addRun(pixel, stepMm, at, count, strideM * bytes, strideA * bytes, strideB * bytes, u, v, du, dv);
    }
    // Take back the share of an end slab that the ray does not cover.
    const before = first - 0.5 - from;
    const after = to - last - 0.5;
    if (before < 0) addRun(texels, run.cover(brick, ray, first, first), isSpline, knee, sums, pixel, before * stepMm);
    if (after < 0) addRun(texels, run.cover(brick, ray, last, last), isSpline, knee, sums, pixel, after * stepMm);
  }
  place?.simd.flush();
}

/**
 * Casts `count` pixels from (x, y) to the right, each with one ray of every set. With a `fanAxis`, they are a fan along it.
 * The sums last until the next call.
 */
export function castLine(
  brick: HeldBrick,
  raySets: Rays[],
  x: number,
  y: number,
  count: number,
  method: Job['method'],
  knee: number,
  fanAxis?: number,
): Sums {
  const simd = brick.place?.simd;
  const sums = simd ? new Float64Array(simd.memory.buffer, simd.SUMS.value, 2 * count) : plainSums;
  sums.fill(0, 0, 2 * count);
  for (const rays of raySets) {
    if (fanAxis !== undefined) addFan(brick, rays, fanAxis, x, y, count, knee);
    else {
      if (rays !== aimedAmong) ray.among((aimedAmong = rays));
      addRays(brick, x, y, count, method, knee, sums);
    }
  }
  return sums;
}
