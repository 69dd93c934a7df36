// A structure as a stack of slabs, one for each plane that has closed contours.
import { add, cross, dot, length, normalize, pointAt, scale, type Vec3 } from '../../core/vec.js';
import type { Roi } from '../../io/structure-set/structure-set.js';

export interface ContourSlab {
  /** x, y and z of each point in turn. A point is inside where an odd number of them enclose it. */
  contours: Float64Array[];
  /** From the contours' plane to the slab's two faces. */
  toFaces: [Vec3, Vec3];
}

const SAME_PLANE_MM = 0.05;
/** For a structure set that has only one plane. */
const DEFAULT_THICKNESS_MM = 1;

/** Normal to a contour, and twice its area long. */
function areaVector(points: Float64Array): Vec3 {
  let sum: Vec3 = [0, 0, 0];
  for (let i = 0; i < points.length; i += 3) {
    sum = add(sum, cross(pointAt(points, i), pointAt(points, (i + 3) % points.length)));
  }
  return sum;
}

function planesOf(roi: Roi): { normal: Vec3; planes: Float64Array[][]; gaps: number[] } {
  const closed = roi.contours
    .filter(({ isClosed, points }) => isClosed && points.length >= 9)
    .map(({ points }) => points);
  const largest = closed.map(areaVector).reduce((a, b) => (length(b) > length(a) ? b : a), [0, 0, 1e-9]);
  const normal = normalize(largest);
  const heightOf = (points: Float64Array): number => dot(pointAt(points, 0), normal);
  const [planes, gaps]: [Float64Array[][], number[]] = [[], []];
  for (const points of closed.sort((a, b) => heightOf(a) - heightOf(b))) {
    const gap = planes.length ? heightOf(points) - heightOf(planes.at(-1)![0]) : Infinity;
    if (gap < SAME_PLANE_MM) planes.at(-1)!.push(points);
    else if (planes.push([points]) > 1) gaps.push(gap);
  }
  return { normal, planes, gaps };
}

const median = (values: number[]): number | undefined => [...values].sort((a, b) => a - b)[(values.length - 1) >> 1];

/** The slabs of each of a structure set's structures. A slab is one slice thick, and a skipped slice stays a gap. */
export function contourSlabs(rois: Roi[]): ContourSlab[][] {
  const stacks = rois.map(planesOf);
  const usual = median(stacks.flatMap(({ gaps }) => gaps)) ?? DEFAULT_THICKNESS_MM;
  return stacks.map(({ normal, planes, gaps }) => {
    const step = gaps.length > 2 ? median(gaps)! : Math.min(usual, ...gaps);
    // A scan may have a run of thicker slices: there a wide gap is like the one beside it.
    const isRun = (i: number): boolean =>
      gaps.length > 2 && [i - 1, i + 1].some((j) => Math.abs(gaps[j] / gaps[i] - 1) < 0.05);
    // Faces that should meet are made to overlap, or rounding could open a crack between them.
    const reach = (i: number): number => (gaps[i] < 1.5 * step || isRun(i) ? gaps[i] / 2 + SAME_PLANE_MM : step / 2);
    return planes.map((contours, i) => ({
      contours,
      toFaces: [scale(normal, -reach(i - 1)), scale(normal, reach(i))],
    }));
  });
}
