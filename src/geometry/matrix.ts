import { addScaled, cross, dot, length, normalize, scale, subtract, type Vec3 } from '../core/vec.js';
import { checkGeometry } from './check-geometry.js';
import { NOMINAL_MM, pixelPosition } from './detector.js';
import { fieldsOf, pixelCount, pixelSides, positive, refuse, rowsOf, vector, type Vec2 } from './fields.js';
import type { Geometry } from './geometry.js';
import { fromBasis, inverse, type Basis } from './rotation.js';

/**
 * The 3 × 4 matrix, as rows, from a world point (x, y, z, 1) to w · (column, row, 1).
 * For a cone beam w is the point's depth in front of the source, in millimetres. For a parallel beam it is 1.
 */
export function toMatrix(geometry: Geometry): number[][] {
  const checked = checkGeometry(geometry);
  const { source, direction, u, v } = checked;
  const first = pixelPosition(checked, [0, 0]);
  const rows = inverse([u, v, source ? subtract(first, source) : direction!]);
  const factor = source ? 1 / length(rows[2]) : 1;
  const matrix = rows.map((row) => [...row, -dot(row, source ?? first)].map((value) => value * factor + 0));
  return source ? matrix : [matrix[0], matrix[1], [0, 0, 0, 1]];
}

/**
 * A camera fixes every ray, but not where the detector cuts them. Give `pixelSize` or `sourceToDetector`;
 * with neither, the detector is a virtual one through `inFront`.
 */
export interface CameraOptions {
  width: number;
  height: number;
  /** Millimetres. The matrix has the pixel's shape, so of two numbers only the first, the horizontal, counts. */
  pixelSize?: number | Vec2;
  sourceToDetector?: number;
  /** Rays go on past the detector. */
  beyondDetector?: boolean;
}

export interface MatrixOptions extends CameraOptions {
  /** Any point in front of the source, since P and −P are one camera. By default (0, 0, 0). */
  inFront?: Vec3;
}

/** The geometry of a 3 × 4 projection matrix, given as rows or as 12 numbers in row order. Keeps skew and mirroring. */
export function fromMatrix(matrix: ArrayLike<ArrayLike<number>> | ArrayLike<number>, options: MatrixOptions): Geometry {
  const { pixelSize, sourceToDetector, beyondDetector } = fieldsOf("fromMatrix's options", options);
  const [width, height] = [pixelCount('width', options.width), pixelCount('height', options.height)];
  const inFront = vector('inFront', options.inFront ?? [0, 0, 0]);
  const given = rowsOf('matrix', matrix, 3, 4);
  const isCone = given[2].slice(0, 3).some((value) => value !== 0);
  const unit = isCone ? Math.hypot(...given[2].slice(0, 3)) : given[2][3];
  const rows = given.map((row) => scale(row.slice(0, 3) as Vec3, 1 / unit)) as Basis;
  const shift = given.map((row) => row[3] / unit) as Vec3;
  if (!isCone) rows[2] = normalize(cross(rows[0], rows[1]));
  if (!(Math.abs(dot(normalize(rows[0]), cross(normalize(rows[1]), rows[2]))) > 1e-12)) {
    refuse('matrix is singular: it is no camera.');
  }
  const columns = inverse(rows);
  const [column, row] = [(width - 1) / 2, (height - 1) / 2];
  if (!isCone) {
    const center = fromBasis(columns, [column - shift[0], row - shift[1], dot(rows[2], inFront)]);
    return checkGeometry({ direction: rows[2], center, u: columns[0], v: columns[1], width, height, beyondDetector });
  }

  const depth = dot(rows[2], inFront) + shift[2];
  if (Math.abs(depth) < 1e-6) refuse('inFront is level with the source: name a point in front of it.');
  if (pixelSize !== undefined && sourceToDetector !== undefined)
    refuse('Give pixelSize or sourceToDetector, not both.');
  let distance = Math.abs(depth);
  if (pixelSize !== undefined) distance = pixelSides(pixelSize)[0] / length(columns[0]);
  if (sourceToDetector !== undefined) distance = positive('sourceToDetector', sourceToDetector);
  const reach = distance * Math.sign(depth);
  const source = fromBasis(columns, scale(shift, -1));
  return checkGeometry({
    source,
    center: addScaled(source, fromBasis(columns, [column, row, 1]), reach),
    u: scale(columns[0], reach),
    v: scale(columns[1], reach),
    width,
    height,
    beyondDetector: beyondDetector ?? (pixelSize === undefined && sourceToDetector === undefined),
  });
}

/** `fromMatrix`, for a cone beam's matrix whose sign is known: w is positive in front of the source. */
export function fromForwardMatrix(matrix: number[][], options: CameraOptions): Geometry {
  const forward = matrix[2].slice(0, 3) as Vec3;
  const unit = length(forward) || refuse('matrix is singular: it is no camera.');
  return fromMatrix(matrix, { ...options, inFront: scale(forward, (NOMINAL_MM - matrix[2][3] / unit) / unit) });
}
