import type { Vec3 } from '../../core/vec.js';
import {
  blend,
  BLUR_MM,
  inkOf,
  NX,
  NY,
  ORIGIN,
  VOXEL_MM,
  voxelFrom,
  type Canvas,
  type Ink,
  type Tissue,
} from './canvas.js';
import { ovoid, type Distance } from './shapes.js';

export interface Solid {
  distance: Distance;
  /** Two opposite corners of a box that holds it. */
  box: [Vec3, Vec3];
  /** Whether it has features of a few millimetres, so that it must be sampled more closely. */
  fine?: boolean;
}

/** Voxels along a cube. It divides each side of the canvas. */
const BLOCK = 4;

/** Fills a cube of voxels by interpolating between the distances at its corners. */
function fillCube(
  canvas: Canvas,
  ink: Ink,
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
        if (distance < BLUR_MM) blend(canvas, ink, voxel + i, distance);
      }
    }
  }
}

function fillDeep({ hu, labels }: Canvas, ink: Ink, first: number, width: number): void {
  for (let k = 0; k < BLOCK; k++) {
    for (let j = 0; j < BLOCK; j++) {
      const voxel = first + (k * NY + j) * NX;
      hu.fill(ink.hu, voxel, voxel + width);
      labels.fill(ink.label, voxel, voxel + width);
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

const leastOf = (field: Float32Array, at: number, row: number): number =>
  Math.min(field[at], field[at + 1], field[at + row], field[at + row + 1]);
const mostOf = (field: Float32Array, at: number, row: number): number =>
  Math.max(field[at], field[at + 1], field[at + row], field[at + row + 1]);

/** Fills one row of cubes. */
function fillRow(
  canvas: Canvas,
  ink: Ink,
  first: number,
  field: Float32Array,
  start: number,
  row: number,
  slice: number,
): void {
  const deep = ink.grainHu ? -Infinity : -BLUR_MM - ink.shellMm;
  let run = 0;
  for (let i = 0; i < row - 1; i++) {
    const at = start + i;
    if (mostOf(field, at, row) <= deep && mostOf(field, at + slice, row) <= deep) {
      run += BLOCK;
      continue;
    }
    if (run) fillDeep(canvas, ink, first + i * BLOCK - run, run);
    run = 0;
    if (leastOf(field, at, row) < BLUR_MM || leastOf(field, at + slice, row) < BLUR_MM) {
      fillCube(canvas, ink, first + i * BLOCK, field, at, row, slice);
    }
  }
  if (run) fillDeep(canvas, ink, first + (row - 1) * BLOCK - run, run);
}

function blendRow(canvas: Canvas, ink: Ink, first: number, field: Float32Array, start: number, count: number): void {
  for (let i = 0; i < count; i++) if (field[start + i] < BLUR_MM) blend(canvas, ink, first + i, field[start + i]);
}

/** Draws a shape from its distance, which is sampled once in each small cube of voxels. */
export function drawSolid(canvas: Canvas, tissue: Tissue, { distance, box: [p, q], fine }: Solid): void {
  const ink = inkOf(canvas, tissue);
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
    ink.shellMm + BLUR_MM + step,
  );

  for (let k = 0; k < cubes[2]; k++) {
    for (let j = 0; j < cubes[1]; j++) {
      const first = ((low[2] + k * size) * NY + low[1] + j * size) * NX + low[0];
      if (fine) blendRow(canvas, ink, first, field, k * slice + j * row, cubes[0]);
      else fillRow(canvas, ink, first, field, k * slice + j * row, row, slice);
    }
  }
}

export function ellipsoid([cx, cy, cz]: Vec3, [rx, ry, rz]: Vec3): Solid {
  return {
    distance: (x, y, z) => ovoid(x - cx, y - cy, z - cz, rx, ry, rz),
    box: [
      [cx - rx, cy - ry, cz - rz],
      [cx + rx, cy + ry, cz + rz],
    ],
    fine: Math.min(rx, ry, rz) < 20,
  };
}
