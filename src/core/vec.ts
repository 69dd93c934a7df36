// Float64 vectors. gl-matrix allocates float32 unless it is given the output array, and the switch for that is global
// and belongs to the host page; so each function here passes a plain array.
import { mat4, vec3 } from 'gl-matrix';

export type Vec3 = [number, number, number];

export const add = (a: Vec3, b: Vec3): Vec3 => vec3.add([0, 0, 0], a, b) as Vec3;
export const subtract = (a: Vec3, b: Vec3): Vec3 => vec3.subtract([0, 0, 0], a, b) as Vec3;
export const scale = (a: Vec3, factor: number): Vec3 => vec3.scale([0, 0, 0], a, factor) as Vec3;
/** a + factor · b */
export const addScaled = (a: Vec3, b: Vec3, factor: number): Vec3 => vec3.scaleAndAdd([0, 0, 0], a, b, factor) as Vec3;
export const cross = (a: Vec3, b: Vec3): Vec3 => vec3.cross([0, 0, 0], a, b) as Vec3;
export const dot = (a: Vec3, b: Vec3): number => vec3.dot(a, b);
export const length = (a: Vec3): number => vec3.length(a);
export const normalize = (a: Vec3): Vec3 => vec3.normalize([0, 0, 0], a) as Vec3;

/** The point whose x is at `at`, in a list of x, y and z in turn. */
export const pointAt = (points: Float64Array, at: number): Vec3 => [points[at], points[at + 1], points[at + 2]];

export const isVec3 = (value: unknown): value is Vec3 =>
  Array.isArray(value) && value.length === 3 && [0, 1, 2].every((axis) => Number.isFinite(value[axis]));

// An affine map is 16 numbers in column-major order.

export const transformPoint = (affine: number[], point: Vec3): Vec3 =>
  vec3.transformMat4([0, 0, 0], point, affine as mat4) as Vec3;

export const column = (affine: number[], index: number): Vec3 => affine.slice(4 * index, 4 * index + 3) as Vec3;

export const transformVector = (affine: number[], [x, y, z]: Vec3): Vec3 =>
  addScaled(addScaled(scale(column(affine, 0), x), column(affine, 1), y), column(affine, 2), z);

export const affineOf = (x: Vec3, y: Vec3, z: Vec3, origin: Vec3): number[] => [x, 0, y, 0, z, 0, origin, 1].flat();

/** The inverse of a map that has one. */
export const invert = (affine: number[]): number[] =>
  mat4.invert(new Array<number>(16) as mat4, affine as mat4) as number[];

/** The map that applies `inner`, then `outer`. */
export const compose = (outer: number[], inner: number[]): number[] =>
  mat4.multiply(new Array<number>(16) as mat4, outer as mat4, inner as mat4) as number[];
