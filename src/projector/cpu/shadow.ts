import { regionOf, type Region } from '../../core/image.js';
import { clamp } from '../../core/math.js';
import { addScaled, subtract, type Vec3 } from '../../core/vec.js';
import { intoBasis, inverse } from '../../geometry/rotation.js';
import type { Job } from '../backend.js';
import type { Brick } from '../bricks.js';
import type { Rays } from '../rays.js';

/** Gives where the ray through a point meets the detector: NaN for a point that is not in front of the source. */
function placing({ point, direction, reach }: Rays): (at: Vec3) => number[] {
  if (direction[0].every((part) => part === 0)) {
    const toPixels = inverse([point[0], point[1], direction[2]]);
    return (at) => intoBasis(toPixels, subtract(at, point[2]));
  }
  const [toPixels, source] = [inverse(direction), addScaled(point[2], direction[2], reach[0])];
  return (at) => {
    const [x, y, w] = intoBasis(toPixels, subtract(at, source));
    return w > 0 ? [x / w, y / w] : [NaN, NaN];
  };
}

/** The pixels whose rays can meet the brick. There may be none. */
export function shadowOf({ low, high }: Brick, job: Job): Region {
  const corners = [0, 1, 2, 3, 4, 5, 6, 7].map(
    (k) => low.map((at, axis) => (k & (1 << axis) ? high[axis] : at)) as Vec3,
  );
  const places = corners.map(placing(job.rays[0]));
  const [xs, ys] = [0, 1].map((axis) => places.map((xy) => xy[axis]));
  if (![...xs, ...ys].every(Number.isFinite)) return regionOf(job);
  // The margin covers a pixel's other rays, and rounding.
  const span = (values: number[], count: number): number[] =>
    [Math.floor(Math.min(...values)) - 1, Math.ceil(Math.max(...values)) + 1].map((edge) => clamp(edge, 0, count));
  const [[x, right], [y, bottom]] = [span(xs, job.width), span(ys, job.height)];
  return { x, y, width: right - x, height: bottom - y };
}
