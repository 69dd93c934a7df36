// What a drag, a key or a typed number does to a pose.
import { mat4, quat } from 'gl-matrix';
import { affineOf, column, compose, cross, dot, normalize, scale, subtract } from '../../core/vec.js';
import { transformVector, type Vec3 } from '../../core/vec.js';
import { supportAxes, type PatientPosition } from '../../geometry/linac.js';
import type { Pose } from '../../geometry/pose.js';
import { angleOf, GIMBAL_LOCK, multiplyBases, rotationAbout } from '../../geometry/rotation.js';
import type { View } from '../camera/view.js';
import type { BodyAxis } from './axis.js';

export const translated = (pose: Pose, by: Vec3): Pose => pose.map((x, i) => (i >= 12 && i < 15 ? x + by[i - 12] : x));

function rotated(pose: Pose, rotation: quat, about: Vec3): Pose {
  const turn = mat4.fromRotationTranslationScaleOrigin(Array(16), rotation, [0, 0, 0], [1, 1, 1], about);
  return compose(turn as number[], pose);
}

/** Right-handed, about the line through `about` along `axis`. */
export const turned = (pose: Pose, axis: Vec3, radians: number, about: Vec3): Pose =>
  rotated(pose, quat.setAxisAngle([0, 0, 0, 1], normalize(axis), radians), about);

/** The least turn about `fixed` after which `end` lies towards `target`. */
export function swung(pose: Pose, fixed: Vec3, end: Vec3, target: Vec3): Pose {
  const [from, to] = [end, target].map((point) => normalize(subtract(point, fixed)));
  const cosine = dot(from, to);
  if (!(cosine > -0.999999) || !dot(to, to)) return pose;
  // gl-matrix's `rotationTo` takes a turn of under 0.08° for none, and works in float32.
  const [x, y, z] = cross(from, to);
  return rotated(pose, quat.normalize([0, 0, 0, 1], [x, y, z, 1 + cosine]), fixed);
}

/** Degrees about the patient's x, then y, then z. */
export function anglesOf(pose: Pose): Vec3 {
  const [x, y, z] = [0, 1, 2].map((axis) => column(pose, axis));
  const cosine = Math.hypot(x[0], x[1]);
  const aboutY = angleOf(-x[2], cosine);
  if (cosine < GIMBAL_LOCK) return [0, aboutY, angleOf(-y[0], y[1])];
  return [angleOf(y[2], z[2]), aboutY, angleOf(x[1], x[0])];
}

/** The pose with these angles that takes the body's point `own` to `position`. */
export function poseOf([x, y, z]: Vec3, own: Vec3, position: Vec3): Pose {
  const axes = multiplyBases(rotationAbout(2, z), rotationAbout(1, y), rotationAbout(0, x));
  return affineOf(...axes, subtract(position, transformVector(affineOf(...axes, [0, 0, 0]), own)));
}

/** The C-arm view whose central ray runs along the axis. Of the two, that with the source under the table. */
export function viewDownAxis({ head, tip, middle }: BodyAxis, position: PatientPosition): Partial<View> {
  const along = normalize(subtract(tip, head));
  const [x, y, z] = scale(along, dot(along, supportAxes(position)[2]) < -GIMBAL_LOCK ? -1 : 1);
  const level = Math.hypot(x, y);
  const [primary, secondary] = [level < GIMBAL_LOCK ? 0 : angleOf(x, -y), angleOf(z, level)].map(
    (degrees) => Math.round(10 * degrees) / 10,
  );
  return { machine: 'c-arm', primary, secondary, roll: 0, mirror: false, isocenter: middle, pan: [0, 0] };
}
