// What every reader of segmentations gives.
import { compose, invert, transformPoint, type Vec3 } from '../../core/vec.js';
import type { Grid } from '../../volume/bounds.js';
import type { Labels } from '../../volume/labels/labels.js';
import { isSameGrid } from '../../volume/labels/match-grids.js';
import { resampleRuns } from '../../volume/labels/resample-runs.js';
import { forEachRun } from '../../volume/labels/runs.js';
import type { Volume, Warning } from '../../volume/volume.js';

/** What a reader must know of the scan. */
export interface TargetScan extends Grid, Pick<Volume, 'description'> {
  seriesUid?: string;
  frameOfReferenceUid?: string;
  /** Whether its slices were resampled from uneven ones. */
  isUneven: boolean;
}

export interface PlacedRuns {
  /** On the scan's grid. */
  runs: Uint32Array;
  /** Whether it had any voxels or contours in its file. */
  isDrawn: boolean;
  /** Whether some of them lie beyond the scan. */
  isClipped: boolean;
}

/** A structure as one file has it. */
export interface FileSegment extends PlacedRuns {
  /** Its label value or number there. */
  value: number;
  name?: string;
  color?: string;
}

export interface Segmentation {
  fileName: string;
  segments: FileSegment[];
  /** Whether it is a label map whose values a table may name. */
  takesTable?: boolean;
  landmarks?: Labels['landmarks'];
  warnings: Warning[];
}

/** A voxel more is allowed, since contours and other grids end a little off the scan's faces. */
export const isBeyond = (index: Vec3, dims: Vec3): boolean => index.some((n, axis) => n < -1.5 || n > dims[axis] + 0.5);

export function placeRuns(runs: Uint32Array, source: Grid, scan: Grid): PlacedRuns {
  let isClipped = false;
  const sourceToScan = compose(invert(scan.indexToWorld), source.indexToWorld);
  const isOut = (index: Vec3): boolean => isBeyond(transformPoint(sourceToScan, index), scan.dims);
  if (!isSameGrid(source, scan)) {
    forEachRun(runs, source.dims, (x, end, y, z) => (isClipped ||= isOut([x, y, z]) || isOut([end - 1, y, z])));
  }
  return { runs: resampleRuns(runs, source, scan), isDrawn: runs.length > 0, isClipped };
}

export function frameOfReferenceWarnings(name: string, uids: (string | undefined)[], scan: TargetScan): Warning[] {
  if (!scan.frameOfReferenceUid || uids.every((uid) => !uid || uid === scan.frameOfReferenceUid)) return [];
  const message = `${name} names another frame of reference than the scan's. Its coordinates are used as they are: check that it fits.`;
  return [{ code: 'other-frame-of-reference', message }];
}
