import { column, cross, dot, length, normalize, subtract, type Vec3 } from '../../core/vec.js';

/** A float32 quaternion near a half turn is good to about a tenth of this. As a ratio, and in radians. */
const TOLERANCE = 0.005;

const axesOf = (affine: number[]): Vec3[] => [0, 1, 2].map((axis) => column(affine, axis));
const isRightHanded = ([x, y, z]: Vec3[]): boolean => dot(x, cross(y, z)) > 0;

/** How a NIfTI's two placements disagree, in words that follow "an sform and a qform that"; undefined if they agree. */
export function formConflict(sform: number[], qform: number[], mmPerUnit: number): string | undefined {
  const [s, q] = [axesOf(sform), axesOf(qform)];
  if (isRightHanded(s) !== isRightHanded(q)) return 'mirror each other';

  // A qform cannot hold a shear, such as a gantry tilt's, so its axes may be off by as much as that.
  const units = s.map(normalize);
  const shear = Math.max(...units.map((axis, i) => Math.abs(Math.asin(dot(axis, units[(i + 1) % 3])))));
  const turn = Math.max(...units.map((axis, i) => Math.acos(Math.min(1, dot(axis, normalize(q[i]))))));
  if (turn > TOLERANCE + 1.5 * shear) return `differ by a turn of ${Number(((turn * 180) / Math.PI).toFixed(1))}°`;

  const shift = length(subtract(column(sform, 3), column(qform, 3)));
  const slack = 0.1 * Math.min(...s.map(length)) + 1e-6 * length(column(sform, 3));
  if (shift > slack) return `differ by a shift of ${Number((shift * mmPerUnit).toPrecision(3))} mm`;

  // A pixdim of 1 was never set, and an sform with steps of 1 has a warning of its own.
  const isUnset = [s, q].some((axes) => axes.every((axis) => Math.abs(length(axis) - 1) < 1e-3));
  const stretch = Math.max(...s.map((axis, i) => Math.abs(length(axis) / length(q[i]) - 1)));
  return !isUnset && stretch > TOLERANCE + shear ? 'differ in the size of a voxel' : undefined;
}
