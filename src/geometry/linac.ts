import { addScaled, scale, type Vec3 } from '../core/vec.js';
import { checkGeometry } from './check-geometry.js';
import { placeDetector, type DetectorOptions } from './detector.js';
import { fieldsOf, finite, positive, refuse, vector } from './fields.js';
import type { Geometry } from './geometry.js';
import { multiplyBases, rotationAbout, type Basis } from './rotation.js';

export const PATIENT_POSITIONS = ['HFS', 'HFP', 'FFS', 'FFP', 'HFDL', 'HFDR', 'FFDL', 'FFDR'] as const;

/** As DICOM has it: head or feet first; supine, prone, or decubitus left or right. */
export type PatientPosition = (typeof PATIENT_POSITIONS)[number];

export interface LinacOptions extends DetectorOptions {
  /** By default (0, 0, 0). */
  isocenter?: Vec3;
  /** IEC 61217 angles, in degrees. Each is 0 by default. */
  gantry?: number;
  collimator?: number;
  couch?: number;
  sourceToIsocenter: number;
  /** By default `HFS`. */
  patientPosition?: PatientPosition;
}

/** The patient support's X, Y (toward the gantry) and Z (up), in LPS. */
export function supportAxes(position: PatientPosition = 'HFS'): Basis {
  if (!PATIENT_POSITIONS.includes(position)) refuse(`patientPosition must be one of ${PATIENT_POSITIONS.join(', ')}.`);
  const aboutSpine = { S: 0, DR: 90, P: 180, DL: 270 }[position.slice(2)]!;
  // From head first and supine, where (X, Y, Z) is LPS (X, −Z, Y).
  return multiplyBases(
    rotationAbout(0, 90),
    rotationAbout(1, aboutSpine),
    rotationAbout(2, position.startsWith('FF') ? 180 : 0),
  );
}

/** The collimator's X, Y and Z (toward the source), in LPS. At collimator 0 they are the gantry's. */
export function linacAxes(angles: Pick<LinacOptions, 'gantry' | 'collimator' | 'couch' | 'patientPosition'>): Basis {
  const { gantry = 0, collimator = 0, couch = 0, patientPosition } = angles;
  return multiplyBases(
    supportAxes(patientPosition),
    rotationAbout(2, -finite('couch', couch)),
    rotationAbout(1, finite('gantry', gantry)),
    rotationAbout(2, finite('collimator', collimator)),
  );
}

/** The beam's-eye view of a linac: an image in the isocentre plane, as the source sees it. */
export function linac(options: LinacOptions): Geometry {
  const [x, y, z] = linacAxes(fieldsOf("linac's options", options));
  const isocenter = vector('isocenter', options.isocenter ?? [0, 0, 0]);
  return checkGeometry({
    source: addScaled(isocenter, z, positive('sourceToIsocenter', options.sourceToIsocenter)),
    ...placeDetector(isocenter, x, scale(y, -1), options),
    beyondDetector: true,
  });
}
