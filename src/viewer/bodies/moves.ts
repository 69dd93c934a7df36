// What a drag, a key or a typed number does to a pose.
import {
  affineOf,
  cross,
  dot,
  length,
  normalize,
  scale,
  subtract,
  transformVector,
  type Vec3,
} from '../../core/vec.js';
import { supportAxes, type PatientPosition } from '../../geometry/linac.js';
import { turnAndShift } from '../../geometry/motion.js';
import type { Pose } from '../../geometry/pose.js';
import { angleOf, GIMBAL_LOCK, rotationOf } from '../../geometry/rotation.js';
import { toTenths } from '../camera/measure.js';
import type { View } from '../camera/view.js';
import type { BodyAxis } from './axis.js';

/** The least turn about `fixed` after which `end` lies towards `target`. */
export function swung(pose: Pose, fixed: Vec3, end: Vec3, target: Vec3): Pose {
  const [from, to] = [end, target].map((point) => normalize(subtract(point, fixed)));
  const cosine = dot(from, to);
  if (!(cosine > -0.999999) || !dot(to, to)) return pose;
  const axis = cross(from, to);
  return turnAndShift(pose, fixed, scale(normalize(axis), Math.atan2(length(axis), cosine)));
}

/** The pose with these angles, as `motionOf` gives them, that takes the body's point `own` to `position`. */
export function poseOf(degrees: Vec3, own: Vec3, position: Vec3): Pose {
  const axes = rotationOf(degrees);
  return affineOf(...axes, subtract(position, transformVector(affineOf(...axes, [0, 0, 0]), own)));
}

/** The C-arm view whose central ray runs along the axis. Of the two, that with the source under the table. */
export function viewDownAxis({ head, tip, middle }: BodyAxis, position: PatientPosition): Partial<View> {
  const along = normalize(subtract(tip, head));
  const [x, y, z] = scale(along, dot(along, supportAxes(position)[2]) < -GIMBAL_LOCK ? -1 : 1);
  const level = Math.hypot(x, y);
  const [primary, secondary] = [level < GIMBAL_LOCK ? 0 : angleOf(x, -y), angleOf(z, level)].map(toTenths);
  return { machine: 'c-arm', primary, secondary, roll: 0, mirror: false, isocenter: middle, pan: [0, 0] };
}
