import type { Job } from '../backend.js';
import { Ray } from '../ray.js';
import { addBoxes, addJoseph, Sums, type CpuBrick } from './kernels.js';
import { pixelInOrder } from './pixel-order.js';
import { shadowOf } from './shadow.js';

/** A worker answers this often, so that a job can be aborted and other projectors get their turn. */
const PIECE_MS = 30;
const MAX_PIXELS = 2 ** 16;
const RAYS_PER_CLOCK_READING = 256;

/** The integrals of `count` pixels, as `pixelInOrder` counts them. */
export interface Piece {
  count: number;
  data: Float32Array;
  excess?: Float32Array;
}

/** Casts the job's pixels from `start` through these bricks, for as long as a piece may take. */
export function castPiece(bricks: CpuBrick[], densityPerTexel: number, job: Job, start: number): Piece {
  const { width, method } = job;
  const limit = Math.min(MAX_PIXELS, width * job.height - start);
  const data = new Float32Array(limit);
  const excess = job.knee === undefined ? undefined : new Float32Array(limit);
  const knee = (job.knee ?? Infinity) / densityPerTexel;
  const shadows = bricks.map((brick) => shadowOf(brick, job.rays[0]));
  const [ray, sums] = [new Ray(), new Sums()];

  function castPixel(k: number): void {
    const pixel = pixelInOrder(start + k, width, job.height);
    const y = Math.floor(pixel / width);
    const x = pixel - y * width;
    let isShaded = false;
    for (const shadow of shadows)
      isShaded ||= x > shadow.left && x < shadow.right && y > shadow.top && y < shadow.bottom;
    if (!isShaded) return;
    let total = 0;
    let over = 0;
    for (const rays of job.rays) {
      ray.aim(rays, x + 0.5, y + 0.5);
      sums.total = sums.excess = 0;
      for (const brick of bricks) {
        if (!ray.clip(brick)) continue;
        if (method === 'dda') addBoxes(brick, ray, knee, sums);
        else addJoseph(brick, ray, method === 'gjp-spline', knee, sums);
      }
      total += sums.total * ray.stepMm;
      over += sums.excess * ray.stepMm;
    }
    data[k] = (total * densityPerTexel) / job.rays.length;
    if (excess) excess[k] = (over * densityPerTexel) / job.rays.length;
  }

  const deadline = performance.now() + PIECE_MS;
  const stride = Math.ceil(RAYS_PER_CLOCK_READING / job.rays.length);
  let count = 0;
  do for (const end = Math.min(limit, count + stride); count < end; count++) castPixel(count);
  while (count < limit && performance.now() < deadline);
  return { count, data, excess };
}
