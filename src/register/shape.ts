// A body as a few hundred points, which is enough to tell its size, its axes and where its shadow falls.
import { add, addScaled, length, scale, subtract, transformPoint, type Vec3 } from '../core/vec.js';
import { cornersOf, normalOf, type Surface } from '../mesh/surface.js';
import { densityOf, type Volume } from '../volume/volume.js';
import { eigenpairs } from '../core/eigen.js';

const POINTS = 800;
/** Soft tissue and bone count, air and lung do not. In a relative volume it is a share of the mean of the rest. */
const MIN_DENSITY = 0.3;

/** Element `index` of an evenly spread sequence in the unit cube: Roberts's, from the root of x⁴ = x + 1. */
const spread = (index: number): Vec3 =>
  [0.8191725133961645, 0.6710436067037893, 0.5497004779019703].map((step) => (0.5 + step * index) % 1) as Vec3;

/** Evenly spread over the matter. None if there is none. */
export function volumePoints({ data, dims, unit, indexToWorld }: Volume): Vec3[] {
  const [nx, ny, nz] = dims;
  for (let stride = Math.ceil(Math.cbrt(data.length / (16 * POINTS))); ; stride >>= 1) {
    const found: { index: Vec3; density: number }[] = [];
    let [sum, squares] = [0, 0];
    for (let z = Math.min(stride, nz) >> 1; z < nz; z += stride) {
      for (let y = Math.min(stride, ny) >> 1; y < ny; y += stride) {
        for (let x = Math.min(stride, nx) >> 1; x < nx; x += stride) {
          const density = densityOf(data[(z * ny + y) * nx + x], unit);
          if (!(density > (unit === 'hu' && stride > 1 ? MIN_DENSITY : 0))) continue;
          found.push({ index: [x, y, z], density });
          [sum, squares] = [sum + density, squares + density * density];
        }
      }
    }
    const least = MIN_DENSITY * Math.min(squares / sum, unit === 'hu' ? 1 : Infinity);
    const dense = found.filter(({ density }) => density > least);
    if (dense.length < POINTS && stride > 1) continue;
    const count = Math.min(POINTS, dense.length);
    return Array.from({ length: count }, (_, k) =>
      transformPoint(indexToWorld, dense[Math.floor(((k + spread(k)[0]) * dense.length) / count)].index),
    );
  }
}

/** Evenly spread over the surface. */
export function meshPoints(surface: Surface): Vec3[] {
  const areas = new Float64Array(surface.triangles.length / 3).map((_, k) => length(normalOf(cornersOf(surface, k))));
  const each = areas.reduce((sum, area) => sum + area, 0) / POINTS;
  const points: Vec3[] = [];
  for (let k = 0, passed = 0; k < areas.length; k++) {
    for (passed += areas[k]; (points.length + 0.5) * each < passed;) {
      const [a, b] = spread(points.length);
      const [p, q, r] = cornersOf(surface, k);
      const [u, v] = a + b > 1 ? [1 - a, 1 - b] : [a, b];
      points.push(addScaled(addScaled(p, subtract(q, p), u), subtract(r, p), v));
    }
  }
  return points;
}

export interface PrincipalAxes {
  center: Vec3;
  /** Unit vectors, the shortest axis first. */
  axes: Vec3[];
  /** The points' standard deviation along each. */
  deviations: number[];
}

export function principalAxes(points: Vec3[]): PrincipalAxes {
  const center = scale(points.reduce(add), 1 / points.length);
  const covariance = new Float64Array(9);
  for (const point of points) {
    const offset = subtract(point, center);
    for (let i = 0; i < 9; i++) covariance[i] += (offset[i % 3] * offset[Math.floor(i / 3)]) / points.length;
  }
  const pairs = eigenpairs(covariance);
  return {
    center,
    axes: pairs.map(({ vector }) => vector as Vec3),
    deviations: pairs.map(({ value }) => Math.sqrt(Math.max(0, value))),
  };
}
