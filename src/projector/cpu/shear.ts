// The shear-warp factorisation of a view (Lacroute and Levoy, 1994). Rays that cross one voxel plane on a regular grid
// cross every parallel plane on a regular grid too, so their samples can be taken a row at a time. The detector's own
// rays are then interpolated between those of the grid, which is why only a draft may be made in this way.
import { clamp } from '../../core/math.js';
import type { Vec3 } from '../../core/vec.js';
import type { Job } from '../backend.js';
import type { Extent } from '../bricks.js';
import { valueAt, type Rays } from '../rays.js';
import { deepestWay, sourceInIndex } from './shadow.js';
import { MAX_LOAD_PITCH, type SliceAxes } from './slices.js';

type Pair = [alongA: number, alongB: number];

/**
 * The ray of the grid's column i crosses the slice at `plane + depth` where its index along a is
 * `i · pitch[0] · (1 + divergence · depth) + slope[0] · depth`. Rows lie likewise along b.
 */
export interface Shear {
  axes: SliceAxes;
  plane: number;
  divergence: number;
  slope: Pair;
  pitch: Pair;
}

/** A ray may move this many voxels sideways from one slice to the next. Any more, and it would pass whole voxels by. */
const MAX_SLOPE = 2;
/** With pixels wider than this many voxels, most of the grid's rays would be wasted. */
const MAX_PIXEL_PITCH = 8;
/** Between rays that are this close, in voxels, there is little new to see. */
const MIN_PITCH = 0.7;
/** The grid may be this much wider or narrower in the outer slices. Beyond it, the source is all but in the volume. */
const MAX_SPREAD = 0.6;

/** Where the ray at (x, y) on the detector crosses the middle slice. */
export function crossing(rays: Rays, { axes, plane }: Pick<Shear, 'axes' | 'plane'>, x: number, y: number): Pair {
  const [point, direction] = [valueAt(rays.point, x, y), valueAt(rays.direction, x, y)];
  const [a, b, m] = axes;
  const t = (plane - point[m]) / direction[m];
  return [point[a] + t * direction[a], point[b] + t * direction[b]];
}

/** The grid's rays are about as far apart as the pixels'. */
function pitchFor(rays: Rays, slices: Pick<Shear, 'axes' | 'plane'>, x: number, y: number): Pair {
  const [middle, right, below] = [
    crossing(rays, slices, x, y),
    crossing(rays, slices, x + 1, y),
    crossing(rays, slices, x, y + 1),
  ];
  const [[aPerX, bPerX], [aPerY, bPerY]] = [right, below].map(([a, b]) => [a - middle[0], b - middle[1]]);
  const area = Math.abs(aPerX * bPerY - aPerY * bPerX);
  return [area / Math.hypot(bPerX, bPerY), area / Math.hypot(aPerX, aPerY)];
}

/**
 * Undefined if the rays run along the fastest axis, fan out too far, lie far apart, or begin or end within the `extent`
 * of all bricks.
 */
export function shearOf(
  { rays: [rays], width, height }: Job,
  extent: Extent,
  [a, one, other]: Vec3,
): Shear | undefined {
  const beam = valueAt(rays.direction, width / 2, height / 2);
  const [b, m] = Math.abs(beam[one]) > Math.abs(beam[other]) ? [other, one] : [one, other];
  const edges = [0, width].flatMap((x) => [0, height].map((y) => valueAt(rays.direction, x, y)));
  const isSteep = (ray: Vec3): boolean =>
    Math.max(Math.abs(ray[a]), Math.abs(ray[b])) > MAX_SLOPE * ray[m] * Math.sign(beam[m]);
  if (edges.some(isSteep) || deepestWay(extent, rays) === undefined) return undefined;

  const source = sourceInIndex(rays);
  const plane = (extent.low[m] + extent.high[m]) / 2;
  const divergence = source ? 1 / (plane - source[m]) : 0;
  const spread = Math.abs(divergence) * (extent.high[m] - plane);
  if (!(spread < MAX_SPREAD)) return undefined;
  const axes: SliceAxes = [a, b, m];
  const [pitchA, pitchB] = pitchFor(rays, { axes, plane }, width / 2, height / 2);
  if (!(pitchA <= MAX_PIXEL_PITCH)) return undefined;
  const slopeAlong = (axis: number): number => (source ? -source[axis] * divergence : beam[axis] / beam[m]);
  return {
    axes,
    plane,
    divergence,
    slope: [slopeAlong(a), slopeAlong(b)],
    pitch: [clamp(pitchA, MIN_PITCH, MAX_LOAD_PITCH / (1 + spread)), Math.max(pitchB, MIN_PITCH)],
  };
}

/** The brick with a margin: its samples reach the pixels whose rays lie within one step of the grid from theirs. */
export function widened({ low, high }: Extent, { axes, pitch }: Shear): Extent {
  const margin = (axis: number): number => (1 + MAX_SPREAD) * (pitch[axes.indexOf(axis)] ?? 0);
  return {
    low: low.map((at, axis) => at - margin(axis)) as Vec3,
    high: high.map((at, axis) => at + margin(axis)) as Vec3,
  };
}
