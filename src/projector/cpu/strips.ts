// The order in which a worker's rays are cast: brick by brick, over the part of the detector that each can shade.
import { addScaled, dot, type Vec3 } from '../../core/vec.js';
import type { Region } from '../../gl/device.js';
import type { Job } from '../backend.js';
import type { Brick } from '../bricks.js';
import { valueAt, type PixelMap, type Rays } from '../rays.js';
import { shadowOf } from './shadow.js';

/** As `MAX_PIXELS` in wasm/joseph.ts. */
const MAX_WIDTH = 256;
/** A row is never interrupted, so with oversampling it gets fewer pixels. */
const MAX_ROW_RAYS = 2 ** 12;
const MAX_PIXELS = 2 ** 16;

/** Whether rays follow the index axis more closely from row to row than from column to column. */
export function columnsFollow({ rays: [rays], width, height }: Job, axis: number): boolean {
  const beam = valueAt(rays.direction, width / 2, height / 2);
  const across = (step: Vec3): Vec3 => addScaled(step, beam, -dot(step, beam) / dot(beam, beam));
  const [right, down] = [rays.point[0], rays.point[1]].map(across).map((step) => step[axis] ** 2 / dot(step, step));
  return down > right;
}

/** The job with its columns as rows. */
export function transposed(job: Job): Job {
  const swap = ([perColumn, perRow, atCorner]: PixelMap): PixelMap => [perRow, perColumn, atCorner];
  const rays = job.rays.map((set): Rays => ({ ...set, point: swap(set.point), direction: swap(set.direction) }));
  return { ...job, rays, width: job.height, height: job.width };
}

/** The pixels from `from` to `to` that are among the first `count`, in even parts of at most `most`. */
function cut(from: number, to: number, count: number, most: number): [start: number, length: number][] {
  const start = Math.max(Math.floor(from), 0);
  const length = Math.min(Math.ceil(to), count) - start;
  const parts = Math.ceil(length / most);
  const edge = (k: number): number => Math.round((k * length) / parts);
  return Array.from({ length: parts }, (_, k) => [start + edge(k), edge(k + 1) - edge(k)]);
}

/** Strips that hold every pixel whose rays can meet the brick, each once. */
export function stripsOf(brick: Brick, job: Job): Region[] {
  const { left, right, top, bottom } = shadowOf(brick, job.rays[0]);
  return cut(left, right, job.width, Math.min(MAX_WIDTH, Math.floor(MAX_ROW_RAYS / job.rays.length))).flatMap(
    ([x, width]) =>
      cut(top, bottom, job.height, Math.floor(MAX_PIXELS / width)).map(([y, height]) => ({ x, y, width, height })),
  );
}
