import { addScaled, column, dot, invert, length, scale, subtract } from '../core/vec.js';
import { transformPoint, transformVector, type Vec3 } from '../core/vec.js';
import type { Geometry } from '../geometry/geometry.js';
import type { Volume } from '../volume/volume.js';

/** A vector that depends on the place on the detector: perColumn · x + perRow · y + atCorner. */
export type PixelMap = [perColumn: Vec3, perRow: Vec3, atCorner: Vec3];

/**
 * All rays of a view in index space. The ray at (x, y) is point + t · direction, for t within `reach`.
 * x and y count pixels from the detector's top left corner, so a pixel's centre is at a half.
 */
export interface Rays {
  point: PixelMap;
  direction: PixelMap;
  reach: [number, number];
  /** The world vectors of the three index axes. */
  axes: [Vec3, Vec3, Vec3];
}

/** Stands for infinity, and survives float32 arithmetic. */
const FAR = 1e20;
const ZERO: Vec3 = [0, 0, 0];

export const valueAt = ([perColumn, perRow, atCorner]: PixelMap, x: number, y: number): Vec3 =>
  addScaled(addScaled(atCorner, perColumn, x), perRow, y);

/** The points are put near the volume, so that float32 places the samples well however far off the source is. */
export function raysOf(geometry: Geometry, { dims, indexToWorld }: Pick<Volume, 'dims' | 'indexToWorld'>): Rays {
  const worldToIndex = invert(indexToWorld);
  const [u, v] = [geometry.u, geometry.v].map((vector) => transformVector(worldToIndex, vector));
  const center = transformPoint(worldToIndex, geometry.center);
  const { source, beyondDetector } = geometry;
  const beam = transformVector(worldToIndex, source ? subtract(geometry.center, source) : geometry.direction!);
  const distance = length(beam);
  const forward = scale(beam, 1 / distance);
  const toVolume = dot(subtract(scale(dims, 0.5), center), forward);

  function across(atCenter: Vec3, factor: number): PixelMap {
    const map: PixelMap = factor ? [scale(u, factor), scale(v, factor), atCenter] : [ZERO, ZERO, atCenter];
    return [map[0], map[1], valueAt(map, -geometry.width / 2, -geometry.height / 2)];
  }

  return {
    point: across(addScaled(center, forward, toVolume), source ? 1 + toVolume / distance : 1),
    direction: across(forward, source ? 1 / distance : 0),
    reach: source ? [-distance - toVolume, beyondDetector ? FAR : -toVolume] : [-FAR, FAR],
    axes: [column(indexToWorld, 0), column(indexToWorld, 1), column(indexToWorld, 2)],
  };
}

/** The same rays with (x, y) counted from another place: a tile's corner, or a fraction of a pixel away. */
export function shifted(rays: Rays, x: number, y: number): Rays {
  const shift = (map: PixelMap): PixelMap => [map[0], map[1], valueAt(map, x, y)];
  return { ...rays, point: shift(rays.point), direction: shift(rays.direction) };
}

/** The n × n evenly spread rays of each pixel, each set as the rays through the pixels' centres. */
export function oversampled(rays: Rays, n: number): Rays[] {
  const offset = (k: number): number => (k + 0.5) / n - 0.5;
  return Array.from({ length: n * n }, (_, k) => shifted(rays, offset(k % n), offset(Math.floor(k / n))));
}
