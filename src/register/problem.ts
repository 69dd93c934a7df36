// What every stage of one registration works on.
import { dot, normalize, subtract, transformPoint, type Vec3 } from '../core/vec.js';
import type { Pose } from '../geometry/pose.js';
import { isInView, type Camera } from './camera.js';
import type { Drrs } from './drrs.js';
import type { Level } from './pyramid.js';
import { principalAxes, type PrincipalAxes } from './shape.js';

export interface Problem {
  /** By level from the coarsest, then by view. */
  levels: Level[][];
  drrs: Drrs;
  /** All of the body, in its own coordinates. */
  points: Vec3[];
  /** The part of it that the views show at the start. It turns about this part's centre. */
  seen: Vec3[];
  shape: PrincipalAxes;
  /** The direction of the rays, if all views share one. Depth along it is hardly seen. */
  blindAxis?: Vec3;
  /** Lets the page handle input, and throws after an abort. */
  pace(): Promise<void>;
}

const MIN_SEEN = 12;
/** Views within 15° of one line count as one direction. */
const MIN_COSINE = Math.cos((15 * Math.PI) / 180);

export function seenPart(points: Vec3[], pose: Pose, cameras: Camera[]): Pick<Problem, 'seen' | 'shape' | 'blindAxis'> {
  const isIn = (point: Vec3) => (camera: Camera) => isInView(camera, transformPoint(pose, point));
  const seen =
    [points.filter((point) => cameras.every(isIn(point))), points.filter((point) => cameras.some(isIn(point)))].find(
      (part) => part.length >= MIN_SEEN,
    ) ?? points;
  const shape = principalAxes(seen);
  const rays = cameras.map(({ source }) => normalize(subtract(transformPoint(pose, shape.center), source)));
  return {
    seen,
    shape,
    blindAxis: rays.every((ray) => Math.abs(dot(ray, rays[0])) > MIN_COSINE) ? rays[0] : undefined,
  };
}

/** The mean distance between the body's points in two poses, without the part in depth that the views cannot see. */
export function distanceMm({ seen, blindAxis, levels }: Problem, a: Pose, b: Pose): number {
  const every = Math.ceil(seen.length / 32);
  const distances = seen
    .filter((_, k) => k % every === 0)
    .map((point) => {
      const at = transformPoint(a, point);
      const offset = subtract(transformPoint(b, point), at);
      const depth = blindAxis ? dot(offset, normalize(subtract(at, levels[0][0].camera.source))) : 0;
      return Math.sqrt(Math.max(0, dot(offset, offset) - depth ** 2));
    });
  return distances.reduce((sum, mm) => sum + mm) / distances.length;
}

/** The best `count` that are more than `apartMm` from any better one. */
export function bestDistinct<T extends { pose: Pose; score: number }>(
  problem: Problem,
  all: T[],
  count: number,
  apartMm: number,
): T[] {
  const kept: T[] = [];
  for (const next of [...all].sort((a, b) => b.score - a.score)) {
    if (kept.length === count) break;
    if (kept.every(({ pose }) => distanceMm(problem, pose, next.pose) > apartMm)) kept.push(next);
  }
  return kept;
}
