// Sorts the closed contours of a structure set into parallel planes, and finds how thick a slab each stands for.
import { add, cross, dot, length, normalize, pointAt, scale, subtract, type Vec3 } from '../../core/vec.js';
import type { StructureSet } from '../structure-set/structure-set.js';
import { offsetsAlong, extremesOf } from './fill-contours.js';
import type { TargetScan } from './segment.js';
import { distinctPlanes, gapsOf, isSameGap, planeIndex, slabsOf, slicesAlong, type PlaneSlab } from './slabs.js';

export interface ContourPlane {
  /** Its place in the set's `rois`. */
  roi: number;
  normal: Vec3;
  slab: PlaneSlab;
  contours: Float64Array[];
}

interface ClosedContour {
  roi: number;
  points: Float64Array;
  /** Along its normal, and as long as twice its area. */
  area: Vec3;
}

const FLATNESS_MM = 0.25;
/** Planes further apart than this are not those of neighbouring slices. */
const MAX_SLICE_MM = 10.5;

function areaOf(points: Float64Array): Vec3 {
  const edge = (at: number): Vec3 => subtract(pointAt(points, at), pointAt(points, 0));
  let area: Vec3 = [0, 0, 0];
  for (let at = 3; at + 3 < points.length; at += 3) {
    const triangle = cross(edge(at), edge(at + 3));
    // Counted with one sign, so that the lobes of a figure of eight do not cancel.
    area = add(area, scale(triangle, dot(area, triangle) < 0 ? -1 : 1));
  }
  return area;
}

/** Nearly always there is one group. The largest contour gives its normal, since a small one's is spoilt by rounding. */
function groupByNormal(contours: ClosedContour[]): { normal: Vec3; members: (ClosedContour & { offset: number })[] }[] {
  const groups: ReturnType<typeof groupByNormal> = [];
  for (const contour of contours.sort((a, b) => length(b.area) - length(a.area))) {
    const rangeAlong = (normal: Vec3): number[] => extremesOf([offsetsAlong(contour.points, normal)]);
    const own = normalize(contour.area);
    const fits = (normal: Vec3): boolean =>
      Math.abs(dot(normal, own)) > 0.99999 || rangeAlong(normal).reduce((a, b) => b - a) < FLATNESS_MM;
    let group = groups.find(({ normal }) => fits(normal));
    // Whichever way the contour turns, so that a voxel on the face between two slabs always goes to the same one.
    if (!group) groups.push((group = { normal: scale(own, own[0] + own[1] + own[2] < 0 ? -1 : 1), members: [] }));
    const [low, high] = rangeAlong(group.normal);
    group.members.push({ ...contour, offset: (low + high) / 2 });
  }
  return groups;
}

/** The least gap that is common between these planes; undefined if none comes twice. */
function usualGap(planes: number[]): number | undefined {
  const gaps = gapsOf(planes).sort((a, b) => a - b);
  const counts = gaps.map((gap) => gaps.filter((other) => isSameGap(gap, other)).length);
  const enough = Math.max(2, Math.max(...counts) / 5);
  return gaps.find((gap, i) => counts[i] >= enough && gap < MAX_SLICE_MM);
}

/** The file does not say how thick the slices were on which it was drawn, and they need not be the scan's. */
function slabsOfRois(planesOfRois: number[][], normal: Vec3, scan: TargetScan, isOfScan: boolean): PlaneSlab[][] {
  const slices = slicesAlong(normal, scan);
  const allPlanes = distinctPlanes(planesOfRois.flat());
  const extentOf = (planes: number[]): number => planes.at(-1)! - planes[0];
  const steps = planesOfRois.map(usualGap);
  const longest = planesOfRois.filter((_, roi) => steps[roi]).sort((a, b) => extentOf(b) - extentOf(a))[0];
  const leastGap = Math.min(...planesOfRois.flatMap(gapsOf));
  const usual = longest ? usualGap(longest)! : leastGap < MAX_SLICE_MM ? leastGap : slices.step;
  const usesScanSlices =
    !scan.isUneven && (isOfScan || !longest || steps.some((step = 0) => isSameGap(step, slices.step)));
  return planesOfRois.map((planes, roi) => {
    const step = Math.min(usual, steps[roi] ?? Infinity);
    if (!usesScanSlices || !planes.every(slices.has)) return slabsOf(planes, step, allPlanes);
    return slabsOf(planes, slices.step, isOfScan ? [] : allPlanes);
  });
}

export function findContourPlanes(
  { rois, seriesUid, frameOfReferenceUid }: StructureSet,
  scan: TargetScan,
): ContourPlane[] {
  const closed = rois
    .flatMap(({ contours }, roi) =>
      contours.filter(({ isClosed }) => isClosed).map(({ points }) => ({ roi, points, area: areaOf(points) })),
    )
    .filter(({ area }) => length(area) > 1e-9);
  const isOfScan = seriesUid
    ? seriesUid === scan.seriesUid
    : !!frameOfReferenceUid && frameOfReferenceUid === scan.frameOfReferenceUid;
  return groupByNormal(closed).flatMap(({ normal, members }) => {
    const ofRois = rois.map((_, roi) => members.filter((member) => member.roi === roi));
    const planesOfRois = ofRois.map((own) => distinctPlanes(own.map(({ offset }) => offset)));
    return slabsOfRois(planesOfRois, normal, scan, isOfScan).flatMap((slabs, roi) => {
      const planes = slabs.map((slab): ContourPlane => ({ roi, normal, slab, contours: [] }));
      for (const { offset, points } of ofRois[roi]) planes[planeIndex(planesOfRois[roi], offset)].contours.push(points);
      return planes;
    });
  });
}
