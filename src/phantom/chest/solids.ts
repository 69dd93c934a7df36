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

const BLOCK = 4;

/** Fills a cube of voxels by interpolating between the distances at its corners. */
function fillCube(
  canvas: Canvas,
  ink: Ink,
  first: number,
  size: number,
  field: Float32Array,
  at: number,
  row: number,
  slice: number,
): void {
  const share = 1 / size;
  for (let k = 0; k < size; k++) {
    const w = k * share;
    const a = field[at] + w * (field[at + slice] - field[at]);
    const b = field[at + 1] + w * (field[at + slice + 1] - field[at + 1]);
    const c = field[at + row] + w * (field[at + slice + row] - field[at + row]);
    const d = field[at + row + 1] + w * (field[at + slice + row + 1] - field[at + row + 1]);
    for (let j = 0; j < size; j++) {
      const start = a + j * share * (c - a);
      const slope = (b + j * share * (d - b) - start) * share;
      const voxel = first + (k * NY + j) * NX;
      for (let i = 0; i < size; i++) {
        const distance = start + i * slope;
        if (distance < BLUR_MM) blend(canvas, ink, voxel + i, distance);
      }
    }
  }
}

function fillDeep({ hu, labels }: Canvas, ink: Ink, first: number, size: number, width: number): void {
  for (let k = 0; k < size; k++) {
    for (let j = 0; j < size; j++) {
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

/** Draws a shape from its distance, which is sampled once in each small cube of voxels. */
export function drawSolid(canvas: Canvas, tissue: Tissue, { distance, box: [p, q], fine }: Solid): void {
  const ink = inkOf(canvas, tissue);
  const size = fine ? 1 : BLOCK;
  const low = p.map((n, axis) => size * Math.floor(voxelFrom(Math.min(n, q[axis]) - BLUR_MM, axis) / size));
  const cubes = p.map((n, axis) => Math.ceil((voxelFrom(Math.max(n, q[axis]) + BLUR_MM, axis) - low[axis]) / size));
  const [row, slice] = [cubes[0] + 1, (cubes[0] + 1) * (cubes[1] + 1)];
  const deep = ink.grainHu ? -Infinity : -BLUR_MM - ink.shellMm;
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
      let run = 0;
      for (let i = 0; i < cubes[0]; i++) {
        const at = k * slice + j * row + i;
        if (fine) {
          if (field[at] < BLUR_MM) blend(canvas, ink, first + i, field[at]);
          continue;
        }
        let [least, most] = [Infinity, -Infinity];
        for (let corner = 0; corner < 8; corner++) {
          const value = field[at + (corner & 1) + ((corner >> 1) & 1) * row + (corner >> 2) * slice];
          if (value < least) least = value;
          if (value > most) most = value;
        }
        if (most <= deep) {
          run++;
          continue;
        }
        if (run) fillDeep(canvas, ink, first + (i - run) * size, size, run * size);
        run = 0;
        if (least < BLUR_MM) fillCube(canvas, ink, first + i * size, size, field, at, row, slice);
      }
      if (run) fillDeep(canvas, ink, first + (cubes[0] - run) * size, size, run * size);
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
