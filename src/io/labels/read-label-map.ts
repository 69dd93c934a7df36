// A label map, a mask or a .seg.nrrd, from any raster format.
import { column, compose, invert, length, subtract, transformPoint, type Vec3 } from '../../core/vec.js';
import type { Grid } from '../../volume/bounds.js';
import { outerCorners, isSameGrid } from '../../volume/labels/match-grids.js';
import { uniteRuns } from '../../volume/labels/runs.js';
import type { Warning } from '../../volume/volume.js';
import type { Raster, RasterFile } from '../raster/read-raster.js';
import { kindOfValues, type ContentKind } from './classify.js';
import { readEmbeddedNames } from './embedded-names.js';
import { encodeRaster, NotALabelMap } from './encode-raster.js';
import { placeRuns, type FileSegment, type Segmentation, type TargetScan } from './segment.js';

/** For a scan, `cause` says what shows it. */
export type LabelMapResult =
  { kind: 'scan'; cause: string } | { kind: Exclude<ContentKind, 'scan'>; segmentation: Segmentation };

const NO_RUNS = new Uint32Array(0);

/** Whether both fill the same box, whichever way their axes run. */
function coversSameBox(map: Grid, scan: Grid): boolean {
  const mapToScan = compose(invert(scan.indexToWorld), map.indexToWorld);
  const isCorner = (index: Vec3): boolean => outerCorners(scan).some((corner) => length(subtract(corner, index)) < 0.5);
  return outerCorners(map).every((corner) => isCorner(transformPoint(mapToScan, corner)));
}

/** A script that saves a bare array leaves no position, or the origin at zero; or it copies the origin but not the spacing. */
function hasLostPosition(map: Raster, scan: Grid): boolean {
  if (map.warnings.some(({ code }) => code === 'unknown-orientation')) return true;
  const origin = column(map.indexToWorld, 3);
  const isUnset = length(origin) === 0 || length(subtract(origin, column(scan.indexToWorld, 3))) < 1e-3;
  const isSameSize = String(map.dims) === String(scan.dims);
  const isIdentity = length(origin) === 0 && [0, 1, 2].every((axis) => Math.abs(map.indexToWorld[5 * axis]) === 1);
  // A scan whose own origin is zero can have a cropped map that starts there.
  const isStray = isIdentity && length(column(scan.indexToWorld, 3)) > 0;
  return (isSameSize ? isUnset : isStray) && !coversSameBox(map, scan);
}

/** The grid on which the map's voxels are taken to lie. */
function locateMap({ name, raster }: RasterFile, scan: Grid, warnings: Warning[]): Grid {
  if (isSameGrid(raster, scan)) return scan;
  const isLost = hasLostPosition(raster, scan);
  const isLaidOver = isLost && String(raster.dims) === String(scan.dims);
  const message = isLaidOver
    ? `${name} has lost its position, but has the scan's size, so it is laid over it voxel for voxel. Check that it is not flipped.`
    : `${name} seems to have lost its position, and has another size than the scan. Check that it fits.`;
  if (isLost) warnings.push({ code: 'labels-without-position', message });
  return isLaidOver ? scan : raster;
}

export async function readLabelMap(file: RasterFile, scan: TargetScan, mayBeScan: boolean): Promise<LabelMapResult> {
  const { name, raster } = file;
  const encoded = await encodeRaster(file, mayBeScan).catch((error) =>
    error instanceof NotALabelMap ? error : Promise.reject(error),
  );
  if (encoded instanceof NotALabelMap) return { kind: 'scan', cause: encoded.message };
  const named = await readEmbeddedNames(file);
  const kind = named.length ? 'segmentation' : kindOfValues(name, encoded);
  if (kind === 'scan' && mayBeScan) return { kind, cause: 'is noisy' };

  const { layers, isFractional } = encoded;
  const warnings = [
    ...raster.warnings.filter(({ code }) => !/^unknown-(orientation|spacing)$/.test(code)),
    ...encoded.warnings,
  ];
  if (isFractional) {
    const message = `${name} has values between 0 and 1. Those from 0.5 up are taken as inside.`;
    warnings.push({ code: 'fractional-labels', message });
  }
  const grid = locateMap(file, scan, warnings);
  const unnamed = layers.map((labels) => new Map(labels));
  const segments = named.map(({ layer, value, name, color }): FileSegment => {
    const values = value ? [value] : [...(layers[layer]?.keys() ?? [])];
    for (const each of values) unnamed[layer]?.delete(each);
    const runs = uniteRuns(
      values.map((each) => layers[layer]?.get(each) ?? NO_RUNS),
      grid.dims[0],
    );
    return { value: value ?? layer + 1, name, color, ...placeRuns(runs, grid, scan) };
  });
  for (const [layer, labels] of unnamed.entries()) {
    for (const [value, runs] of labels) {
      const name = layers.length > 1 ? `Layer ${layer + 1}${labels.size > 1 ? `, label ${value}` : ''}` : undefined;
      segments.push({ value, name, ...placeRuns(runs, grid, scan) });
    }
  }
  return {
    kind: kind === 'scan' ? 'unclear' : kind,
    segmentation: { fileName: name, segments, takesTable: true, warnings },
  };
}
