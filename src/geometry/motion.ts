// A pose after a rigid motion, and the motion that a pose stands for.
import { mat4 } from 'gl-matrix';
import { add, compose, length, scale, subtract, transformPoint, transformVector, type Vec3 } from '../core/vec.js';
import type { Pose } from './pose.js';
import { angleOf, GIMBAL_LOCK } from './rotation.js';

export const translated = (pose: Pose, by: Vec3): Pose => pose.map((x, i) => (i >= 12 && i < 15 ? x + by[i - 12] : x));

/** The pose after a turn about a point of the world, and then a shift. The turn is its axis times its radians. */
export function turnAndShift(pose: Pose, pivot: Vec3, turn: Vec3, shift: Vec3 = [0, 0, 0]): Pose {
  const angle = length(turn);
  const motion = mat4.identity(new Array<number>(16) as mat4) as number[];
  if (angle) mat4.fromRotation(motion as mat4, angle, scale(turn, 1 / angle));
  motion.splice(12, 3, ...subtract(add(pivot, shift), transformVector(motion, pivot)));
  return compose(motion, pose);
}

/** The pose as `movePatient` takes it: degrees about the fixed x, y and then z axis through `pivot`, and a shift. */
export function motionOf(pose: Pose, pivot: Vec3 = [0, 0, 0]): { rotation: Vec3; translation: Vec3 } {
  const cosY = Math.hypot(pose[0], pose[1]);
  const [x, z] =
    cosY > GIMBAL_LOCK ? [angleOf(pose[6], pose[10]), angleOf(pose[1], pose[0])] : [angleOf(-pose[9], pose[5]), 0];
  return { rotation: [x, angleOf(-pose[2], cosY), z], translation: subtract(transformPoint(pose, pivot), pivot) };
}
