import { addScaled, subtract, type Vec3 } from '../../core/vec.js';
import { intoBasis, inverse } from '../../geometry/rotation.js';
import type { Brick } from '../bricks.js';
import type { Rays } from '../rays.js';

/** A part of the detector, in the coordinates of `Rays`. */
export interface Shadow {
  left: number;
  right: number;
  top: number;
  bottom: number;
}

const EVERYWHERE: Shadow = { left: -Infinity, right: Infinity, top: -Infinity, bottom: Infinity };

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

/** The rays that can meet the brick. */
export function shadowOf({ low, high }: Brick, rays: Rays): Shadow {
  const corners = [0, 1, 2, 3, 4, 5, 6, 7].map(
    (k) => low.map((at, axis) => (k & (1 << axis) ? high[axis] : at)) as Vec3,
  );
  const places = corners.map(placing(rays));
  const [xs, ys] = [0, 1].map((axis) => places.map((xy) => xy[axis]));
  if (![...xs, ...ys].every(Number.isFinite)) return EVERYWHERE;
  // The margin covers a pixel's other rays, and rounding.
  return {
    left: Math.min(...xs) - 2,
    right: Math.max(...xs) + 2,
    top: Math.min(...ys) - 2,
    bottom: Math.max(...ys) + 2,
  };
}
