// The pose that puts points of the body on the rays through their pixels.
import {
  add,
  addScaled,
  cross,
  dot,
  length,
  normalize,
  scale,
  subtract,
  transformPoint,
  type Vec3,
} from '../core/vec.js';
import type { Vec2 } from '../geometry/fields.js';
import { turnAndShift } from '../geometry/motion.js';
import type { Pose } from '../geometry/pose.js';
import { rayTo, type Camera } from './camera.js';
import { eigenpairs, solveDamped } from '../core/eigen.js';
import { angleBetween } from './motion.js';
import type { PointPair } from './types.js';

interface Sighting {
  point: Vec3;
  source: Vec3;
  /** Two unit vectors across the ray. */
  across: Vec3[];
}

const STEPS = 40;
/** Picking by hand is about this far off, in millimetres. Fits that differ by less are equally good. */
const PICKING_MM = 1;
const MAX_AIR_GAP_MM = 400;
const AXES: Vec3[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** Levenberg's method on the points' distances from their rays. What they leave open stays as it is. */
function fit(sightings: Sighting[], start: Pose, center: Vec3, radius: number): { pose: Pose; errorMm: number } {
  let [pose, errorMm] = [start, Infinity];
  for (let round = 0; round < STEPS; round++) {
    const pivot = transformPoint(pose, center);
    const [hessian, gradient] = [new Float64Array(36), new Float64Array(6)];
    let squares = 0;
    for (const { point, source, across } of sightings) {
      const at = transformPoint(pose, point);
      for (const normal of across) {
        const miss = dot(subtract(source, at), normal);
        const row = [...normal, ...scale(cross(subtract(at, pivot), normal), radius ? 1 / radius : 0)];
        for (let i = 0; i < 36; i++) hessian[i] += row[i % 6] * row[Math.floor(i / 6)];
        for (let i = 0; i < 6; i++) gradient[i] += row[i] * miss;
        squares += miss * miss;
      }
    }
    errorMm = Math.sqrt(squares / sightings.length);
    const step = solveDamped(eigenpairs(hessian), gradient, sightings.length * Math.max(1e-3, 0.7 ** round));
    pose = turnAndShift(pose, pivot, scale(step.slice(3) as Vec3, radius ? 1 / radius : 0), step.slice(0, 3) as Vec3);
  }
  return { pose, errorMm };
}

/** Of the poses that fit the pairs, the one whose orientation is nearest to `start`. With no pairs, that is `start`. */
export function poseFromPairs(views: { camera: Camera; points: PointPair[] }[], start: Pose): Pose {
  const sightings = views.flatMap(({ camera, points }) =>
    points.map(({ point, pixel }) => {
      const ray = normalize(rayTo(camera, pixel[0] + 0.5, pixel[1] + 0.5));
      const right = normalize(addScaled(camera.u, ray, -dot(camera.u, ray)));
      return { point, source: camera.source, across: [right, cross(ray, right)] };
    }),
  );
  if (!sightings.length) return start;
  const center = scale(sightings.map(({ point }) => point).reduce(add), 1 / sightings.length);
  const spread = Math.max(...sightings.map(({ point }) => length(subtract(point, center))));
  const radius = spread > PICKING_MM ? spread : 0;
  const turns = AXES.flatMap((axis) => [0.5, 1, -0.5].map((halves) => scale(axis, halves * Math.PI)));
  const fits = [[0, 0, 0] as Vec3, ...turns].map((turn) =>
    fit(sightings, turnAndShift(start, transformPoint(start, center), turn), center, radius),
  );
  const least = Math.min(...fits.map(({ errorMm }) => errorMm));
  return fits
    .filter(({ errorMm }) => errorMm <= least + PICKING_MM)
    .reduce((a, b) => (angleBetween(b.pose, start) < angleBetween(a.pose, start) - 1 ? b : a)).pose;
}

/** The pose, shifted so that a point of the body lies where the views' middle rays meet, or well along a lone one. */
export function centeredPose(cameras: Camera[], pose: Pose, point: Vec3): Pose {
  const [{ source, center }] = cameras;
  const ray = subtract(source, center);
  // A quarter of the way from the detector; but a parallel beam's source is too far off for that.
  const place = addScaled(center, ray, Math.min(0.25, MAX_AIR_GAP_MM / length(ray)));
  const views = cameras.map((camera) => ({
    camera,
    points: [{ point, pixel: [(camera.width - 1) / 2, (camera.height - 1) / 2] as Vec2 }],
  }));
  return poseFromPairs(views, turnAndShift(pose, place, [0, 0, 0], subtract(place, transformPoint(pose, point))));
}
