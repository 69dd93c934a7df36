import { invert, transformVector, type Vec3 } from '../../core/vec.js';
import type { Volume } from '../volume.js';
import { spacingOf } from '../voxels.js';
import type { Lattice } from './masks.js';

export type Scan = Pick<Volume, 'data' | 'dims' | 'indexToWorld' | 'unit'>;

/** The scan in blocks of about 2 mm: fine enough for a table's shell, and few enough to search quickly. */
export interface Cells extends Lattice {
  /** Voxels a cell, along each axis. */
  block: Vec3;
  /** The mean and the highest value in each cell, in Hounsfield units from −1000 up. */
  mean: Int16Array;
  peak: Int16Array;
  /** A voxel's value in Hounsfield units is gain · value + offset. */
  gain: number;
  offset: number;
  /** 1 for a human scan, and less for a small animal's: it scales every length that describes anatomy. */
  size: number;
  /** The patient's long axis, in cells. */
  headward: Vec3;
}

const CELL_MM = 2;
const SMALLEST_HUMAN_SCAN_MM = 120;

/** The value of soft tissue in a scan that has no scale: the median of what is denser than average. */
function tissueLevel({ data }: Scan): number {
  const count = Math.min(data.length, 50021);
  const samples = Float64Array.from({ length: count }, (_, i) => data[Math.floor((i * data.length) / count)]);
  const finite = samples.filter(Number.isFinite).sort();
  const mean = finite.reduce((sum, value) => sum + value, 0) / finite.length;
  const dense = finite.filter((value) => value >= mean);
  return dense[dense.length >> 1] || 1;
}

/** Adds one row of voxels to a row of cells, as whole Hounsfield units above air. */
function addRow(
  { data, dims }: Scan,
  start: number,
  { gain, offset, block }: Cells,
  sum: Float64Array,
  peak: Int32Array,
  row: number,
): void {
  const end = start + dims[0];
  const step = block[0];
  const shift = offset + 1000;
  for (let cell = row, at = start; at < end; cell++) {
    let total = 0;
    let highest = peak[cell];
    for (const stop = Math.min(end, at + step); at < stop; at++) {
      // NaN and infinity become 0. The maxima have no branch, which noise would make unpredictable.
      const value = (gain * data[at] + shift) | 0;
      total += value & ~(value >> 31);
      highest -= (highest - value) & ((highest - value) >> 31);
    }
    sum[cell] += total;
    peak[cell] = highest;
  }
}

export function gatherCells(scan: Scan): Cells {
  const [nx, ny, nz] = scan.dims;
  const voxel = spacingOf(scan);
  const size = Math.min(1, Math.max(...voxel.map((step, axis) => step * scan.dims[axis])) / SMALLEST_HUMAN_SCAN_MM);
  const block = voxel.map((step) => Math.max(1, Math.round((size * CELL_MM) / step))) as Vec3;
  const dims = scan.dims.map((n, axis) => Math.ceil(n / block[axis])) as Vec3;
  const [width, height, depth] = dims;
  const cells: Cells = {
    dims,
    block,
    size,
    spacing: voxel.map((step, axis) => step * block[axis]) as Vec3,
    headward: transformVector(invert(scan.indexToWorld), [0, 0, 1]).map((n, axis) => n / block[axis]) as Vec3,
    mean: new Int16Array(width * height * depth),
    peak: new Int16Array(width * height * depth),
    ...(scan.unit === 'hu' ? { gain: 1, offset: 0 } : { gain: 1000 / tissueLevel(scan), offset: -1000 }),
  };

  const [sum, peak] = [new Float64Array(width * height), new Int32Array(width * height)];
  const span = (axis: number, cell: number): number => Math.min(block[axis], scan.dims[axis] - cell * block[axis]);
  for (let k = 0; k < depth; k++) {
    sum.fill(0);
    peak.fill(0);
    for (let z = k * block[2]; z < Math.min(nz, (k + 1) * block[2]); z++) {
      for (let y = 0; y < ny; y++) addRow(scan, (z * ny + y) * nx, cells, sum, peak, Math.floor(y / block[1]) * width);
    }
    for (let j = 0, cell = 0; j < height; j++) {
      const rows = span(1, j) * span(2, k);
      for (let i = 0; i < width; i++, cell++) {
        cells.mean[k * sum.length + cell] = Math.min(32767, sum[cell] / (rows * span(0, i)) - 1000);
        cells.peak[k * sum.length + cell] = Math.min(32767, peak[cell] - 1000);
      }
    }
  }
  return cells;
}
