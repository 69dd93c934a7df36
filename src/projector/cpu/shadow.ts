import { addScaled, subtract, type Vec3 } from '../../core/vec.js';
import { intoFrame, inverse, type Frame } from '../../geometry/rotation.js';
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

/** The factors on the frame's three vectors whose sum is `target`. */
const solve = (frame: Frame, target: Vec3): Vec3 => intoFrame(inverse(frame), target);

/** Where the ray through this point meets the detector. NaN for a point that is not in front of the source. */
function place({ point, direction, reach }: Rays, at: Vec3): number[] {
  if (direction[0].every((part) => part === 0)) {
    return solve([point[0], point[1], direction[2]], subtract(at, point[2]));
  }
  const [x, y, w] = solve(direction, subtract(at, addScaled(point[2], direction[2], reach[0])));
  return w > 0 ? [x / w, y / w] : [NaN, NaN];
}

/** The rays that can meet the brick. */
export function shadowOf({ low, high }: Brick, rays: Rays): Shadow {
  const corners = [0, 1, 2, 3, 4, 5, 6, 7].map(
    (k) => low.map((at, axis) => (k & (1 << axis) ? high[axis] : at)) as Vec3,
  );
  const places = corners.map((corner) => place(rays, corner));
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
