import { dot, normalize, subtract, type Vec3 } from '../core/vec.js';
import { checkGeometry } from './check-geometry.js';
import { pixelPosition } from './detector.js';
import { pair, vector, type Vec2 } from './fields.js';
import type { Geometry } from './geometry.js';
import { toMatrix } from './matrix.js';

/**
 * Where a world point's shadow falls. (0, 0) is the centre of the top left pixel.
 * A point that is not in front of the source casts none, and gives NaN.
 */
export function projectPoint(geometry: Geometry, point: Vec3): [column: number, row: number] {
  const at = vector('point', point);
  return projectByMatrix(toMatrix(geometry), at);
}

/** `projectPoint`, for many points that share what `toMatrix` gave. */
export function projectByMatrix(matrix: number[][], point: Vec3): Vec2 {
  const [x, y, w] = matrix.map((row) => dot(row as Vec3, point) + row[3]);
  return w > 0 ? [x / w, y / w] : [NaN, NaN];
}

export interface Ray {
  /** The source. For a parallel beam, whose rays are whole lines, it is `pixel`. */
  origin: Vec3;
  /** A unit vector, the way that the X-rays travel. */
  direction: Vec3;
  /** Where the ray meets the detector. */
  pixel: Vec3;
}

/** The ray through [column, row], which need not be whole numbers. */
export function pixelRay(geometry: Geometry, pixel: Vec2): Ray {
  const checked = checkGeometry(geometry);
  const { source, direction } = checked;
  const at = pixelPosition(checked, pair('pixel', pixel));
  return { origin: source ?? [...at], direction: normalize(source ? subtract(at, source) : direction!), pixel: at };
}
