import { regionOf, type Region } from '../../core/image.js';
import { clamp } from '../../core/math.js';
import { addScaled, subtract, type Vec3 } from '../../core/vec.js';
import { intoBasis, inverse } from '../../geometry/rotation.js';
import type { Job } from '../backend.js';
import type { Extent } from '../bricks.js';
import type { Rays } from '../rays.js';

/** Undefined for a parallel beam. */
export const sourceInIndex = ({ point, direction, reach }: Rays): Vec3 | undefined =>
  direction[0].some((part) => part !== 0) ? addScaled(point[2], direction[2], reach[0]) : undefined;

/**
 * Gives where the ray through a point meets the detector: NaN for a point that is not in front of the source. For a cone
 * beam, a third number is the point's way from the source, in the units of `reach`.
 */
function placing(rays: Rays): (at: Vec3) => number[] {
  const { point, direction } = rays;
  const source = sourceInIndex(rays);
  const toPixels = inverse(source ? direction : [point[0], point[1], direction[2]]);
  if (!source) return (at) => intoBasis(toPixels, subtract(at, point[2]));
  return (at) => {
    const [x, y, w] = intoBasis(toPixels, subtract(at, source));
    return w > 0 ? [x / w, y / w, w] : [NaN, NaN, w];
  };
}

const extentCorners = ({ low, high }: Extent): Vec3[] =>
  [0, 1, 2, 3, 4, 5, 6, 7].map((k) => low.map((at, axis) => (k & (1 << axis) ? high[axis] : at)) as Vec3);

/**
 * The way from the source to the furthest corner, in the units of `reach`; 0 for a parallel beam. Undefined if a ray may
 * begin or end within the extent.
 */
export function deepestWay(extent: Extent, rays: Rays): number | undefined {
  if (!sourceInIndex(rays)) return 0;
  const ways = extentCorners(extent)
    .map(placing(rays))
    .map(([, , way]) => way);
  return ways.every((way) => way > 0 && way < rays.reach[1] - rays.reach[0]) ? Math.max(...ways) : undefined;
}

/** The pixels whose rays can meet the brick. There may be none. */
export function shadowOf(brick: Extent, job: Job): Region {
  const places = extentCorners(brick).map(placing(job.rays[0]));
  const [xs, ys] = [0, 1].map((axis) => places.map((xy) => xy[axis]));
  if (![...xs, ...ys].every(Number.isFinite)) return regionOf(job);
  // The margin covers a pixel's other rays, and rounding.
  const span = (values: number[], count: number): number[] =>
    [Math.floor(Math.min(...values)) - 1, Math.ceil(Math.max(...values)) + 1].map((edge) => clamp(edge, 0, count));
  const [[x, right], [y, bottom]] = [span(xs, job.width), span(ys, job.height)];
  return { x, y, width: right - x, height: bottom - y };
}
