import { invert, pointAt, transformPoint } from '../../core/vec.js';
import { defaultColor } from '../../volume/labels/color.js';
import { uniteRuns } from '../../volume/labels/runs.js';
import type { StructureSet } from '../structure-set/structure-set.js';
import { findContourPlanes } from './contour-planes.js';
import { fillContours } from './fill-contours.js';
import { frameOfReferenceWarnings, isBeyond, type FileSegment, type Segmentation, type TargetScan } from './segment.js';

/** The set's closed contours on the scan's grid, and its points as landmarks. */
export function rasterizeStructureSet(fileName: string, set: StructureSet, scan: TargetScan): Segmentation {
  const worldToIndex = invert(scan.indexToWorld);
  const leavesScan = (points: Float64Array): boolean =>
    points.some((_, at) => at % 3 === 0 && isBeyond(transformPoint(worldToIndex, pointAt(points, at)), scan.dims));
  const allPlanes = findContourPlanes(set, scan);
  const segments = set.rois.flatMap(({ number, name, color, contours, points }, roi): FileSegment[] => {
    if (points.length && !contours.length) return [];
    const planes = allPlanes.filter((plane) => plane.roi === roi);
    const runs = uniteRuns(
      planes.map((plane) => fillContours(plane.contours, plane.normal, plane.slab, scan)),
      scan.dims[0],
    );
    const isClipped = planes.some((plane) => plane.contours.some(leavesScan));
    return [{ value: number, name, color, runs, isDrawn: planes.length > 0, isClipped }];
  });
  const landmarks = set.rois.flatMap(({ name, color, points }, roi) =>
    points.map((position) => ({ position, label: name, color: color ?? defaultColor(roi + 1) })),
  );
  const frames = set.rois.map(({ frameOfReferenceUid }) => frameOfReferenceUid);
  return { fileName, segments, landmarks, warnings: frameOfReferenceWarnings(fileName, frames, scan) };
}
