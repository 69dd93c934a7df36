import type { Vec3 } from '../../core/vec.js';
import type { Cells } from './cells.js';
import { forEachPart, grow, lengthOf, mark, not, shareIn, thickOf, without, type Lattice, type Mask } from './masks.js';

const MIN_LENGTH_MM = 30;
export const MIN_WIDTH_MM = 120;
const MAX_THICKNESS_MM = 36;

/** The axis of the lattice that is nearest to a direction in cells. */
export function nearestAxis(direction: Vec3, { spacing }: Lattice): number {
  const lengths = direction.map((n, axis) => Math.abs(n * spacing[axis]));
  return lengths.indexOf(Math.max(...lengths));
}

/** The lattice seen along a direction: a flat lattice of columns, and the column of each cell. */
interface EndView extends Lattice {
  columnOf: Int32Array;
  /** The fewest cells that a column needs for a judgement. */
  enough: number;
}

function viewAlong(direction: Vec3, cells: Cells): EndView {
  const along = nearestAxis(direction, cells);
  const sides = [0, 1, 2].filter((axis) => axis !== along);
  const length = cells.dims[along];
  const drift = sides.map((axis) => (-direction[axis] / direction[along]) * (length - 1));
  const [width, height] = sides.map((axis, side) => cells.dims[axis] + Math.ceil(Math.abs(drift[side])));
  const shift = (side: number, n: number): number =>
    Math.round((drift[side] * n) / Math.max(1, length - 1) - Math.min(0, drift[side]));
  // A cell's column is a sum of one term for each axis.
  const [xs, ys, zs] = cells.dims.map((count, axis) =>
    Int32Array.from({ length: count }, (_, n) =>
      axis === along ? shift(0, n) + shift(1, n) * width : axis === sides[0] ? n : n * width,
    ),
  );
  const columnOf = new Int32Array(cells.mean.length);
  let cell = 0;
  for (let row = 0; row < ys.length * zs.length; row++) {
    const start = ys[row % ys.length] + zs[Math.floor(row / ys.length)];
    for (let x = 0; x < xs.length; x++) columnOf[cell++] = start + xs[x];
  }
  return {
    columnOf,
    dims: [width, height, 1],
    spacing: [cells.spacing[sides[0]], cells.spacing[sides[1]], cells.spacing[along]],
    enough: MIN_LENGTH_MM / cells.spacing[along],
  };
}

/** The share of each column that lies in the mask, or NaN where the column is too short to say. */
function sharesOf(mask: Mask, { columnOf, dims, enough }: EndView): Float32Array {
  const [hits, counts] = [0, 1].map(() => new Float32Array(dims[0] * dims[1]));
  for (let i = 0; i < mask.length; i++) {
    hits[columnOf[i]] += mask[i];
    counts[columnOf[i]]++;
  }
  return hits.map((count, column) => (counts[column] < enough ? NaN : count / counts[column]));
}

function findColumns(view: EndView, solid: Mask, dense: Mask): Mask {
  const step = Math.max(view.spacing[0], view.spacing[1]);
  const nearAir = grow(
    Uint8Array.from(sharesOf(solid, view), (share) => +(share < 0.1)),
    view,
    2 * step,
  );
  const full = Uint8Array.from(sharesOf(dense, view), (share) => +(share > 0.9));
  // A dense test object may lie on the table, and is no part of it.
  const thin = without(full, thickOf(full, view, MAX_THICKNESS_MM / 2));
  const edge = grow(not(thin), view, step);
  const columns = new Uint8Array(full.length);
  // A thin, curved shell hangs together only at the corners of its cells.
  forEachPart(grow(thin, view, step), view.dims, (part) => {
    const own = part.cells.filter((column) => thin[column]);
    const outline = own.filter((column) => edge[column]);
    // Bone lies under flesh, but a plate is bare on one side at least.
    if (lengthOf(part, view) > MIN_WIDTH_MM && shareIn(nearAir, outline) > 0.45) mark(columns, own);
  });
  return columns;
}

/**
 * The cells of wide, thin, dense things that keep one cross-section through the whole scan, as a table does and no patient
 * does. This is what tells a table from the skin that lies on it.
 */
export function findPlates(cells: Cells, solid: Mask, dense: Mask): Mask {
  const plates = new Uint8Array(solid.length);
  // A table runs along the world's z, or, where a header turned the scan, from slice to slice.
  const [x, y, z] = cells.headward.map(Math.abs);
  const directions: Vec3[] = x + y < 1e-3 * z ? [[0, 0, 1]] : [cells.headward, [0, 0, 1]];
  for (const direction of directions) {
    const view = viewAlong(direction, cells);
    const columns = findColumns(view, solid, dense);
    for (let i = 0; i < plates.length; i++) plates[i] |= columns[view.columnOf[i]];
  }
  return plates;
}
