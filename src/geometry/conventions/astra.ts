import { add, subtract, type Vec3 } from '../../core/vec.js';
import { checkGeometry } from '../check-geometry.js';
import { eachView, fieldsOf, listOf, pixelCount, refuse, rowsOf, vector } from '../fields.js';
import type { Geometry } from '../geometry.js';
import { parseNumbers, splitTable } from './text.js';

/** ASTRA's `proj_geom`, under its own field names. */
export interface AstraGeometry {
  type: 'cone_vec' | 'parallel3d_vec';
  DetectorRowCount: number;
  DetectorColCount: number;
  /** A row of 12 numbers for each view: the source or the rays' direction, the detector's middle, u and v. */
  Vectors: number[][];
}

export interface AstraOptions {
  /** Where ASTRA's origin is in the world. By default (0, 0, 0). Its axes are LPS, and its unit a millimetre. */
  isocenter?: Vec3;
}

/** The views of an ASTRA vector geometry. `Vectors` may also be text, with a line for each view. */
export function fromAstra(
  astra: Omit<AstraGeometry, 'Vectors'> & { Vectors: ArrayLike<number>[] | string },
  options: AstraOptions = {},
): Geometry[] {
  const { type, Vectors } = fieldsOf('An ASTRA geometry', astra);
  if (type !== 'cone_vec' && type !== 'parallel3d_vec') {
    refuse("type must be cone_vec or parallel3d_vec: ASTRA's geom_2vec converts the others.");
  }
  const width = pixelCount('DetectorColCount', astra.DetectorColCount);
  const height = pixelCount('DetectorRowCount', astra.DetectorRowCount);
  const origin = vector('isocenter', options.isocenter ?? [0, 0, 0]);
  const rows =
    typeof Vectors === 'string' ? splitTable(Vectors).map((row) => parseNumbers('Vectors', row)) : listOf(Vectors);
  if (!rows.length) refuse('Vectors must have a row for each view.');
  // MATLAB's jsonencode writes a matrix of one row as a plain list.
  return eachView(typeof rows[0] === 'number' ? [rows] : rows, (row) => {
    if (listOf(row).length !== 12) refuse('A row of Vectors must have 12 numbers.');
    const [beam, center, u, v] = rowsOf('A row of Vectors', row, 4, 3) as Vec3[];
    // ASTRA integrates the whole line.
    const rays = type === 'cone_vec' ? { source: add(beam, origin), beyondDetector: true } : { direction: beam };
    return checkGeometry({ ...rays, center: add(center, origin), u, v, width, height });
  });
}

/** The ASTRA vector geometry of one view, or of several with one kind of beam and one size. */
export function toAstra(geometries: Geometry | Geometry[], options: AstraOptions = {}): AstraGeometry {
  const origin = vector('isocenter', options.isocenter ?? [0, 0, 0]);
  const views = eachView(geometries, checkGeometry);
  const [first] = views;
  const Vectors = eachView(views, ({ source, direction, center, u, v, width, height }) => {
    if (!source !== !first.source) refuse('ASTRA cannot mix cone and parallel beams.');
    if (width !== first.width || height !== first.height) refuse('ASTRA needs one width and height for all views.');
    return [source ? subtract(source, origin) : direction!, subtract(center, origin), u, v].flat();
  });
  const type = first.source ? 'cone_vec' : 'parallel3d_vec';
  return { type, DetectorRowCount: first.height, DetectorColCount: first.width, Vectors };
}
