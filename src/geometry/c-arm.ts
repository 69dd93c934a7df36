import { addScaled, scale, type Vec3 } from '../core/vec.js';
import { checkGeometry } from './check-geometry.js';
import { placeDetector, type DetectorOptions } from './detector.js';
import { fieldsOf, finite, flag, positive, refuse, vector } from './fields.js';
import type { Geometry } from './geometry.js';
import { sinCos } from './rotation.js';

export interface CArmAngles {
  /** Degrees. LAO is positive, RAO negative. At 0, the default, the detector is in front of the patient. */
  primary?: number;
  /** Degrees. Cranial is positive, caudal negative. By default 0. */
  secondary?: number;
  /** Degrees by which the detector turns clockwise about the beam, seen from behind it. By default 0. */
  roll?: number;
  /** Swaps the image's left and right, which shows it as the source sees it. */
  mirror?: boolean;
}

export interface CArmOptions extends CArmAngles, DetectorOptions {
  /** By default (0, 0, 0). */
  isocenter?: Vec3;
  sourceToIsocenter: number;
  sourceToDetector: number;
  /** A parallel beam along the central ray, in place of the cone. */
  parallel?: boolean;
  /** Rays go on past the detector. */
  beyondDetector?: boolean;
}

/** Unit vectors: from the source to the detector, and along the image's rows and columns. */
export function cArmAxes(angles: CArmAngles): { beam: Vec3; right: Vec3; down: Vec3 } {
  const [sinA, cosA] = sinCos(finite('primary', angles.primary ?? 0));
  const [sinB, cosB] = sinCos(finite('secondary', angles.secondary ?? 0));
  const [sinRoll, cosRoll] = sinCos(finite('roll', angles.roll ?? 0));
  const right: Vec3 = [cosA, sinA, 0];
  const down: Vec3 = [sinA * sinB, -cosA * sinB, -cosB];
  return {
    beam: [sinA * cosB, -cosA * cosB, sinB],
    right: scale(addScaled(scale(right, cosRoll), down, sinRoll), flag('mirror', angles.mirror) ? -1 : 1),
    down: addScaled(scale(down, cosRoll), right, -sinRoll),
  };
}

/** The view of a C-arm at DICOM's positioner angles. The image is as seen from behind the detector. */
export function cArm(options: CArmOptions): Geometry {
  const { beam, right, down } = cArmAxes(fieldsOf("cArm's options", options));
  const isocenter = vector('isocenter', options.isocenter ?? [0, 0, 0]);
  const near = positive('sourceToIsocenter', options.sourceToIsocenter);
  const far = positive('sourceToDetector', options.sourceToDetector);
  const { beyondDetector } = options;
  if (far < near && !beyondDetector) {
    refuse(`sourceToDetector (${far}) is less than sourceToIsocenter (${near}): the rays would stop short.`);
  }
  return checkGeometry({
    ...(flag('parallel', options.parallel) ? { direction: beam } : { source: addScaled(isocenter, beam, -near) }),
    ...placeDetector(addScaled(isocenter, beam, far - near), right, down, options),
    beyondDetector,
  });
}
