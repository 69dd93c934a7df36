// The inverses of `cArm` and `linac`: from any geometry to a machine's settings.
import { addScaled, cross, dot, scale, subtract, type Vec3 } from '../core/vec.js';
import { cArmAxes, type CArmOptions } from './c-arm.js';
import { detectorFrame, NOMINAL_MM, offsetFrom } from './detector.js';
import type { Vec2 } from './fields.js';
import type { Geometry } from './geometry.js';
import { supportAxes, type LinacOptions, type PatientPosition } from './linac.js';
import { angleOf, wrapTo360, intoBasis, GIMBAL_LOCK, multiplyBases, rotationAbout } from './rotation.js';

export type CArmSettings = Required<CArmOptions> & { pixelSize: Vec2 };
export type LinacSettings = Required<LinacOptions> & { pixelSize: Vec2 };

/**
 * What `cArm` needs to give this geometry again. That is exact unless the pixels are skewed, or a parallel beam
 * meets its detector aslant. The isocentre is the point of the central ray that is nearest to `near`.
 */
export function nearestCArm(geometry: Geometry, near: Vec3 = [0, 0, 0]): CArmSettings {
  const { source, center, width, height, beyondDetector = false } = geometry;
  const frame = detectorFrame(geometry);
  const { beam, down, distance, pixelSize, fromSource: mirror } = frame;
  const right = scale(frame.right, mirror ? -1 : 1);
  const level = Math.hypot(beam[0], beam[1]);
  const primary = level > GIMBAL_LOCK ? angleOf(beam[0], -beam[1]) : angleOf(right[1], right[0]);
  const secondary = angleOf(beam[2], level);
  const upright = cArmAxes({ primary, secondary });

  const gap = dot(subtract(center, near), beam);
  const sourceToDetector = source ? distance : NOMINAL_MM + Math.max(0, gap);
  const wanted = sourceToDetector > gap ? sourceToDetector - gap : sourceToDetector / 2;
  const sourceToIsocenter = beyondDetector ? wanted : Math.min(wanted, sourceToDetector);
  const start = source ?? addScaled(near, beam, gap - sourceToDetector);
  return {
    isocenter: addScaled(start, beam, sourceToIsocenter),
    primary,
    secondary,
    roll: angleOf(dot(right, upright.down), dot(down, upright.down)),
    mirror,
    sourceToIsocenter,
    sourceToDetector,
    width,
    height,
    pixelSize,
    offset: offsetFrom(start, center, frame),
    parallel: !source,
    beyondDetector,
  };
}

/**
 * The linac settings with this geometry's beam and its "up", scaled to the isocentre plane. Of the two that fit,
 * it is the one whose couch is within 90° of 0. A beam's-eye view is as the source sees it, whatever the geometry is.
 */
export function nearestLinac(geometry: Geometry, near?: Vec3, patientPosition: PatientPosition = 'HFS'): LinacSettings {
  const arm = nearestCArm(geometry, near);
  const { beam, down } = detectorFrame(geometry);
  const support = supportAxes(patientPosition);
  const z = intoBasis(support, scale(beam, -1));
  const x = intoBasis(support, cross(down, beam));
  const level = Math.hypot(z[0], z[1]);
  const side = (Math.abs(z[0]) > GIMBAL_LOCK ? z[0] : -z[1]) < 0 ? -1 : 1;
  const couch = level > GIMBAL_LOCK ? angleOf(-side * z[1], side * z[0]) : 0;
  const gantry = angleOf(side * level, z[2]);
  const inGantry = intoBasis(multiplyBases(rotationAbout(2, -couch), rotationAbout(1, gantry)), x);
  const shrink = arm.parallel ? 1 : arm.sourceToIsocenter / arm.sourceToDetector;
  return {
    isocenter: arm.isocenter,
    gantry: wrapTo360(gantry),
    collimator: wrapTo360(angleOf(inGantry[1], inGantry[0])),
    couch: wrapTo360(couch),
    sourceToIsocenter: arm.sourceToIsocenter,
    patientPosition,
    width: arm.width,
    height: arm.height,
    pixelSize: [arm.pixelSize[0] * shrink, arm.pixelSize[1] * shrink],
    offset: [arm.offset[0] * (arm.mirror ? shrink : -shrink), arm.offset[1] * shrink],
  };
}
