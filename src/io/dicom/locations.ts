// Where parallel slices lie along their normal, and how two sets of them relate there.
import { groupBy } from '../../core/group-by.js';
import { cross, dot, type Vec3 } from '../../core/vec.js';
import type { DicomFrame } from './frames.js';
import type { DicomImage, Instance } from './instance.js';

export interface Slice extends DicomFrame {
  instance: Instance;
  image: DicomImage;
  /** Which frame of the image it is. */
  index: number;
  /** Whether the file gave no orientation, so that one was chosen for it. */
  isOrientationAssumed?: boolean;
}

/** As much of a slice as says where it lies. */
export type SlicePlane = Pick<Slice, 'position' | 'orientation' | 'spacing' | 'step' | 'isOrientationAssumed'>;

/** A slice with its height along the normal, and the number of its location: slices at one height share a location. */
export type PlacedSlice<Plane = Slice> = Plane & { height: number; location: number };

/** Millimetres within which two slices are always at one position. */
const SAME_POSITION = 2e-4;

export const sliceNormal = ({ orientation }: SlicePlane): Vec3 => (orientation ? cross(...orientation) : [0, 0, 1]);

export const byHeight = <Item extends { height: number }>(slices: Item[]): Item[] =>
  [...slices].sort((a, b) => a.height - b.height);

/** Places slices that have positions. Their order stays. */
export function placeSlices<Plane extends SlicePlane>(slices: Plane[]): PlacedSlice<Plane>[] {
  const normal = sliceNormal(slices[0]);
  const placed = slices.map((slice) => ({ ...slice, height: dot(slice.position!, normal), location: 0 }));
  // Phases round their positions differently, so what is the same depends on how fine the grid is.
  const tolerance = Math.max(SAME_POSITION, 0.02 * Math.min(1, ...(slices[0].spacing ?? [])));
  let [location, floor] = [-1, -Infinity];
  for (const slice of byHeight(placed)) {
    if (slice.height - floor >= tolerance) [location, floor] = [location + 1, slice.height];
    Object.assign(slice, { location, height: floor });
  }
  return placed;
}

/** The slices of each location, from the lowest up. Within a location their order stays. */
export const locationsOf = (slices: PlacedSlice[]): PlacedSlice[][] =>
  groupBy(byHeight(slices), ({ location }) => location);

/** The heights at which a set of slices lies, rising, and the median step between them. */
export interface Coverage {
  heights: number[];
  step: number;
}

export function coverageOf(slices: PlacedSlice[]): Coverage {
  const heights = [...new Set(slices.map(({ height }) => height))].sort((a, b) => a - b);
  const gaps = heights.slice(1).map((height, i) => height - heights[i]);
  return { heights, step: gaps.sort((a, b) => a - b)[(gaps.length - 1) >> 1] ?? 0 };
}

/** How many of `others` lie on a slice, or between two slices that are neighbours and not the edges of a hole. */
function countCovered({ heights, step }: Coverage, others: number[]): number {
  let above = 0;
  return others.filter((height) => {
    while (heights[above] < height) above++;
    return heights[above] === height || heights[above] - heights[above - 1] < 1.5 * step;
  }).length;
}

/** Whether both show the same stretch of the patient. To adjoin, or to share one slice, is not to overlap. */
export const overlap = (a: Coverage, b: Coverage): boolean =>
  a.heights[0] < b.heights.at(-1)! &&
  b.heights[0] < a.heights.at(-1)! &&
  countCovered(a, b.heights) > 1 &&
  countCovered(b, a.heights) > 1;

export function anyOverlap(sets: PlacedSlice[][]): boolean {
  const coverages = sets.filter((set) => set.length > 1).map(coverageOf);
  return coverages.some((a, i) => coverages.some((b, j) => j > i && overlap(a, b)));
}
