import { addScaled, cross, dot, length, scale, subtract, type Vec3 } from '../core/vec.js';

/** Three vectors: the columns of a 3 × 3 matrix. */
export type Basis = [Vec3, Vec3, Vec3];

/** In radians. */
export const DEGREE = Math.PI / 180;
/** Closer than this to a pole, two angles turn about one axis and only their sum is known. */
export const GIMBAL_LOCK = 1e-9;

/** Exact at multiples of 90°, so that a straight view has no stray 6e-17. */
export function sinCos(degrees: number): [sin: number, cos: number] {
  const angle = (degrees % 360) * DEGREE;
  const [sin, cos] = [Math.sin(angle), Math.cos(angle)];
  return degrees % 90 === 0 ? [Math.round(sin), Math.round(cos)] : [sin, cos];
}

/** In degrees, above −180 and up to 180. */
export function angleOf(sin: number, cos: number): number {
  const degrees = Math.atan2(sin, cos) / DEGREE;
  return degrees < -180 + 1e-9 ? 180 : degrees + 0;
}

/** The same angle, from 0 to below 360. */
export const wrapTo360 = (degrees: number): number => (degrees < -1e-9 ? degrees + 360 : Math.max(0, degrees));

export const fromBasis = ([x, y, z]: Basis, [a, b, c]: Vec3): Vec3 => addScaled(addScaled(scale(x, a), y, b), z, c);

/** The inverse of `fromBasis`, for an orthonormal basis. */
export const intoBasis = (basis: Basis, world: Vec3): Vec3 => basis.map((axis) => dot(axis, world)) as Vec3;

/** The matrix product, left to right. */
export const multiplyBases = (...bases: Basis[]): Basis =>
  bases.reduce((outer, inner) => inner.map((axis) => fromBasis(outer, axis)) as Basis);

/** A right-handed turn about x (0), y (1) or z (2). */
export function rotationAbout(axis: 0 | 1 | 2, degrees: number): Basis {
  const [sin, cos] = sinCos(degrees);
  const [a, b] = [(axis + 1) % 3, (axis + 2) % 3];
  const basis = [0, 1, 2].map(() => [0, 0, 0]) as Basis;
  basis[axis][axis] = 1;
  basis[a][a] = basis[b][b] = cos;
  basis[a][b] = sin;
  basis[b][a] = -sin;
  return basis;
}

/** Degrees about the fixed x, then y, then z axis. */
export const rotationOf = ([x, y, z]: Vec3): Basis =>
  multiplyBases(rotationAbout(2, z), rotationAbout(1, y), rotationAbout(0, x));

/** Whether the three are unit vectors at right angles and right-handed, to the precision of a printed matrix. */
export function isRotation([x, y, z]: Basis): boolean {
  return [length(x) - 1, length(y) - 1, dot(x, y), length(subtract(cross(x, y), z))].every((e) => Math.abs(e) < 1e-3);
}

/** The rows of the inverse of the matrix with these columns; or its columns, given rows. */
export function inverse([a, b, c]: Basis): Basis {
  const determinant = dot(a, cross(b, c));
  return [cross(b, c), cross(c, a), cross(a, b)].map((row) => scale(row, 1 / determinant)) as Basis;
}
