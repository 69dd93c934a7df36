// What fans and drafts have in common: both take their samples along the bricks' fastest axis, a slice at a time.
import type { Brick } from '../bricks.js';
import { reciprocal } from '../ray.js';

/** a is the axis that lies fastest in memory, and m the one across the slices. */
export type SliceAxes = [a: number, b: number, m: number];

/** In texels. Four neighbouring samples must lie within the eight texels of one load. */
export const MAX_LOAD_PITCH = 1.99;

/**
 * The first slice in which a plane can meet anything of the brick, and the one after the last. The plane is parallel to a,
 * and crosses slice k at `origin + k · step` along b.
 */
export function clipPlane({ hull, low, high }: Brick, [a, b, m]: SliceAxes, origin: number, step: number): number[] {
  let enter = low[m];
  let leave = high[m];
  for (let at = 0; at < hull.length; at += 4) {
    if (hull[at + a] !== 0) continue;
    const perSlab = reciprocal(hull[at + b] * step + hull[at + m]);
    const middle = (hull[at + 3] - hull[at + b] * origin) * perSlab;
    enter = Math.max(enter, middle - Math.abs(perSlab));
    leave = Math.min(leave, middle + Math.abs(perSlab));
  }
  return enter < leave ? [Math.ceil(enter), Math.ceil(leave)] : [0, 0];
}
