import { add, type Vec3 } from '../../core/vec.js';
import type { Geometry } from '../../geometry/geometry.js';
import { projectPoint } from '../../geometry/project-point.js';

/** Millimetres by which the isocentre is moved as a test. Irrational, so that it lands on no axis and on no source. */
export const PROBE_OFFSET: Vec3 = [Math.PI, Math.E, Math.SQRT2];

/**
 * Whether a geometry file leaves the isocentre to its reader. `view` is what `read(middle)` gave; the file is read again
 * about another point, to see if the picture moves. That of a matrix, for one, does not.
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
