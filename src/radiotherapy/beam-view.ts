import { add, type Vec3 } from '../core/vec.js';
import type { DetectorOptions } from '../geometry/detector.js';
import type { Vec2 } from '../geometry/fields.js';
import type { Geometry } from '../geometry/geometry.js';
import { linac, linacAxes } from '../geometry/linac.js';
import { fromBasis } from '../geometry/rotation.js';
import { controlPointAt, type ControlPointOptions } from './control-point.js';
import type { Beam } from './plan.js';

/** By default the image has 512 × 512 pixels, and its longer side spans 400 mm. */
export interface BeamViewOptions extends ControlPointOptions, Partial<DetectorOptions> {}

/** The largest field of most linacs. */
const SIDE_MM = 400;

/**
 * The beam's-eye view, in the isocentre plane. Like an RT Image it is fixed to the gantry: the collimator's angle turns
 * the field in the picture, and not the anatomy.
 */
export function beamView(beam: Beam, options: BeamViewOptions = {}): Geometry {
  const { gantry, couch, isocenter } = controlPointAt(beam, options.controlPoint);
  const { sourceToIsocenter, patientPosition } = beam;
  const { width = options.height ?? 512, height = width, offset } = options;
  const { pixelSize = SIDE_MM / Math.max(width, height) } = options;
  return linac({ gantry, couch, isocenter, sourceToIsocenter, patientPosition, width, height, pixelSize, offset });
}

/** From millimetres in the isocentre plane, along the collimator's axes, to the world. */
export function collimatorToWorld(beam: Beam, controlPoint?: number): (point: Vec2) => Vec3 {
  const state = controlPointAt(beam, controlPoint);
  const axes = linacAxes({ ...state, patientPosition: beam.patientPosition });
  return ([x, y]) => add(state.isocenter, fromBasis(axes, [x, y, 0]));
}
