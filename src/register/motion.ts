// Small rigid motions of a body. A step is six numbers: a shift along the world's axes, and turns about the body's
// principal axes. Each is in millimetres by which it moves the body's points, so that the six can be compared.
import { clamp } from '../core/math.js';
import { addScaled, scale, transformPoint, transformVector, type Vec3 } from '../core/vec.js';
import { turnAndShift } from '../geometry/motion.js';
import type { Pose } from '../geometry/pose.js';
import { DEGREE } from '../geometry/rotation.js';
import type { PrincipalAxes } from './shape.js';

/** The turns, in the world, that a step's last three numbers stand for. */
export function unitTurns({ axes, deviations }: PrincipalAxes, pose: Pose): Vec3[] {
  const total = Math.hypot(...deviations);
  // The floor keeps a turn about a line of points finite.
  const radii = deviations.map((along) => Math.max(Math.sqrt(total ** 2 - along ** 2), 0.02 * total, 1e-6));
  return axes.map((axis, k) => scale(transformVector(pose, axis), 1 / radii[k]));
}

export function afterStep(shape: PrincipalAxes, pose: Pose, step: number[]): Pose {
  const turn = unitTurns(shape, pose).reduce((sum, unit, k) => addScaled(sum, unit, step[3 + k]), [0, 0, 0]);
  return turnAndShift(pose, transformPoint(pose, shape.center), turn, step.slice(0, 3) as Vec3);
}

/** Degrees between the orientations of two poses. */
export function angleBetween(a: Pose, b: Pose): number {
  const trace = [0, 1, 2, 4, 5, 6, 8, 9, 10].reduce((sum, i) => sum + a[i] * b[i], 0);
  return Math.acos(clamp((trace - 1) / 2, -1, 1)) / DEGREE;
}
