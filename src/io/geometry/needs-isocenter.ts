import { add, type Vec3 } from '../../core/vec.js';
import type { Geometry } from '../../geometry/geometry.js';
import { projectPoint } from '../../geometry/project-point.js';

/** In millimetres: along no axis, and at no round distance at which a source might stand. */
export const PROBE_OFFSET: Vec3 = [Math.PI, Math.E, Math.SQRT2];

/**
 * Whether a file's picture would move with the isocentre that `read` is given, as `view` was with `middle`.
 * A matrix only takes it for a point in front of the source.
 */
export async function needsIsocenter(
  view: Geometry,
  middle: Vec3,
  read: (isocenter: Vec3) => Promise<Geometry[]>,
): Promise<boolean> {
  const [moved] = await read(add(middle, PROBE_OFFSET));
  const [before, after] = [view, moved].map((each) => projectPoint(each, middle));
  return Math.hypot(before[0] - after[0], before[1] - after[1]) > 1e-6;
}
