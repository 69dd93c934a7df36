import { cross, dot, length, normalize, subtract, type Vec3 } from '../core/vec.js';
import { fieldsOf, flag, pixelCount, refuse, vector } from './fields.js';
import type { Geometry } from './geometry.js';

/** A gigabyte of float32. */
const MAX_PIXELS = 2 ** 28;
/** The sine below which two directions count as one. */
const PARALLEL_SINE = 1e-6;

function nonZero(name: string, value: unknown): Vec3 {
  const result = vector(name, value);
  const size = length(result);
  return size > 1e-12 && size < 1e12 ? result : refuse(`${name} must have a length, from 1e-12 to 1e12.`);
}

/** A copy of `value` with only a geometry's fields. Throws `invalid-geometry`, naming the field, if it is not one. */
export function checkGeometry(value: unknown): Geometry {
  const fields = fieldsOf('A geometry', value);
  const { version = 1 } = fields;
  if (version !== 1) {
    const isNewer = typeof version === 'number' && version > 1;
    refuse(isNewer ? `version ${version} needs a newer release of Skiagram: this one reads 1.` : 'version must be 1.');
  }
  const isCone = fields.source !== undefined;
  if (isCone === (fields.direction !== undefined)) {
    refuse('A geometry needs exactly one of source (a cone beam) and direction (a parallel beam).');
  }
  const beam = isCone ? vector('source', fields.source) : nonZero('direction', fields.direction);
  const center = vector('center', fields.center);
  const u = nonZero('u', fields.u);
  const v = nonZero('v', fields.v);
  const width = pixelCount('width', fields.width);
  const height = pixelCount('height', fields.height);
  if (width * height > MAX_PIXELS) refuse(`width × height is ${width} × ${height}, past the limit of 2²⁸ pixels.`);

  const normal = cross(normalize(u), normalize(v));
  if (length(normal) < PARALLEL_SINE) refuse('u and v are parallel, so the detector has no area.');
  const ray = isCone ? subtract(center, beam) : beam;
  if (!(Math.abs(dot(normalize(ray), normalize(normal))) > PARALLEL_SINE)) {
    refuse(`${isCone ? 'source' : 'direction'} lies in the plane of the detector.`);
  }
  return {
    ...(isCone ? { source: beam } : { direction: beam }),
    center,
    u,
    v,
    width,
    height,
    ...(flag('beyondDetector', fields.beyondDetector) && { beyondDetector: true }),
  };
}
