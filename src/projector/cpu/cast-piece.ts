import type { Region } from '../../gl/device.js';
import type { Job } from '../backend.js';
import { Ray } from '../ray.js';
import type { HeldBrick } from './heap.js';
import { addBoxes, addRun, Run, type Sums } from './kernels.js';

/** A worker answers this often, so that a job can be aborted and other projectors get their turn. */
const PIECE_MS = 30;
/** One ray in so many is clipped to all of the hull. */
const FULL_CLIP_PIXELS = 8;

/** The integrals of the first rows of a strip. With a knee, each pixel's excess follows its integral. */
export interface Piece {
  rows: number;
  data: Float32Array;
}

// V8 throws a function's compiled code away whenever the shape of an object that it has read is collected. So these
// last, and `castRow` reads nothing of a message.
const [ray, run] = [new Ray(), new Run()];

/** Adds one of `ray`'s rays for each of `width` pixels, from (x, y) to the right. `knee` is a texel value. */
function castRow(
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

/** Casts the strip's rays through the brick, row by row, for as long as a piece may take. `spare` may get the result. */
export function castPiece(
  brick: HeldBrick,
  densityPerTexel: number,
  job: Job,
  strip: Region,
  spare?: Float32Array,
): Piece {
  const { x, y, width, height } = strip;
  const { place } = brick;
  const sums = place
    ? new Float64Array(place.simd.memory.buffer, place.simd.SUMS.value, 2 * width)
    : new Float64Array(2 * width);
  const channels = job.knee === undefined ? 1 : 2;
  const length = width * height * channels;
  const data = spare && spare.length >= length ? spare : new Float32Array(length);
  const knee = (job.knee ?? Infinity) / densityPerTexel;
  const scale = densityPerTexel / job.rays.length;

  const deadline = performance.now() + PIECE_MS;
  let [rows, written] = [0, 0];
  do {
    sums.fill(0);
    for (const rays of job.rays) {
      ray.among(rays);
      castRow(brick, x, y + rows, width, job.method, knee, sums);
    }
    for (let i = 0; i < sums.length; i += 2 / channels) data[written++] = sums[i] * scale;
  } while (++rows < height && performance.now() < deadline);
  return { rows, data };
}
