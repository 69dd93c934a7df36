import { refuseOption } from '../core/error.js';
import { column, invert, transformPoint, transformVector } from '../core/vec.js';
import { checkGeometry } from './check-geometry.js';
import type { Geometry } from './geometry.js';
import { isRotation } from './rotation.js';

/** A rigid motion from a body's own frame to the world: 16 numbers in column-major order. */
export type Pose = number[];

export const IDENTITY_POSE: Pose = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

/** A copy of a pose, which may be a typed array. Throws `invalid-option`. */
export function checkPose(name: string, value: unknown): Pose {
  const list = value as ArrayLike<number> | undefined;
  const pose = list?.length === 16 ? Array.from(list) : [NaN];
  if (!pose.every(Number.isFinite)) refuseOption(`${name} must be 16 finite numbers.`);
  // A matrix that was inverted or multiplied in float32 is a little off in its last row.
  if ([3, 7, 11, 15].some((i) => Math.abs(pose[i] - IDENTITY_POSE[i]) > 1e-5)) {
    refuseOption(`${name} must be column-major: its translation belongs in elements 12, 13 and 14.`);
  }
  if (!isRotation([column(pose, 0), column(pose, 1), column(pose, 2)])) {
    refuseOption(`${name} must be rigid: it may turn and shift, but not scale, shear or mirror.`);
  }
  return pose.map((number, i) => (i % 4 === 3 ? IDENTITY_POSE[i] : number));
}

/** The poses of one call. Where it gives none, a body has its `own`. */
export function checkPoses(poses: unknown, own: Pose[], name = 'poses'): Pose[] {
  if (poses === undefined) return own;
  if (!Array.isArray(poses) || poses.length !== own.length) {
    refuseOption(`${name} must be a list of ${own.length}: one pose for each body.`);
  }
  return own.map((pose, k) => checkPose(`${name}[${k}]`, poses[k] ?? pose));
}

/** The same rays in the frame of a body with this pose. */
export function intoBody(geometry: Geometry, pose: Pose): Geometry {
  const { source, direction, center, u, v, ...rest } = checkGeometry(geometry);
  const worldToBody = invert(pose);
  return {
    ...rest,
    source: source && transformPoint(worldToBody, source),
    direction: direction && transformVector(worldToBody, direction),
    center: transformPoint(worldToBody, center),
    u: transformVector(worldToBody, u),
    v: transformVector(worldToBody, v),
  };
}
