// The order in which a worker casts its rays: brick by brick, over the part of the detector that each can shade, and in
// lines that follow the brick's fastest axis.
import type { Patches, Region } from '../../core/image.js';
import { addScaled, dot, type Vec3 } from '../../core/vec.js';
import type { Job } from '../backend.js';
import { valueAt, type PixelMap, type Rays } from '../rays.js';
import { castLine, MAX_LINE_PIXELS } from './cast-line.js';
import type { HeldBrick } from './heap.js';
import { shadowOf } from './shadow.js';
import { draftPatch } from './shear-warp.js';
import { widened, type Shear } from './shear.js';

/** Says that the rows (0) or the columns (1) of pixels are fans along an index axis. */
export interface Fans {
  direction: 0 | 1;
  axis: number;
}

/** A line is never interrupted, so with oversampling it gets fewer pixels. */
const MAX_LINE_RAYS = 2 ** 12;
/** How long to cast before the worker may read its messages. */
const STEP_MS = 12;

/** Whether rays follow the index axis more closely from row to row than from column to column. */
function columnsFollow({ rays: [rays], width, height }: Job, axis: number): boolean {
  const beam = valueAt(rays.direction, width / 2, height / 2);
  const across = (step: Vec3): Vec3 => addScaled(step, beam, -dot(step, beam) / dot(beam, beam));
  const [right, down] = [rays.point[0], rays.point[1]].map(across).map((step) => step[axis] ** 2 / dot(step, step));
  return down > right;
}

function transposed(rays: Rays): Rays {
  const swap = ([perColumn, perRow, atCorner]: PixelMap): PixelMap => [perRow, perColumn, atCorner];
  return { ...rays, point: swap(rays.point), direction: swap(rays.direction) };
}

function writeLine(
  data: Float32Array,
  start: number,
  stride: number,
  channels: number,
  sums: Float64Array,
  count: number,
  scale: number,
): void {
  for (let pixel = 0, at = start | 0; pixel < count; pixel++, at += stride) {
    data[at] = sums[2 * pixel] * scale;
    if (channels > 1) data[at + 1] = sums[2 * pixel + 1] * scale;
  }
}

/** An array for the patches: `spare`, if that is large enough. */
function roomFor(regions: Region[], channels: number, spare?: Float32Array): { data: Float32Array; floats: number } {
  const floats = regions.reduce((sum, { width, height }) => sum + width * height * channels, 0);
  // Room to spare, since the next frame's shadows will differ a little.
  const data = spare && spare.length >= floats ? spare : new Float32Array(Math.ceil(floats * (spare ? 1.25 : 1)));
  return { data, floats };
}

/** Drafts one patch for each brick, with no pause. */
export function draftPatches(
  bricks: HeldBrick[],
  densityPerTexel: number,
  job: Job,
  shear: Shear,
  spare?: Float32Array,
): Patches {
  const regions = bricks.map((brick) => shadowOf(widened(brick, shear), job));
  const { data } = roomFor(regions, job.channels, spare);
  let start = 0;
  regions.forEach((region, index) => {
    const patch = data.subarray(start, (start += region.width * region.height * job.channels));
    draftPatch({ regions: [region], data: patch }, bricks[index], job, shear, densityPerTexel);
  });
  return { regions, data };
}

/**
 * Makes one patch for each brick. Now and then it yields the share that is done, and afterwards asks for the bricks
 * again, since they may have moved in memory.
 */
export function* castPatches(
  bricksOf: () => HeldBrick[],
  densityPerTexel: number,
  job: Job,
  { fans, spare }: { fans?: Fans; spare?: Float32Array } = {},
): Generator<number, Patches> {
  const { channels, method } = job;
  let bricks = bricksOf();
  const regions = bricks.map((brick) => shadowOf(brick, job));
  const { data, floats } = roomFor(regions, channels, spare);
  const isTransposed = fans ? fans.direction === 1 : columnsFollow(job, bricks[0].strides.indexOf(1));
  const raySets = isTransposed ? job.rays.map(transposed) : job.rays;
  const [knee, scale] = [(job.knee ?? Infinity) / densityPerTexel, densityPerTexel / raySets.length];
  const longest = Math.min(MAX_LINE_PIXELS, Math.floor(MAX_LINE_RAYS / raySets.length));
  let [start, done, deadline] = [0, 0, performance.now() + STEP_MS];

  for (const [index, { x, y, width, height }] of regions.entries()) {
    const [left, top, length, lines] = isTransposed ? [y, x, height, width] : [x, y, width, height];
    const [perPixel, perLine] = isTransposed ? [width * channels, channels] : [channels, width * channels];
    const each = Math.ceil(length / Math.ceil(length / longest));
    for (let first = 0; first < length; first += each) {
      const count = Math.min(each, length - first);
      for (let line = 0; line < lines; line++, done += count * channels) {
        const sums = castLine(bricks[index], raySets, left + first, top + line, count, method, knee, fans?.axis);
        writeLine(data, start + line * perLine + first * perPixel, perPixel, channels, sums, count, scale);
        if (performance.now() < deadline) continue;
        yield done / floats;
        [bricks, deadline] = [bricksOf(), performance.now() + STEP_MS];
      }
    }
    start += width * height * channels;
  }
  return { regions, data };
}
