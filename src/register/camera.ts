// A cone beam with what the search asks of it again and again.
import type { ImageSize, Region } from '../core/image.js';
import { addScaled, normalize, subtract, transformPoint, type Vec3 } from '../core/vec.js';
import { resizeDetector } from '../geometry/detector.js';
import type { Geometry } from '../geometry/geometry.js';
import type { Pose } from '../geometry/pose.js';
import { intoBasis, inverse, type Basis } from '../geometry/rotation.js';

export interface Camera extends Geometry {
  source: Vec3;
  /** Takes a vector to its parts along u, v and the line from the source to the detector's middle. */
  dual: Basis;
}

/** A parallel beam is taken for a cone from this far off, in millimetres. */
const FAR = 1e6;

/** Nothing lies behind a real detector, so the rays go on: a body that strays there is not cut. */
export function cameraOf({ source, direction, center, u, v, width, height }: Geometry): Camera {
  source ??= addScaled(center, normalize(direction!), -FAR);
  return { source, center, u, v, width, height, beyondDetector: true, dual: inverse([u, v, subtract(center, source)]) };
}

export const resized = (camera: Camera, size: ImageSize): Camera => cameraOf(resizeDetector(camera, size));

/** A point's shadow in pixels from the top left corner, and its depth: 0 at the source, 1 at the detector. */
export function onDetector({ source, dual, width, height }: Camera, point: Vec3): Vec3 {
  const [x, y, depth] = intoBasis(dual, subtract(point, source));
  return [x / depth + width / 2, y / depth + height / 2, depth];
}

export function isInView(camera: Camera, point: Vec3): boolean {
  const [x, y, depth] = onDetector(camera, point);
  return depth > 0 && x > 0 && y > 0 && x < camera.width && y < camera.height;
}

/** From the source to a place on the detector. */
export const rayTo = ({ source, center, u, v, width, height }: Camera, x: number, y: number): Vec3 =>
  addScaled(addScaled(subtract(center, source), u, x - width / 2), v, y - height / 2);

/** The pixels within `limits` that the points' shadows span, with a margin. The size may be 0 or less. */
export function shadowRegion(camera: Camera, points: Vec3[], pose: Pose, margin: number, limits: Region): Region {
  // The map is linear before the division, so the pose is folded into it.
  const origin = intoBasis(camera.dual, subtract(transformPoint(pose, [0, 0, 0]), camera.source));
  const [a, b, c] = [0, 4, 8].map((at) => intoBasis(camera.dual, pose.slice(at, at + 3) as Vec3));
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const p of points) {
    const depth = origin[2] + a[2] * p[0] + b[2] * p[1] + c[2] * p[2];
    if (depth <= 0) continue;
    const x = (origin[0] + a[0] * p[0] + b[0] * p[1] + c[0] * p[2]) / depth;
    const y = (origin[1] + a[1] * p[0] + b[1] * p[1] + c[1] * p[2]) / depth;
    left = Math.min(left, x);
    right = Math.max(right, x);
    top = Math.min(top, y);
    bottom = Math.max(bottom, y);
  }
  const x = Math.max(limits.x, Math.floor(left + camera.width / 2 - margin));
  const y = Math.max(limits.y, Math.floor(top + camera.height / 2 - margin));
  return {
    x,
    y,
    width: Math.min(limits.x + limits.width, Math.ceil(right + camera.width / 2 + margin)) - x,
    height: Math.min(limits.y + limits.height, Math.ceil(bottom + camera.height / 2 + margin)) - y,
  };
}
