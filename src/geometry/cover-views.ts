import type { Vec3 } from '../core/vec.js';
import type { Vec2 } from './fields.js';
import type { Geometry } from './geometry.js';
import { nearestCArm } from './nearest.js';
import { coverField, requiredFieldSize, gridCenter, type Grid, type DetectorPixels } from './views.js';

/** The views, with one detector that shows the whole volume in each. What is given of its pixels is kept. */
export function coverViews(
  volume: Grid,
  given: Partial<DetectorPixels> & { isocenter?: Vec3 },
  viewsWith: (pixels: DetectorPixels) => Geometry[],
): Geometry[] {
  const { isocenter = gridCenter(volume) } = given;
  const fields = viewsWith({ width: 1, height: 1, pixelSize: 1 }).map((view) =>
    requiredFieldSize(volume, nearestCArm(view, isocenter)),
  );
  const largest = [0, 1].map((axis) => fields.reduce((most, field) => Math.max(most, field[axis]), 0)) as Vec2;
  return viewsWith(coverField(largest, given));
}
