import { column, subtract, transformPoint } from '../core/vec.js';
import { supportAxes } from '../geometry/linac.js';
import type { Pose } from '../geometry/pose.js';
import { angleOf, fromBasis, intoBasis, type Basis } from '../geometry/rotation.js';
import { controlPointAt } from './control-point.js';
import type { Beam } from './plan.js';

/** Along the table top's axes in IEC 61217, whichever way the patient lies. */
export interface CouchShift {
  /** Millimetres along X: to the right, for someone who faces the gantry. */
  lateral: number;
  /** Along Y: toward the gantry. */
  longitudinal: number;
  /** Along Z: up. */
  vertical: number;
  /** Right-handed degrees about the isocentre: about Z, then about the turned X, then about the turned Y. */
  rotation: number;
  pitch: number;
  roll: number;
}

/**
 * The move of the couch that brings the patient back to where the plan has them. `pose` is where the patient was found:
 * it takes the planning CT to the place that matches the image, as a registration gives it.
 */
export function couchShift(pose: Pose, beam: Beam, controlPoint?: number): CouchShift {
  const { isocenter } = controlPointAt(beam, controlPoint);
  const table = supportAxes(beam.patientPosition);
  const [lateral, longitudinal, vertical] = intoBasis(table, subtract(isocenter, transformPoint(pose, isocenter)));
  const turn = [0, 1, 2].map((axis) => column(pose, axis)) as Basis;
  // The turn's columns in the table's axes are the rows of its inverse, Rz(rotation) · Rx(pitch) · Ry(roll).
  const [x, y, z] = table.map((axis) => intoBasis(table, fromBasis(turn, axis)));
  return {
    lateral,
    longitudinal,
    vertical,
    rotation: angleOf(-x[1], y[1]),
    pitch: angleOf(z[1], Math.hypot(z[0], z[2])),
    roll: angleOf(-z[0], z[2]),
  };
}
