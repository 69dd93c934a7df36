import { eigenpairs } from '../core/eigen.js';
import { add, addScaled, cross, dot, scale, subtract, type Vec3 } from '../core/vec.js';
import { cornersOf, type Surface } from './surface.js';

export interface MeshMeasures {
  min: Vec3;
  max: Vec3;
  /** In mm³. */
  volume: number;
  /** The centre of mass. */
  center: Vec3;
  /** The unit vector along which the material spreads most. Its largest component is positive. */
  axis: Vec3;
}

export function meshBounds({ positions }: Surface): { min: Vec3; max: Vec3 } {
  const min: Vec3 = [Infinity, Infinity, Infinity];
  const max: Vec3 = [-Infinity, -Infinity, -Infinity];
  for (let i = 0; i < positions.length; i++) {
    min[i % 3] = Math.min(min[i % 3], positions[i]);
    max[i % 3] = Math.max(max[i % 3], positions[i]);
  }
  return { min, max };
}

/** Moments of the solid, summed over the signed tetrahedra between a point and each triangle. */
export function measureMesh(mesh: Surface): MeshMeasures {
  const { min, max } = meshBounds(mesh);
  const apex = scale(add(min, max), 0.5);
  let volume = 0;
  let first: Vec3 = [0, 0, 0];
  const second = [0, 1, 2].map((): Vec3 => [0, 0, 0]);
  for (let triangle = 0; triangle < mesh.triangles.length / 3; triangle++) {
    const [a, b, c] = cornersOf(mesh, triangle).map((corner) => subtract(corner, apex));
    const [part, sum] = [dot(a, cross(b, c)) / 6, add(add(a, b), c)];
    volume += part;
    first = addScaled(first, sum, part / 4);
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j < 3; j++)
        second[i][j] += (part / 20) * (a[i] * a[j] + b[i] * b[j] + c[i] * c[j] + sum[i] * sum[j]);
    }
  }
  const mean = scale(first, 1 / volume);
  const covariance = second.map((row, i) => addScaled(scale(row, 1 / volume), mean, -mean[i]));
  const longest = eigenpairs(covariance.flat())[2].vector as Vec3;
  const axis = scale(longest, Math.max(...longest) < -Math.min(...longest) ? -1 : 1);
  return { min, max, volume, center: add(apex, mean), axis };
}
