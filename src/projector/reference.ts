// The plain float64 twin of the shaders and of the CPU kernel: the definition of a projection, with no short cut.
import { addScaled, invert, length, scale, subtract, transformPoint, transformVector, type Vec3 } from '../core/vec.js';
import type { Geometry } from '../geometry/geometry.js';
import { densityOf, type Volume } from '../volume/volume.js';
import type { CastOptions, Integrals, Method } from './types.js';

/** A ray that crosses plane i of its driving axis m at origin + i · step, from i = ends[0] to ends[1]. */
interface Ray {
  m: number;
  origin: Vec3;
  step: Vec3;
  ends: [number, number];
}

/** Takes a density, and the length in steps that it stands for. */
type Collect = (density: number, steps: number) => void;

function densityAt({ data, dims, unit }: Volume, x: number, y: number, z: number): number {
  const isInside = x >= 0 && y >= 0 && z >= 0 && x < dims[0] && y < dims[1] && z < dims[2];
  return isInside ? densityOf(data[x + dims[0] * (y + dims[1] * z)], unit) : 0;
}

function rayTo(pixel: Vec3, { source, direction, beyondDetector }: Geometry, worldToIndex: number[]): Ray {
  const d = transformPoint(worldToIndex, pixel);
  const r = transformVector(worldToIndex, source ? subtract(pixel, source) : direction!);
  const sizes = r.map(Math.abs);
  const m = sizes.indexOf(Math.max(...sizes));
  const step = scale(r, 1 / r[m]);
  const from = source ? d[m] - r[m] : -r[m] * Infinity;
  const to = source && !beyondDetector ? d[m] : r[m] * Infinity;
  return { m, step, origin: addScaled(d, step, -d[m]), ends: [Math.min(from, to), Math.max(from, to)] };
}

function joseph(volume: Volume, { m, origin, step, ends }: Ray, method: Method, collect: Collect): void {
  const w = (f: number): number => (method === 'gjp-spline' ? 1 - 3 * f ** 2 + 2 * f ** 3 : 1 - f);
  for (let i = 0; i < volume.dims[m]; i++) {
    const covered = Math.min(i + 0.5, ends[1]) - Math.max(i - 0.5, ends[0]);
    if (covered <= 0) continue;
    const p = addScaled(origin, step, i);
    p[m] = i;
    const a = p.map(Math.floor);
    const b = a.map((floor, axis) => (axis === m ? floor : floor + 1));
    const wa = p.map((at, axis) => w(at - a[axis]));
    const wb = wa.map((weight, axis) => (axis === m ? 1 : 1 - weight));
    const density =
      wa[0] * wa[1] * wa[2] * densityAt(volume, a[0], a[1], a[2]) +
      wa[0] * wb[1] * wb[2] * densityAt(volume, a[0], b[1], b[2]) +
      wb[0] * wa[1] * wb[2] * densityAt(volume, b[0], a[1], b[2]) +
      wb[0] * wb[1] * wa[2] * densityAt(volume, b[0], b[1], a[2]);
    collect(density, covered);
  }
}

/** Siddon's way: sort the crossings of all voxel faces, and look up the middle of each piece. */
function boxes(volume: Volume, { m, origin, step, ends }: Ray, collect: Collect): void {
  const [first, last] = [Math.max(ends[0], -0.5), Math.min(ends[1], volume.dims[m] - 0.5)];
  const crossings = volume.dims.flatMap((count, axis) =>
    Array.from({ length: count + 1 }, (_, face) => (face - 0.5 - origin[axis]) / step[axis]),
  );
  const cuts = [first, ...crossings.filter((i) => i > first && i < last).sort((a, b) => a - b), last];
  for (let k = 1; k < cuts.length && first < last; k++) {
    const [x, y, z] = addScaled(origin, step, (cuts[k - 1] + cuts[k]) / 2).map(Math.round);
    collect(densityAt(volume, x, y, z), cuts[k] - cuts[k - 1]);
  }
}

export function projectReference(volume: Volume, geometry: Geometry, options: CastOptions = {}): Integrals {
  const { method = 'gjp-linear', oversampling: n = 1, knee } = options;
  const { center, u, v, width, height } = geometry;
  const worldToIndex = invert(volume.indexToWorld);
  const [total, excess] = [new Float64Array(width * height), new Float64Array(width * height)];
  for (let row = 0; row < height * n; row++) {
    for (let column = 0; column < width * n; column++) {
      const pixel = addScaled(addScaled(center, u, (column + 0.5) / n - width / 2), v, (row + 0.5) / n - height / 2);
      const ray = rayTo(pixel, geometry, worldToIndex);
      const weight = length(transformVector(volume.indexToWorld, ray.step)) / n ** 2;
      const at = Math.floor(row / n) * width + Math.floor(column / n);
      const collect: Collect = (density, steps) => {
        total[at] += weight * steps * density;
        excess[at] += weight * steps * Math.max(0, density - (knee ?? Infinity));
      };
      if (method === 'dda') boxes(volume, ray, collect);
      else joseph(volume, ray, method, collect);
    }
  }
  return { width, height, data: Float32Array.from(total), ...(knee && { excess: Float32Array.from(excess) }) };
}
