// Moving the patient, or the selected body, by hand in one X-ray's view.
import { cross, dot, length, normalize, scale, subtract, type Vec3 } from '../../core/vec.js';
import { detectorFrame } from '../../geometry/detector.js';
import type { Geometry } from '../../geometry/geometry.js';
import { translated, turnAndShift } from '../../geometry/motion.js';
import type { Pose } from '../../geometry/pose.js';
import { projectPoint } from '../../geometry/project-point.js';
import { DEGREE } from '../../geometry/rotation.js';
import type { Point } from '../camera/gestures.js';
import { atIsocenterPlane } from '../camera/measure.js';
import type { State } from '../state.js';
import { displayOf, movedPoseOf, pivotOf } from './comparison.js';
import { fromXray, toXray, type Viewport } from './viewport.js';

/** A drag across the view's shorter side tilts this far. */
const RADIANS_ACROSS = Math.PI;
/** Millimetres along the beam for each that a drag would shift across it. */
const DEPTH_GAIN = 4;

/** The pose after a drag that ends `at`, or without that, after an arrow key's step. */
export function poseAfter(state: State, geometry: Geometry, viewport: Viewport, by: Point, at?: Point): Pose {
  const [pose, pivot] = [movedPoseOf(state), pivotOf(state)];
  const { right, down } = detectorFrame(geometry);
  const inPlane = (point: Point): Vec3 => atIsocenterPlane(geometry, pivot, toXray(viewport, point));
  const shift = subtract(inPlane(by), inPlane([0, 0]));
  // About this axis, a positive turn is clockwise on screen.
  const intoScreen = normalize(cross(right, down));
  const perPixel = RADIANS_ACROSS / Math.min(viewport.size.width, viewport.size.height);

  function spin(): number {
    if (!at) return DEGREE * Math.sign(by[0] + by[1]);
    const [x, y] = fromXray(viewport, projectPoint(geometry, pivot));
    return Math.atan2(at[1] - y, at[0] - x) - Math.atan2(at[1] - by[1] - y, at[0] - by[0] - x) || 0;
  }

  switch (displayOf(state).tool) {
    case 'spin':
      return turnAndShift(pose, pivot, scale(intoScreen, spin()));
    case 'tilt': {
      const angle = at ? perPixel * Math.hypot(...by) : DEGREE;
      return turnAndShift(pose, pivot, scale(normalize(cross(shift, intoScreen)), angle));
    }
    case 'depth': {
      if (!geometry.source) return pose;
      const toSource = subtract(geometry.source, pivot);
      const mm = Math.min(-DEPTH_GAIN * dot(shift, down), length(toSource) / 10);
      return translated(pose, scale(normalize(toSource), mm));
    }
    default:
      return translated(pose, shift);
  }
}
