import { addScaled, dot, length, transformPoint, transformVector } from '../core/vec.js';
import type { Geometry } from '../geometry/geometry.js';
import { sheppLoganEllipsoids, type Ellipsoid } from '../phantom/shepp-logan-shapes.js';
import { rayAt, type WorldLine } from './rays.js';

function chordMm({ worldToBall }: Ellipsoid, { point, direction, from, to }: WorldLine): number {
  const start = transformPoint(worldToBall, point);
  const along = transformVector(worldToBall, direction);
  const middle = -dot(start, along) / dot(along, along);
  const foot = addScaled(start, along, middle);
  const reach = Math.sqrt(Math.max(0, 1 - dot(foot, foot)) / dot(along, along));
  return Math.max(0, Math.min(middle + reach, to) - Math.max(middle - reach, from)) * length(direction);
}

/** One row of the phantom's line integrals, in float64: the twin of lab/analytic.frag.glsl. */
export function analyticRow(geometry: Geometry, row: number, oversampling: number): Float64Array {
  const shapes = sheppLoganEllipsoids();
  const offsets = Array.from({ length: oversampling }, (_, i) => (i + 0.5) / oversampling - 0.5);
  return Float64Array.from({ length: geometry.width }, (_, column) => {
    let tenths = 0;
    for (const down of offsets) {
      for (const right of offsets) {
        const ray = rayAt(geometry, column + right, row + down);
        for (const shape of shapes) tenths += shape.tenths * chordMm(shape, ray);
      }
    }
    return tenths / (10 * oversampling ** 2);
  });
}
