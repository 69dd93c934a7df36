import type { Vec3 } from '../../core/vec.js';
import { emptyMask, nearestAxis, not, runsOf, sidewaysOf, bitsAt, type Lattice, type BitMask } from './masks.js';

/** A lattice seen along a direction: a flat lattice of columns. */
export interface EndView extends Lattice {
  /** The lattice's axis that is nearest to the direction. */
  along: number;
  lengthMm: number;
  /** One cell to each side across the direction, as a reach in the whole lattice. */
  sideways: Vec3;
  /** The share of each column's cells that lie in the mask. A column that only clips a corner of the scan has 0. */
  sharesOf(mask: BitMask): Float32Array;
  /** The cells of these columns. */
  extrude(columns: BitMask): BitMask;
}

/** The cell at x in a row lies in the column `rows[row] + xs[x]`. */
interface Projection {
  lattice: Lattice;
  xs: Int32Array;
  rows: Int32Array;
  isByRuns: boolean;
  columnCount: number;
}

function countsOf(mask: BitMask, { lattice, xs, rows, isByRuns, columnCount }: Projection): Float32Array {
  // Each column first holds its difference from the one before.
  const counts = new Float32Array(columnCount + 1);
  const runs = runsOf(mask, lattice);
  for (let run = 0; run < runs.length; run += 2) {
    const row = (runs[run] / xs.length) | 0;
    const step = isByRuns ? runs[run + 1] - runs[run] : 1;
    for (let cell = runs[run]; cell < runs[run + 1]; cell += step) {
      const column = rows[row] + xs[cell - row * xs.length];
      counts[column]++;
      counts[column + step]--;
    }
  }
  for (let column = 1; column < columnCount; column++) counts[column] += counts[column - 1];
  return counts.subarray(0, columnCount);
}

function extrude(columns: BitMask, { lattice, xs, rows, isByRuns }: Projection): BitMask {
  const mask = emptyMask(lattice);
  for (let row = 0, cell = 0; row < rows.length; row++) {
    for (let x = 0, step; x < xs.length; x += step, cell += step) {
      step = isByRuns ? Math.min(32 - (cell & 31), xs.length - x) : 1;
      mask[cell >> 5] |= (bitsAt(columns, rows[row] + xs[x]) & (-1 >>> (32 - step))) << cell;
    }
  }
  return mask;
}

export function viewAlong(direction: Vec3, lattice: Lattice): EndView {
  const { dims, spacing } = lattice;
  const along = nearestAxis(direction, spacing);
  const sides = [0, 1, 2].filter((axis) => axis !== along);
  const length = dims[along];
  const drift = sides.map((axis) => (-direction[axis] / direction[along]) * (length - 1));
  const [width, height] = sides.map((axis, side) => dims[axis] + Math.round(Math.abs(drift[side])));
  const shift = (side: number, n: number): number =>
    Math.round((drift[side] * n) / Math.max(1, length - 1) - Math.min(0, drift[side]));
  // A cell's column is a sum of one term for each axis.
  const [xs, ys, zs] = dims.map((count, axis) =>
    Int32Array.from({ length: count }, (_, n) =>
      axis === along ? shift(0, n) + shift(1, n) * width : axis === sides[0] ? n : n * width,
    ),
  );
  const [, ny, nz] = dims;
  const rows = new Int32Array(ny * nz).map((_, row) => ys[row % ny] + zs[(row / ny) | 0]);
  // Unless the view is along x, a row of cells is a row of columns, and is handled run by run.
  const projection = { lattice, xs, rows, isByRuns: along !== 0, columnCount: width * height };
  const totals = countsOf(not(emptyMask(lattice), lattice), projection);

  return {
    dims: [width, height, 1],
    spacing: [spacing[sides[0]], spacing[sides[1]], spacing[along]],
    along,
    lengthMm: length * spacing[along],
    sideways: sidewaysOf(along),
    sharesOf(mask) {
      const shares = countsOf(mask, projection);
      for (let i = 0; i < shares.length; i++) shares[i] = totals[i] < length / 4 ? 0 : shares[i] / totals[i];
      return shares;
    },
    extrude: (columns) => extrude(columns, projection),
  };
}
