// Poses that may look like a good one. They are refined too, and one that ends elsewhere as well matched ends the trust.
import { addScaled, affineOf, compose, dot, scale, transformPoint, type Vec3 } from '../core/vec.js';
import type { Pose } from '../geometry/pose.js';
import { afterStep, angleBetween } from './motion.js';
import type { Problem } from './problem.js';
import type { Fit } from './refine.js';
import { principalAxes } from './shape.js';

/** A twin that is turned further than this from the pose is ruled out by the start. */
const MAX_TWIN_DEGREES = 70;
/** How far to step along the direction that the images fix least, in pixels of the middle level. */
const PROBE_PIXELS = 3;

/** The reflection in the plane through `point` with this unit normal. */
function reflection(normal: Vec3, point: Vec3): number[] {
  const reflect = (vector: Vec3): Vec3 => addScaled(vector, normal, -2 * dot(vector, normal));
  return affineOf(reflect([1, 0, 0]), reflect([0, 1, 0]), reflect([0, 0, 1]), scale(normal, 2 * dot(point, normal)));
}

/**
 * A body and its mirror image in depth cast nearly the same shadow. If the body is symmetric, that image is the body
 * itself in another pose. A plane of symmetry is normal to a principal axis.
 */
function twinsOf({ blindAxis, points, shape }: Problem, pose: Pose): Pose[] {
  if (!blindAxis) return [];
  const { center, axes } = principalAxes(points);
  const mirrored = compose(reflection(blindAxis, transformPoint(pose, shape.center)), pose);
  return axes
    .map((axis) => compose(mirrored, reflection(axis, center)))
    .filter((twin) => angleBetween(pose, twin) < MAX_TWIN_DEGREES);
}

/** Such as a long bone's roll about its shaft. */
function probesOf({ blindAxis, levels, shape }: Problem, { pose, curvatures }: Fit): Pose[] {
  const { vector } = curvatures.find(
    (pair) => !blindAxis || Math.abs(dot(pair.vector as Vec3, blindAxis)) < Math.SQRT1_2,
  )!;
  const mm = PROBE_PIXELS * levels[1][0].pixelMm;
  return [mm, -mm].map((signed) =>
    afterStep(
      shape,
      pose,
      vector.map((part) => part * signed),
    ),
  );
}

export const rivalsOf = (problem: Problem, fit: Fit): Pose[] => [
  ...twinsOf(problem, fit.pose),
  ...probesOf(problem, fit),
];
