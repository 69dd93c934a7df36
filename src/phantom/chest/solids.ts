import type { Vec3 } from '../../core/vec.js';
import {
  blend,
  BLUR_MM,
  paintOf,
  NX,
  NY,
  ORIGIN,
  VOXEL_MM,
  voxelFrom,
  type VoxelCanvas,
  type Paint,
  type Tissue,
} from './raster.js';
import { ellipsoidDistance, type Distance } from './shapes.js';

export interface Solid {
  distance: Distance;
  /** Two opposite corners of a box that holds it. */
  box: [Vec3, Vec3];
  /** Whether it has features of a few millimetres, so that it must be sampled more closely. */
  fine?: boolean;
}

/** Voxels along a cube. It divides each side of the raster. */
const BLOCK = 4;

/** Fills a cube of voxels by interpolating between the distances at its corners. */
function fillCube(
  raster: VoxelCanvas,
  paint: Paint,
  first: number,
  field: Float32Array,
  at: number,
  row: number,
  slice: number,
): void {
  const share = 1 / BLOCK;
  for (let k = 0; k < BLOCK; k++) {
    const w = k * share;
    const a = field[at] + w * (field[at + slice] - field[at]);
    const b = field[at + 1] + w * (field[at + slice + 1] - field[at + 1]);
    const c = field[at + row] + w * (field[at + slice + row] - field[at + row]);
    const d = field[at + row + 1] + w * (field[at + slice + row + 1] - field[at + row + 1]);
    for (let j = 0; j < BLOCK; j++) {
      const start = a + j * share * (c - a);
      const slope = (b + j * share * (d - b) - start) * share;
      const voxel = first + (k * NY + j) * NX;
      for (let i = 0; i < BLOCK; i++) {
        const distance = start + i * slope;
        if (distance < BLUR_MM) blend(raster, paint, voxel + i, distance);
      }
    }
  }
}

function fillInterior({ hu, labels }: VoxelCanvas, paint: Paint, first: number, width: number): void {
  for (let k = 0; k < BLOCK; k++) {
    for (let j = 0; j < BLOCK; j++) {
      const voxel = first + (k * NY + j) * NX;
      hu.fill(paint.hu, voxel, voxel + width);
      labels.fill(paint.label, voxel, voxel + width);
    }
  }
}

/** The distance at each point of a lattice. Far from the surface, one sample serves for several points. */
function sample(distance: Distance, low: number[], [nx, ny, nz]: number[], step: number, band: number): Float32Array {
  const field = new Float32Array(nx * ny * nz);
  const [x0, y0, z0] = low.map((n, axis) => ORIGIN[axis] + n * VOXEL_MM);
  for (let row = 0; row < ny * nz; row++) {
    const y = y0 + (row % ny) * step;
    const z = z0 + Math.floor(row / ny) * step;
    for (let i = 0; i < nx;) {
      const value = distance(x0 + i * step, y, z);
      const end = Math.min(nx, i + Math.max(1, Math.floor((0.6 * (Math.abs(value) - band)) / step)));
      while (i < end) field[row * nx + i++] = value;
    }
  }
  return field;
}

const minOfCorners = (field: Float32Array, at: number, row: number): number =>
  Math.min(field[at], field[at + 1], field[at + row], field[at + row + 1]);
const maxOfCorners = (field: Float32Array, at: number, row: number): number =>
  Math.max(field[at], field[at + 1], field[at + row], field[at + row + 1]);

/** Fills one row of cubes. */
function fillRow(
  raster: VoxelCanvas,
  paint: Paint,
  first: number,
  field: Float32Array,
  start: number,
  row: number,
  slice: number,
): void {
  const deep = paint.grainHu ? -Infinity : -BLUR_MM - paint.shellMm;
  let run = 0;
  for (let i = 0; i < row - 1; i++) {
    const at = start + i;
    if (maxOfCorners(field, at, row) <= deep && maxOfCorners(field, at + slice, row) <= deep) {
      run += BLOCK;
      continue;
    }
    if (run) fillInterior(raster, paint, first + i * BLOCK - run, run);
    run = 0;
    if (minOfCorners(field, at, row) < BLUR_MM || minOfCorners(field, at + slice, row) < BLUR_MM) {
      fillCube(raster, paint, first + i * BLOCK, field, at, row, slice);
    }
  }
  if (run) fillInterior(raster, paint, first + (row - 1) * BLOCK - run, run);
}

function blendRow(
  raster: VoxelCanvas,
  paint: Paint,
  first: number,
  field: Float32Array,
  start: number,
  count: number,
): void {
  for (let i = 0; i < count; i++) if (field[start + i] < BLUR_MM) blend(raster, paint, first + i, field[start + i]);
}

/** Draws a shape from its distance, which is sampled once in each small cube of voxels. */
export function drawSolid(raster: VoxelCanvas, tissue: Tissue, { distance, box: [p, q], fine }: Solid): void {
  const paint = paintOf(raster, tissue);
  const size = fine ? 1 : BLOCK;
  const low = p.map((n, axis) => size * Math.floor(voxelFrom(Math.min(n, q[axis]) - BLUR_MM, axis) / size));
  const cubes = p.map((n, axis) => Math.ceil((voxelFrom(Math.max(n, q[axis]) + BLUR_MM, axis) - low[axis]) / size));
  const [row, slice] = [cubes[0] + 1, (cubes[0] + 1) * (cubes[1] + 1)];
  const step = size * VOXEL_MM;
  const field = sample(
    distance,
    low,
    cubes.map((n) => n + 1),
    step,
    paint.shellMm + BLUR_MM + step,
  );

  for (let k = 0; k < cubes[2]; k++) {
    for (let j = 0; j < cubes[1]; j++) {
      const first = ((low[2] + k * size) * NY + low[1] + j * size) * NX + low[0];
      if (fine) blendRow(raster, paint, first, field, k * slice + j * row, cubes[0]);
      else fillRow(raster, paint, first, field, k * slice + j * row, row, slice);
    }
  }
}

export function ellipsoid([cx, cy, cz]: Vec3, [rx, ry, rz]: Vec3): Solid {
  return {
    distance: (x, y, z) => ellipsoidDistance(x - cx, y - cy, z - cz, rx, ry, rz),
    box: [
      [cx - rx, cy - ry, cz - rz],
      [cx + rx, cy + ry, cz + rz],
    ],
    fine: Math.min(rx, ry, rz) < 20,
  };
}
